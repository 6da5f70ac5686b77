package org.ballast.feeds.scenario;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.ballast.model.amount.Amounts;
import org.ballast.model.series.Segment;

/** Builds the segments of a series from evenly spaced values. */
public final class Steps {
    private Steps() {}

    /** Covers [from, to) with values rounded to 0.001. Equal neighbours share a segment. */
    public static List<Segment> of(Instant from, Instant to, Duration step, ToDoubleFunction<Instant> value) {
        var segments = new ArrayList<Segment>();
        for (Instant start = from; start.isBefore(to); start = start.plus(step)) {
            double rounded = Amounts.power(value.applyAsDouble(start));
            int last = segments.size() - 1;
            Instant first = last >= 0 && segments.get(last).value() == rounded
                    ? segments.remove(last).start()
                    : start;
            segments.add(new Segment(first, start.plus(step), rounded));
        }
        return List.copyOf(segments);
    }
}
