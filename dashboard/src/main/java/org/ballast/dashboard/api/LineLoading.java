package org.ballast.dashboard.api;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.ballast.model.amount.Amounts;
import org.ballast.model.grid.LineFlow;
import org.ballast.model.time.Grid;

/** Adds up one line's steps over a window, in memory that does not grow with the window. */
final class LineLoading {
    private static final int MOST_STRETCHES = 48;

    /** An overload counts before any loading, since a line that is out has no loading. */
    static final Comparator<LineFlow> SEVERITY = Comparator.<LineFlow, Boolean>comparing(
                    flow -> !flow.cause().isEmpty())
            .thenComparingDouble(flow -> Double.isNaN(percent(flow)) ? -1 : percent(flow))
            .thenComparingDouble(flow -> Math.abs(flow.flowMw()));

    /**
     * A line over the window.
     *
     * @param loading the percentage of its rating on its worst step; NaN if it had no rating or was out
     * @param course the highest loading in each of some equal stretches of the window
     * @param activatedMwh up and down together
     */
    record Row(
            String name,
            double loading,
            LineFlow worst,
            List<Double> course,
            int overloadedSteps,
            double overloadMwh,
            double activatedMwh,
            double cost) {}

    private final Grid grid;
    private final int firstStep;
    private final int steps;
    private final double[] course;
    private LineFlow worst;
    private int overloadedSteps;
    private double overloadMwh;

    /** @param first one of its flows, which is still to be added */
    LineLoading(LineFlow first, Window window, Grid grid) {
        this.grid = grid;
        firstStep = grid.floor(window.from());
        steps = grid.ceil(window.to()) - firstStep;
        course = new double[Math.min(steps, MOST_STRETCHES)];
        Arrays.fill(course, Double.NaN);
        worst = first;
    }

    private static double percent(LineFlow flow) {
        return flow.ratingMw() > 0 && Double.isFinite(flow.ratingMw())
                ? Math.round(1000 * Math.abs(flow.flowMw()) / flow.ratingMw()) / 10.0
                : Double.NaN;
    }

    void add(LineFlow flow) {
        int stretch = (grid.floor(flow.start()) - firstStep) * course.length / steps;
        if (Double.isNaN(course[stretch]) || percent(flow) > course[stretch]) {
            course[stretch] = percent(flow);
        }
        worst = SEVERITY.compare(flow, worst) > 0 ? flow : worst;
        if (!flow.cause().isEmpty()) {
            overloadedSteps++;
            overloadMwh += flow.overloadMw() * grid.hours();
        }
    }

    Row row(List<Instruction> madeForIt) {
        return new Row(
                worst.line(),
                percent(worst),
                worst,
                Arrays.stream(course).boxed().toList(),
                overloadedSteps,
                Amounts.power(overloadMwh),
                Amounts.power(madeForIt.stream()
                        .mapToDouble(each -> Math.abs(each.mwh()))
                        .sum()),
                Instruction.total(madeForIt));
    }
}
