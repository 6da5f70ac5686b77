package org.ballast.bm.mechanism;

import java.time.Duration;
import org.ballast.model.amount.Amounts;
import org.ballast.model.order.Direction;
import org.ballast.model.unit.UnitState;
import org.ballast.model.unit.UnitState.Mode;

/**
 * When a thermal unit may start and stop (D3, D4, M4). A start lies on the first running step, and a stop on the first
 * step that is not running. Up stands for a start and down for a stop.
 */
final class Switching {
    final MinimumLength on;
    final MinimumLength off;
    private final Leeway leeway;
    private final int startRungs;
    private final int stopRungs;
    private final boolean[] starts;
    private final boolean[] stops;

    Switching(Leeway leeway) {
        this.leeway = leeway;
        Window window = leeway.window;
        on = lengths(leeway, leeway.unit.minimumTimeOn(), Mode.RUNNING);
        off = lengths(leeway, leeway.unit.minimumTimeOff(), Mode.OFF);
        startRungs = (int)
                Math.max(0, leeway.unit.startupTime().toMillis() / window.grid().millis() - 1);
        stopRungs = (int) Math.max(
                0, leeway.unit.shutdownTime().toMillis() / window.grid().millis() - 1);
        starts = new boolean[window.size() + 1];
        stops = new boolean[window.size() + 1];
        int warm = window.firstStepAfter(leeway.unit.startupTime());
        for (int step = window.first(); step <= window.last(); step++) {
            starts[step - window.first()] = mayRest(step - 1)
                    && mayRun(step)
                    && (step >= warm || leeway.running(step))
                    && phaseFits(step, Direction.UP);
            stops[step - window.first()] = mayRun(step - 1) && mayRest(step) && phaseFits(step, Direction.DOWN);
        }
    }

    private static MinimumLength lengths(Leeway leeway, Duration time, Mode mode) {
        UnitState state = leeway.state;
        return new MinimumLength(
                leeway, time, step -> state.mode(step) == mode, step -> state.mode(step) != state.mode(step - 1));
    }

    boolean mayRun(int step) {
        return leeway.running(step) || leeway.switchable(step);
    }

    boolean mayRest(int step) {
        return !leeway.running(step) || leeway.switchable(step);
    }

    boolean allows(int step, Direction way) {
        return (way == Direction.UP ? starts : stops)[step - leeway.window.first()];
    }

    boolean isPlanned(int step, Direction way) {
        return leeway.running(step) != leeway.running(step - 1) && leeway.running(step) == (way == Direction.UP);
    }

    /** M4: how many steps of a phase go with this start or stop. A planned one gets none. */
    int rungs(int step, Direction way) {
        return isPlanned(step, way) ? 0 : way == Direction.UP ? startRungs : stopRungs;
    }

    /** The running step next to a start or a stop. */
    static int runningStep(int step, Direction way) {
        return way == Direction.UP ? step : step - 1;
    }

    /** The step of the rung that lies this far from the running step. */
    static int rungStep(int step, Direction way, int distance) {
        return runningStep(step, way) - way.sign() * distance;
    }

    double rungPower(int step, Direction way, int distance) {
        int parts = rungs(step, way) + 1;
        return Amounts.power(leeway.state.minPower(runningStep(step, way)) * (parts - distance) / parts);
    }

    /** The most power on the running step next to a start or a stop: Pmin if there is a phase. */
    double highNextTo(int step, Direction way) {
        return rungs(step, way) > 0 ? leeway.low(runningStep(step, way)) : leeway.high(runningStep(step, way));
    }

    private boolean phaseFits(int step, Direction way) {
        int rungs = rungs(step, way);
        int running = runningStep(step, way);
        if (rungs > 0 && leeway.low(running) > leeway.state.minPower(running) + Amounts.TOLERANCE) {
            return false;
        }
        for (int distance = 1; distance <= rungs; distance++) {
            int rung = rungStep(step, way, distance);
            if (!leeway.switchable(rung)
                    || Mode.of(rungPower(step, way, distance), leeway.state.minPower(rung)) != Mode.IN_PHASE) {
                return false;
            }
        }
        return true;
    }
}
