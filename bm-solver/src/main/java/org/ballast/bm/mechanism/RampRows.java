package org.ballast.bm.mechanism;

import static org.ballast.bm.mechanism.Block.times;

import org.ballast.model.order.Direction;
import org.ballast.optimizer.Sum;

/** D2: between two running steps power moves by at most one step's ramp. Starts and stops are free of it. */
final class RampRows {
    private RampRows() {}

    static void add(Block block, CommitmentRows commitment) {
        Leeway leeway = block.leeway;
        for (int step = block.window.first(); step <= block.window.last(); step++) {
            if (neverRuns(commitment.running(step - 1)) || neverRuns(commitment.running(step))) {
                continue;
            }
            for (Direction way : Direction.values()) {
                int upper = way == Direction.UP ? step : step - 1;
                int lower = way == Direction.UP ? step - 1 : step;
                double ramp = leeway.ramp(step, way);
                if (ramp < leeway.high(upper) - leeway.low(lower)) {
                    Sum allowed = times(ramp, commitment.running(upper))
                            .plus(commitment.highNextTo(step, way) - ramp, commitment.switches(step, way))
                            .plus(-leeway.low(lower), commitment.switches(step, way.opposite()));
                    block.atMost(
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
