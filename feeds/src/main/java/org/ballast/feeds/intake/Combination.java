package org.ballast.feeds.intake;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import org.ballast.model.series.Piece;
import org.ballast.model.series.Timeline;

/** What the parts of a series come to at one time. A value that is not known is NaN, and never counts as 0. */
final class Combination {
    private final Map<Part, Piece> given = new LinkedHashMap<>();
    private final SortedSet<String> missing = new TreeSet<>();

    /** @param parts all of the series, with a value at that time or not */
    Combination(Map<Part, Timeline> parts, long time) {
        var counted = new ArrayList<>(parts.keySet());
        parts.forEach((part, timeline) -> {
            Piece piece = timeline.reaching(time + 1);
            if (piece != null && piece.start() <= time) {
                given.put(part, piece);
            }
        });
        for (Part total : parts.keySet()) {
            Piece piece = given.get(total);
            String covers = total.covers();
            if (piece != null && covers != null) {
                Predicate<Part> covered = part -> !part.equals(total)
                        && !part.isCapacity()
                        && part.source().startsWith(covers);
                boolean outranked = given.entrySet().stream()
                        .anyMatch(other ->
                                covered.test(other.getKey()) && other.getValue().revision() > piece.revision());
                counted.removeIf(outranked ? total::equals : covered);
                given.keySet().removeIf(outranked ? total::equals : covered);
            }
        }
        counted.forEach(part -> missing.add(part.term()));
        given.keySet().forEach(part -> missing.remove(part.term()));
        given.forEach((part, piece) -> missing.add(
                Double.isNaN(piece.value()) && !part.isCapacity()
                        ? part.source().strip()
                        : ""));
        missing.remove("");
    }

    /** The parts for want of which the sum is not known, though others have a value. */
    Set<String> missing() {
        return values(part -> true).findAny().isPresent() ? missing : Set.of();
    }

    double least(double ceiling) {
        return values(part -> true).reduce(ceiling, Math::min);
    }

    double sum() {
        return missing.isEmpty() ? values(part -> true).reduce(Double::sum).orElse(Double.NaN) : Double.NaN;
    }

    boolean hasCapacity() {
        return values(Part::isCapacity).findAny().isPresent();
    }

    boolean hasSchedule() {
        return values(part -> !part.isCapacity()).findAny().isPresent();
    }

    /** The least capacity, less the net schedule in its direction. */
    double capacityLeft() {
        double capacity = values(Part::isCapacity).min().orElse(Double.NaN);
        return missing.isEmpty()
                ? Math.max(0, capacity - values(part -> !part.isCapacity()).sum())
                : Double.NaN;
    }

    private DoubleStream values(Predicate<Part> wanted) {
        return given.entrySet().stream()
                .filter(entry -> wanted.test(entry.getKey()))
                .mapToDouble(entry -> entry.getValue().value())
                .filter(value -> !Double.isNaN(value));
    }
}
