package org.ballast.optimizer;

import java.time.Duration;

/** When a solve must stop. */
public record Deadline(long nanos) {
    private static final Duration LONGEST = Duration.ofDays(365);
    private static final Duration LAST_MOMENT = Duration.ofMillis(20);

    public static Deadline after(Duration limit) {
        return new Deadline(System.nanoTime() + (limit.compareTo(LONGEST) < 0 ? limit : LONGEST).toNanos());
    }

    /** The moment by which this share of the time left has gone. */
    public Deadline share(double share) {
        return after(Duration.ofNanos((long) (left() * Math.min(1, share))));
    }

    /** The solver keeps its own clock, and may stop a moment early. */
    public boolean hasPassed() {
        return left() <= LAST_MOMENT.toNanos();
    }

    public Options options() {
        return Options.within(Duration.ofNanos(left()));
    }

    private long left() {
        return nanos - System.nanoTime();
    }
}
