package org.ballast.bm.mechanism.internal.model;

import static org.ballast.bm.mechanism.internal.model.UnitModel.times;

import org.ballast.model.order.Direction;
import org.ballast.optimizer.Sum;

/**
 * D2: between two running steps power moves by at most one step's ramp. Starts and stops have L4.
 *
 * <pre>{@code
 * r(t) - r(t-1) <= G * on(t) + (highAtStart - G) * start(t) - low(t-1) * stop(t)
 * r(t-1) - r(t) <= G * on(t-1) + (highAtStop - G) * stop(t) - low(t) * start(t)
 * where r = p - phase is the power while running
 * }</pre>
 */
final class RampRows {
    private RampRows() {}

    static void add(UnitModel unit, CommitmentRows commitment) {
        UnitMoveBounds bounds = unit.bounds;
        for (int step = unit.window.first(); step <= unit.window.last(); step++) {
            if (neverRuns(commitment.running(step - 1)) || neverRuns(commitment.running(step))) {
                continue;
            }
            for (Direction way : Direction.values()) {
                int upper = way == Direction.UP ? step : step - 1;
                int lower = way == Direction.UP ? step - 1 : step;
                double ramp = bounds.ramp(step, way);
                if (ramp < bounds.high(upper) - bounds.low(lower)) {
                    Sum allowed = times(ramp, commitment.running(upper))
                            .plus(commitment.highNextTo(step, way) - ramp, commitment.switches(step, way))
                            .plus(-bounds.low(lower), commitment.switches(step, way.opposite()));
                    unit.atMost(
                            way == Direction.UP ? "rampUp" : "rampDown",
                            step,
                            commitment.runningPower(upper).plus(-1, commitment.runningPower(lower)),
                            allowed);
                }
            }
        }
    }

    private static boolean neverRuns(Sum running) {
        return running.isConstant() && running.offset() == 0;
    }
}
