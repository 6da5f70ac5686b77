package org.ballast.model.position;

import java.util.Arrays;
import org.ballast.model.series.Series;
import org.ballast.model.series.Timelines;
import org.ballast.model.time.Grid;

/** A unit's plan by step, NaN where it declares none. Gate after gate reads the same steps, so their means are kept. */
final class DeclaredPlans {
    private static final int STEPS_AHEAD = 24;
    private static final int STEPS_BEHIND = 8;
    private static final double[] NONE = {};

    private final Timelines timelines;
    private int first;
    private double[] means = NONE;

    DeclaredPlans(Timelines timelines) {
        this.timelines = timelines;
    }

    /** A new array for the steps [from, to). */
    double[] on(Grid grid, int from, int to) {
        if (from < first || to > first + means.length) {
            first = from - STEPS_BEHIND;
            means = timelines.of(Series.PLAN).averages(grid, first, to + STEPS_AHEAD, step -> Double.NaN);
        }
        return Arrays.copyOfRange(means, from - first, to - first);
    }

    /** To be called when the plan has changed. */
    void forget() {
        means = NONE;
    }
}
