package org.ballast.dashboard.follow;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.ballast.model.answer.AnswerResult;
import org.jspecify.annotations.Nullable;

/** X3: how the latest activations stand with their providers. One thread adds while others read. */
public final class Answers {
    static final int KEPT = 100_000;

    /** What has been heard. */
    public enum Status {
        AWAITED,
        ACCEPTED,
        UNAVAILABLE,
        SILENT
    }

    /**
     * @param due null if the activation is no longer kept
     * @param reason in the provider's words
     */
    public record Reply(Status status, @Nullable Instant due, boolean late, String reason) {}

    private final Map<String, Instant> due = new LinkedHashMap<>();
    private final Map<String, Reply> heard = new LinkedHashMap<>();

    Answers() {}

    synchronized void await(String activation, Instant answerBy) {
        keep(due, activation, answerBy);
    }

    synchronized void add(AnswerResult result) {
        keep(
                heard,
                result.activation(),
                new Reply(Status.valueOf(result.status().name()), null, result.late(), result.reason()));
    }

    private static <V> void keep(Map<String, V> latest, String activation, V value) {
        latest.put(activation, value);
        if (latest.size() > KEPT) {
            latest.remove(latest.keySet().iterator().next());
        }
    }

    /** None for an activation that asked for no answer, as those of release 0.1.0. */
    public synchronized Optional<Reply> to(String activation) {
        Instant by = due.get(activation);
        return Optional.ofNullable(heard.get(activation))
                .map(reply -> new Reply(reply.status, by, reply.late, reply.reason))
                .or(() -> Optional.ofNullable(by).map(unused -> new Reply(Status.AWAITED, by, false, "")));
    }
}
