package org.ballast.model.series;

import java.time.Duration;
import java.time.Instant;

/** A value over [start, end), running linearly from {@code value} to {@code endValue}. */
public record Segment(Instant start, Instant end, double value, double endValue) {
    public Segment(Instant start, Instant end, double value) {
        this(start, end, value, value);
    }

    /** The part from a time on, which must be before its end. */
    public Segment from(Instant time) {
        double share = (double) Duration.between(start, time).toMillis()
                / Duration.between(start, end).toMillis();
        return share <= 0 ? this : new Segment(time, end, value + (endValue - value) * share, endValue);
    }
}
