package org.ballast.bm.mechanism;

import java.time.Duration;
import org.ballast.optimizer.Options;

/** When a solve must stop: the only clock that the mechanism reads. */
record Deadline(long nanos) {
    private static final Duration LONGEST = Duration.ofDays(365);

    static Deadline after(Duration limit) {
        return new Deadline(System.nanoTime() + (limit.compareTo(LONGEST) < 0 ? limit : LONGEST).toNanos());
    }

    /** The moment by which this share of the time left has gone. */
    Deadline share(double share) {
        return after(Duration.ofNanos((long) (left() * Math.min(1, share))));
    }

    boolean hasPassed() {
        return left() <= 0;
    }

    Options options() {
        return Options.within(Duration.ofNanos(left()));
    }

    private long left() {
        return nanos - System.nanoTime();
    }
}
