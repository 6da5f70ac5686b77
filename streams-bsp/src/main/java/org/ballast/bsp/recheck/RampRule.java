package org.ballast.bsp.recheck;

import java.util.List;
import java.util.Map;
import org.ballast.model.amount.Amounts;

/** D2: |P(t) - P(t-1)| <= G between running steps, or as much as the baseline changes that way if that is more. */
final class RampRule {
    private RampRule() {}

    static void find(PowerPath path, List<Violation> found) {
        for (int step = path.from; step <= path.to; step++) {
            double change = path.power(step) - path.power(step - 1);
            int way = change > 0 ? 1 : -1;
            double excess = way * change - allowed(path, step, way);
            if (excess > path.slack) {
                String detail = "its power can " + (way > 0 ? "rise" : "fall") + " by only "
                        + Amounts.text(path.state.rampPerStep(step)) + " MW into the step from "
                        + path.state.grid().start(step);
                found.add(new Violation(
                        "D2",
                        step,
                        excess,
                        detail,
                        false,
                        List.of(
                                Map.of(step, reachable(path, step, path.power(step) - way * excess)),
                                Map.of(step - 1, reachable(path, step - 1, path.power(step - 1) + way * excess)))));
            }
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
