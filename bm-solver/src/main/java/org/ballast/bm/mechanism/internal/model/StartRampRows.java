package org.ballast.bm.mechanism.internal.model;

import static org.ballast.bm.mechanism.internal.model.UnitModel.times;

import org.ballast.model.order.Direction;
import org.ballast.optimizer.Sum;

/**
 * L4: the first and last running steps are at most Pmin + G, or what the position has there if that is more.
 *
 * <pre>{@code
 * r(t)   <= high * on(t)   - (high - limit) * start(t)
 * r(t-1) <= high * on(t-1) - (high - limit) * stop(t)
 * }</pre>
 */
final class StartRampRows {

    private StartRampRows() {}

    static void add(UnitModel unit, CommitmentRows commitment) {
        for (int step = unit.window.first(); step <= unit.window.last(); step++) {
            for (Direction way : Direction.values()) {
                Sum switches = commitment.switches(step, way);
                int edge = StartStopRules.runningStep(step, way);
                double high = unit.bounds.high(edge);
                if (switches.isConstant() && switches.offset() == 0) {
                    continue;
                }
                double cut = high - unit.bounds.switchLimit(step, way);
                if (cut > 0) {
                    unit.atMost(
                            way == Direction.UP ? "startRamp" : "stopRamp",
                            edge,
                            commitment.runningPower(edge),
                            times(high, commitment.running(edge)).plus(-cut, switches));
                }
            }
        }
    }
}
