package org.ballast.studies.sweep;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.SortedMap;
import java.util.TreeMap;
import org.ballast.model.name.Labels;

/**
 * How one run of a study ended.
 *
 * @param figures by name; one that the run does not have is absent
 * @param failure its cause; empty if the run reached its end
 */
public record RunOutcome(SortedMap<String, Double> figures, String failure) {
    public RunOutcome {
        figures = Collections.unmodifiableSortedMap(new TreeMap<>(figures));
        requireNonNull(failure);
    }

    public static RunOutcome ofFailure(String cause) {
        return new RunOutcome(new TreeMap<>(), cause.isBlank() ? "it gave no cause" : cause);
    }

    public boolean failed() {
        return !failure.isEmpty();
    }

    /** NaN if it has none. */
    double get(Figure figure) {
        return figures.getOrDefault(Labels.of(figure), Double.NaN);
    }
}
