package org.ballast.bsp.recheck;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ballast.model.amount.Amounts;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.order.Direction;
import org.ballast.model.time.Durations;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitState;
import org.ballast.model.unit.UnitType;

/** D1 and D4: the rules on a moved step itself. */
final class StepRules {
    private StepRules() {}

    /** @param instructedAt by step, the t_ex from which its start-up time counts */
    static void find(PowerPath path, IntFunction<Instant> instructedAt, List<Violation> found) {
        for (int step = path.from; step < path.to; step++) {
            if (path.moved(step) == 0) {
                continue;
            }
            if (!path.state.unit().type().moves()) {
                found.add(undone(path, "D1", step, "a unit of its type does not move"));
            } else if (path.isThermal() && !path.runs(step)) {
                notRunning(path, step, found);
            } else {
                range(path, step, found);
                lead(path, step, instructedAt, found);
            }
        }
    }

    /** D1: Pmin + reserves down <= P <= Pmax - reserves up, within the forecast where one binds. */
    private static void range(PowerPath path, int step, List<Violation> found) {
        UnitState state = path.state;
        Unit unit = state.unit();
        double low = state.minPower(step);
        double high = state.maxPower(step);
        if (unit.type().isWeatherDriven()) {
            low = Math.max(low, state.forecast(step) * (1 - unit.curtailment()));
            high = Math.min(high, state.forecast(step));
        } else if (unit.type() == UnitType.FLEXIBLE_LOAD) {
            low = Math.max(low, state.forecast(step));
            high = Math.min(high, 0);
        }
        low += state.withheld(path.process, Direction.DOWN, step);
        high -= state.withheld(path.process, Direction.UP, step);
        if (!path.isThermal() || path.baselineRuns(step)) {
            low = Math.min(low, path.baseline(step));
            high = Math.max(high, path.baseline(step));
        }
        double power = path.power(step);
        if (power > high + path.slack || power < low - path.slack) {
            double bound = power > high ? high : low;
            boolean reachable = (bound - power) * path.moved(step) < 0;
            found.add(new Violation(
                    "D1",
                    step,
                    Math.abs(power - bound),
                    "its range, less its reserves, now ends at " + Amounts.text(bound) + " MW",
                    true,
                    List.of(Map.of(step, reachable ? bound : path.baseline(step)))));
        }
    }

    private static void notRunning(PowerPath path, int step, List<Violation> found) {
        Unit unit = path.state.unit();
        double least = path.state.minPower(step);
        if (path.baselineRuns(step) && path.state.holdsReserve(step)) {
            found.add(new Violation(
                    "D1",
                    step,
                    least,
                    "it holds a reserve, and so cannot be stopped",
                    false,
                    List.of(Map.of(step, least))));
        } else if (path.power(step) < 0) {
            found.add(undone(path, "D1", step, "it cannot go below 0 MW"));
        } else if (path.mode(step) == UnitState.Mode.IN_PHASE
                && !isRung(path, step, 1, unit.startupTime())
                && !isRung(path, step, -1, unit.shutdownTime())) {
            found.add(undone(
                    path,
                    "D1",
                    step,
                    Amounts.text(path.power(step)) + " MW is below its least power of " + Amounts.text(least)
                            + " MW, and in no start or stop"));
        }
    }

    /** M4: P = k Pmin / a, with nothing but such steps between it and a running step that lies one way. */
    private static boolean isRung(PowerPath path, int step, int way, Duration time) {
        long rungs = path.process == BalancingProcess.BM
                ? time.toMillis() / path.state.grid().millis()
                : 0;
        int distance = 1;
        while (distance < rungs && path.mode(step + way * distance) == UnitState.Mode.IN_PHASE) {
            distance++;
        }
        int running = step + way * distance;
        double share = 1 - (double) distance / rungs;
        return distance < rungs
                && path.runs(running)
                && IntStream.of(step, running)
                        .anyMatch(at -> Math.abs(path.power(step) - share * path.state.minPower(at)) <= path.slack);
    }

    /** D4: a unit that was not due to run starts no sooner than its start-up time after it was told to. */
    private static void lead(PowerPath path, int step, IntFunction<Instant> instructedAt, List<Violation> found) {
        Duration needed = path.state.unit().startupTime();
        if (path.isThermal()
                && !path.runs(step - 1)
                && (path.power(step - 1) == 0 || path.moved(step - 1) != 0)
                && !path.baselineRuns(step)
                && instructedAt
                        .apply(step)
                        .plus(needed)
                        .isAfter(path.state.grid().start(step))) {
            found.add(undone(
                    path,
                    "D4",
                    step,
                    "it would have to start within its start-up time of " + Amounts.text(Durations.minutes(needed))
                            + " min"));
        }
    }

    private static Violation undone(PowerPath path, String rule, int step, String detail) {
        return new Violation(
                rule, step, Math.abs(path.moved(step)), detail, false, List.of(Map.of(step, path.baseline(step))));
    }
}
