package org.ballast.cli.study;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.ballast.studies.sweep.RunOutcome;
import org.jspecify.annotations.Nullable;

/** Who has which run of a shared study, as the topic's messages say in their order. Every worker reads the same order, and so agrees without a clock. */
final class RunClaims {
    enum Kind {
        /** Asks for a run, or as its holder says that it is still at work. */
        CLAIM,
        RELEASE,
        END
    }

    /**
     * @param attempt the first claim to name the next attempt of a run has it
     * @param outcome of an {@code END}
     */
    record Message(
            Kind kind, String worker, int attempt, @Nullable RunOutcome outcome) {}

    /**
     * @param worker empty if nobody has it
     * @param heardAt when this worker last read of the holder, in its own nanoseconds
     * @param losses how many holders have fallen silent since the run last ended
     */
    record Claim(String worker, int attempt, long heardAt, int losses) {}

    private static final Claim NONE = new Claim("", 0, 0, 0);

    private final Map<String, Claim> claims = new HashMap<>();

    Claim of(String run) {
        return claims.getOrDefault(run, NONE);
    }

    void read(String run, Message message, long now) {
        Claim held = of(run);
        boolean fromHolder = message.attempt == held.attempt && message.worker.equals(held.worker);
        if (message.kind != Kind.CLAIM && fromHolder) {
            claims.put(run, new Claim("", held.attempt, now, message.kind == Kind.END ? 0 : held.losses));
        } else if (message.kind == Kind.CLAIM && (fromHolder || message.attempt > held.attempt)) {
            claims.put(
                    run,
                    new Claim(
                            message.worker,
                            message.attempt,
                            now,
                            held.losses + (fromHolder || held.worker.isEmpty() ? 0 : 1)));
        }
    }

    boolean isFree(String run, long now, Duration patience) {
        return of(run).worker.isEmpty() || now - of(run).heardAt > patience.toNanos();
    }
}
