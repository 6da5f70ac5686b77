package org.ballast.feeds.atlas;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ballast.feeds.intake.Spans;
import org.ballast.model.input.Input;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Timeline;
import org.ballast.model.series.Update;

/**
 * What a field of an object holds: one number, or series by the time at which each was issued.
 *
 * @param constant NaN unless it is one number
 */
record Values(double constant, SortedMap<Instant, List<Segment>> issues) {
    static final Values NONE = new Values(Double.NaN, Collections.emptySortedMap());

    boolean isGiven() {
        return !Double.isNaN(constant) || !issues.isEmpty();
    }

    double least(double otherwise) {
        return all().min().orElse(otherwise);
    }

    double most(double otherwise) {
        return all().max().orElse(otherwise);
    }

    boolean varies() {
        return least(0) != most(0);
    }

    /** Its updates of a series; one number holds over a span. */
    List<Update> updates(String subject, Series series, Segment span) {
        if (!Double.isNaN(constant)) {
            return List.of(new Update(
                    subject, series, Input.OUTSET, 0, List.of(new Segment(span.start(), span.end(), constant))));
        }
        return issues.entrySet().stream()
                .map(issue -> {
                    var joined = new ArrayList<Segment>();
                    issue.getValue().forEach(segment -> Spans.append(joined, segment));
                    return new Update(subject, series, issue.getKey(), 0, joined);
                })
                .toList();
    }

    Values times(double factor) {
        return map(
                segments -> segments.stream()
                        .map(segment -> new Segment(segment.start(), segment.end(), segment.value() * factor + 0.0))
                        .toList(),
                constant * factor + 0.0);
    }

    /** The product, where both have a value. Of the other's issues, the newest counts. */
    Values times(Values other) {
        if (!other.varies()) {
            return other.isGiven() ? times(other.least(0)) : NONE;
        } else if (!Double.isNaN(constant)) {
            return other.times(constant);
        }
        var factors = new Timeline();
        other.issues.forEach(
                (issuedAt, segments) -> factors.apply(new Update("", Series.PLAN, issuedAt, 0, segments), issuedAt));
        return map(
                segments -> segments.stream()
                        .flatMap(segment ->
                                factors
                                        .overlapping(
                                                segment.start().toEpochMilli(),
                                                segment.end().toEpochMilli())
                                        .stream()
                                        .flatMap(factor -> Spans.cut(
                                                new Segment(
                                                        segment.start(),
                                                        segment.end(),
                                                        segment.value() * factor.value()),
                                                Instant.ofEpochMilli(factor.start()),
                                                Instant.ofEpochMilli(factor.end()))
                                                .stream()))
                        .toList(),
                Double.NaN);
    }

    /** What a running total grows by in an hour, on each step but its first. */
    Values growth() {
        return map(
                segments -> IntStream.range(1, segments.size())
                        .mapToObj(i -> {
                            Segment step = segments.get(i);
                            double hours =
                                    Duration.between(step.start(), step.end()).toMillis() / 3.6e6;
                            return new Segment(
                                    step.start(),
                                    step.end(),
                                    Math.abs(step.value() - segments.get(i - 1).value()) / hours);
                        })
                        .toList(),
                Double.NaN);
    }

    private Values map(UnaryOperator<List<Segment>> change, double newConstant) {
        var changed = new TreeMap<Instant, List<Segment>>();
        issues.forEach((issuedAt, segments) -> changed.put(issuedAt, change.apply(segments)));
        changed.values().removeIf(List::isEmpty);
        return new Values(newConstant, changed);
    }

    private DoubleStream all() {
        return Double.isNaN(constant)
                ? issues.values().stream().flatMap(List::stream).mapToDouble(Segment::value)
                : DoubleStream.of(constant);
    }
}
