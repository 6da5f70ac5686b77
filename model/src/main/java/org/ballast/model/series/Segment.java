package org.ballast.model.series;

import java.time.Instant;

/** A value over [start, end), running linearly from {@code value} to {@code endValue}. */
public record Segment(Instant start, Instant end, double value, double endValue) {
    public Segment(Instant start, Instant end, double value) {
        this(start, end, value, value);
    }
}
