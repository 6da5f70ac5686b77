package org.ballast.bm.mechanism.internal.model;

import java.time.Duration;
import org.ballast.model.amount.Amounts;
import org.ballast.model.order.Direction;
import org.ballast.model.unit.UnitState.Mode;

/**
 * When a thermal unit may start and stop (D3, D4, L4, M4). A start lies on the first running step, and a stop on the first
 * step that is not running. Up stands for a start and down for a stop.
 */
public final class StartStopRules {
    public final MinimumStretch on;
    public final MinimumStretch off;
    private final UnitMoveBounds bounds;
    private final int startRungs;
    private final int stopRungs;
    private final boolean[] starts;
    private final boolean[] stops;

    public StartStopRules(UnitMoveBounds bounds) {
        this.bounds = bounds;
        Window window = bounds.window;
        on = lengths(bounds, bounds.unit.minimumTimeOn(), Mode.RUNNING);
        off = lengths(bounds, bounds.unit.minimumTimeOff(), Mode.OFF);
        startRungs = bounds.state.phaseSteps(Direction.UP);
        stopRungs = bounds.state.phaseSteps(Direction.DOWN);
        starts = new boolean[window.size() + 1];
        stops = new boolean[window.size() + 1];
        int warm = window.firstStepAfter(bounds.unit.startupTime());
        for (int step = window.first(); step <= window.last(); step++) {
            starts[step - window.first()] = mayRest(step - 1)
                    && mayRun(step)
                    && (step >= warm || bounds.running(step))
                    && rampFits(step, Direction.UP)
                    && phaseFits(step, Direction.UP);
            stops[step - window.first()] = mayRun(step - 1)
                    && mayRest(step)
                    && rampFits(step, Direction.DOWN)
                    && phaseFits(step, Direction.DOWN);
        }
    }

    private static MinimumStretch lengths(UnitMoveBounds bounds, Duration time, Mode mode) {
        return new MinimumStretch(
                bounds, time, step -> bounds.mode(step) == mode, step -> bounds.mode(step) != bounds.mode(step - 1));
    }

    public boolean mayRun(int step) {
        return bounds.running(step) || bounds.switchable(step);
    }

    public boolean mayRest(int step) {
        return !bounds.running(step) || bounds.switchable(step);
    }

    public boolean allows(int step, Direction way) {
        return (way == Direction.UP ? starts : stops)[step - bounds.window.first()];
    }

    public boolean isPlanned(int step, Direction way) {
        return bounds.switches(step, way) && !bounds.windsDown(step);
    }

    /** M4: how many steps of a phase go with this start or stop. A planned one gets none. */
    public int rungs(int step, Direction way) {
        return isPlanned(step, way) ? 0 : way == Direction.UP ? startRungs : stopRungs;
    }

    /** The running step next to a start or a stop. */
    static int runningStep(int step, Direction way) {
        return way == Direction.UP ? step : step - 1;
    }

    /** The step of the rung that lies this far from the running step. */
    public static int rungStep(int step, Direction way, int distance) {
        return runningStep(step, way) - way.sign() * distance;
    }

    public double rungPower(int step, Direction way, int distance) {
        int parts = rungs(step, way) + 1;
        return Amounts.power(bounds.state.minPower(runningStep(step, way)) * (parts - distance) / parts);
    }

    /** The most power on the running step next to a start or a stop: Pmin if there is a phase. */
    double highNextTo(int step, Direction way) {
        int running = runningStep(step, way);
        return rungs(step, way) > 0
                ? Math.max(bounds.low(running), standing(step, way))
                : Math.min(bounds.high(running), bounds.switchLimit(step, way));
    }

    /** What a market may have added to the step before the phase of an added stop; 0 at any other start or stop. */
    private double standing(int step, Direction way) {
        return bounds.windsDown(step) && bounds.switches(step, way) ? bounds.position(step - 1) : 0;
    }

    private boolean rampFits(int step, Direction way) {
        return bounds.low(runningStep(step, way)) <= bounds.switchLimit(step, way);
    }

    private boolean phaseFits(int step, Direction way) {
        int rungs = rungs(step, way);
        int running = runningStep(step, way);
        if (rungs > 0
                && bounds.low(running)
                        > Math.max(bounds.state.minPower(running), standing(step, way)) + Amounts.TOLERANCE) {
            return false;
        }
        for (int distance = 1; distance <= rungs; distance++) {
            int rung = rungStep(step, way, distance);
            if (!bounds.switchable(rung)
                    || Mode.of(rungPower(step, way, distance), bounds.state.minPower(rung)) != Mode.IN_PHASE) {
                return false;
            }
        }
        return true;
    }
}
