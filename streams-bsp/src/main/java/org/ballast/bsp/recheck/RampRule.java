package org.ballast.bsp.recheck;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ballast.model.amount.Amounts;

/** D2: |P(t) - P(t-1)| <= G between running steps, or as much as the baseline changes that way if that is more. With L4, the running step next to a start or a stop is at most Pmin + G, or what the baseline has at the same start or stop. */
final class RampRule {
    private RampRule() {}

    static void find(PowerPath path, List<Violation> found) {
        for (int step = path.from; step <= path.to; step++) {
            if (path.isThermal() && path.runs(step - 1) != path.runs(step)) {
                findAtSwitch(path, step, found);
            }
            double change = path.power(step) - path.power(step - 1);
            int way = change > 0 ? 1 : -1;
            double excess = way * change - allowed(path, step, way);
            if (excess > path.slack) {
                String detail = "its power can " + (way > 0 ? "rise" : "fall") + " by only "
                        + Amounts.text(path.state.rampPerStep(step)) + " MW into the step from "
                        + path.state.grid().start(step);
                var remedies = new ArrayList<>(List.of(
                        Map.of(step, reachable(path, step, path.power(step) - way * excess)),
                        Map.of(step - 1, reachable(path, step - 1, path.power(step - 1) + way * excess))));
                // A step that runs only by activation may also be called off, since starts and stops are free of the
                // ramp.
                IntStream.of(step, step - 1)
                        .filter(either -> path.isThermal() && !path.baselineRuns(either))
                        .forEach(either -> remedies.add(Map.of(either, path.baseline(either))));
                found.add(new Violation("D2", step, excess, detail, false, remedies));
            }
        }
    }

    private static void findAtSwitch(PowerPath path, int step, List<Violation> found) {
        int edge = path.runs(step) ? step : step - 1;
        int other = path.runs(step) ? step - 1 : step;
        double limit = path.state.switchLimit(edge, step);
        double allowed =
                path.baselineRuns(edge) && !path.baselineRuns(other) ? Math.max(limit, path.baseline(edge)) : limit;
        if (path.power(edge) - allowed > path.slack) {
            found.add(new Violation(
                    "D2",
                    step,
                    path.power(edge) - allowed,
                    "its " + (edge == step ? "first" : "last") + " running step, from "
                            + path.state.grid().start(edge) + ", can be at most " + Amounts.text(limit) + " MW",
                    false,
                    List.of(Map.of(edge, reachable(path, edge, allowed)), Map.of(other, path.baseline(other)))));
        }
    }

    /** The most that power may change one way into a step. */
    private static double allowed(PowerPath path, int step, int way) {
        boolean thermal = path.isThermal();
        if (thermal
                ? !(path.runs(step - 1) && path.runs(step))
                : !path.state.unit().type().hasReservoir()) {
            return Double.POSITIVE_INFINITY;
        }
        boolean planned = !thermal || (path.baselineRuns(step - 1) && path.baselineRuns(step));
        return Math.max(
                path.state.rampPerStep(step), planned ? way * (path.baseline(step) - path.baseline(step - 1)) : 0);
    }

    /** A cut goes no further than the unit can ramp from the step that it is on. What is left, the shock forces. */
    private static double reachable(PowerPath path, int step, double target) {
        int way = target > path.power(step) ? 1 : -1;
        double edge = path.power(path.from);
        for (int later = path.from + 1; later <= step; later++) {
            edge += way * allowed(path, later, way);
        }
        return way > 0 ? Math.min(target, edge) : Math.max(target, edge);
    }
}
