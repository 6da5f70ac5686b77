package org.ballast.sequencer.source;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The time that gates close by. It never goes back. A fast clock is fast only up to the next gate, and runs at the
 * speed of the wall from there, so that a step has as long as it would have in earnest.
 */
public final class MarketClock {
    private final Clock wall;
    private final double speed;
    private final boolean real;
    private @Nullable Instant anchor;
    private Instant anchoredAt;
    private Instant nextGate = Instant.EPOCH;
    private Instant latest = Instant.EPOCH;

    private MarketClock(Clock wall, double speed, boolean real, @Nullable Instant start) {
        this.wall = wall;
        this.speed = speed;
        this.real = real;
        this.anchor = start;
        this.anchoredAt = wall.instant();
    }

    /** The wall clock itself. */
    public static MarketClock real(Clock wall) {
        return new MarketClock(wall, 1, true, null);
    }

    /** A clock that begins at {@code start} or, without one, at the first gate. */
    public static MarketClock fast(Clock wall, @Nullable Instant start, double speed) {
        return new MarketClock(wall, speed, false, start);
    }

    public double speed() {
        return speed;
    }

    /** Sets the clock going, no earlier than the journal has reached. */
    public synchronized void resume(Instant reached) {
        latest = Collections.max(List.of(latest, reached));
        anchor = anchor == null ? null : Collections.max(List.of(anchor, latest));
        anchoredAt = wall.instant();
    }

    /** Lets the clock run fast up to a gate. */
    public synchronized void runTo(Instant gate) {
        if (!gate.equals(nextGate)) {
            anchor = anchor == null ? gate : now();
            anchoredAt = wall.instant();
            nextGate = gate;
        }
    }

    public synchronized Instant now() {
        Instant reading = wall.instant();
        if (!real) {
            Instant from = Objects.requireNonNullElse(anchor, latest);
            double elapsed = Duration.between(anchoredAt, reading).toNanos() / 1e6;
            double toGate = Math.max(0, nextGate.toEpochMilli() - from.toEpochMilli());
            reading = from.plusMillis(
                    (long) (elapsed * speed <= toGate ? elapsed * speed : toGate + elapsed - toGate / speed));
        }
        latest = Collections.max(List.of(latest, reading.truncatedTo(ChronoUnit.MILLIS)));
        return latest;
    }

    /** The wall time until the clock has passed the next gate. */
    public synchronized Duration untilGate() {
        return Duration.ofMillis(1 + (long) (Math.max(0, nextGate.toEpochMilli() - now().toEpochMilli()) / speed));
    }
}
