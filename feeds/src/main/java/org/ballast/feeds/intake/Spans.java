package org.ballast.feeds.intake;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.ballast.model.series.Segment;

/** Sums and differences of the time that segments cover. */
public final class Spans {
    private Spans() {}

    /** Adds a segment, or lengthens the last one if this one continues it at the same level. */
    public static void append(List<Segment> segments, Segment next) {
        Segment last = segments.isEmpty() ? null : segments.get(segments.size() - 1);
        if (last != null
                && last.end().equals(next.start())
                && last.value() == last.endValue()
                && last.value() == next.value()
                && next.value() == next.endValue()) {
            segments.set(segments.size() - 1, new Segment(last.start(), next.end(), last.value()));
        } else {
            segments.add(next);
        }
    }

    /** The time that any of them covers, in order, with the value 0. */
    public static List<Segment> union(Collection<Segment> segments) {
        var spans = new ArrayList<Segment>();
        Instant reached = Instant.MIN;
        for (Segment next :
                segments.stream().sorted(Comparator.comparing(Segment::start)).toList()) {
            if (next.end().isAfter(reached)) {
                append(spans, new Segment(next.start().isAfter(reached) ? next.start() : reached, next.end(), 0));
                reached = next.end();
            }
        }
        return spans;
    }

    /** The time that the first cover and the second do not, in order, with the value 0. */
    public static List<Segment> minus(Collection<Segment> covered, Collection<Segment> removed) {
        var holes = new ArrayDeque<>(union(removed));
        var left = new ArrayList<Segment>();
        for (Segment span : union(covered)) {
            Instant start = span.start();
            while (start.isBefore(span.end())) {
                Segment hole = holes.peek();
                if (hole == null || !hole.start().isBefore(span.end())) {
                    left.add(new Segment(start, span.end(), 0));
                    start = span.end();
                } else if (!hole.end().isAfter(start)) {
                    holes.remove();
                } else {
                    if (hole.start().isAfter(start)) {
                        left.add(new Segment(start, hole.start(), 0));
                    }
                    start = hole.end();
                }
            }
        }
        return left;
    }

    /** The part of a segment that lies in [from, to), if any. */
    public static Optional<Segment> cut(Segment segment, Instant from, Instant to) {
        Instant start = segment.start().isAfter(from) ? segment.start() : from;
        Instant end = segment.end().isBefore(to) ? segment.end() : to;
        return start.isBefore(end)
                ? Optional.of(new Segment(start, end, at(segment, start), at(segment, end)))
                : Optional.empty();
    }

    /** The value at an instant of the segment. */
    public static double at(Segment segment, Instant time) {
        long start = segment.start().toEpochMilli();
        double share = (double) (time.toEpochMilli() - start) / (segment.end().toEpochMilli() - start);
        return segment.value() + (segment.endValue() - segment.value()) * share;
    }
}
