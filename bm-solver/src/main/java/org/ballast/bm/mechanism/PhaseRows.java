package org.ballast.bm.mechanism;

import static org.ballast.bm.mechanism.Block.times;

import java.util.ArrayList;
import java.util.Arrays;
import org.ballast.model.order.Direction;
import org.ballast.optimizer.Sum;

/** M4: a start or stop that the mechanism adds brings its phase with it, and the running step next to it is at Pmin. */
final class PhaseRows {
    private final Block block;
    private final Sum[] power;
    private final Sum[] inPhase;

    PhaseRows(Block block) {
        this.block = block;
        power = new Sum[block.window.size()];
        inPhase = new Sum[block.window.size()];
        Arrays.setAll(power, i -> new Sum());
        Arrays.setAll(inPhase, i -> new Sum());
    }

    void add(CommitmentRows commitment, Switching switching) {
        Window window = block.window;
        var atMinimum = new ArrayList<Runnable>();
        for (int step = window.first(); step <= window.last(); step++) {
            for (Direction way : Direction.values()) {
                Sum switches = commitment.switches(step, way);
                if (switches.isConstant() || switching.rungs(step, way) == 0) {
                    continue;
                }
                for (int distance = 1; distance <= switching.rungs(step, way); distance++) {
                    int rung = Switching.rungStep(step, way, distance);
                    power(rung).plus(switching.rungPower(step, way, distance), switches);
                    inPhase(rung).plus(1, switches);
                }
                int next = Switching.runningStep(step, way);
                double high = block.leeway.high(next);
                double cut = high - switching.highNextTo(step, way);
                if (cut > 0) {
                    atMinimum.add(() -> block.atMost(
                            way == Direction.UP ? "startAtMinimum" : "stopAtMinimum",
                            next,
                            commitment.runningPower(next),
                            times(high, commitment.running(next)).plus(-cut, switches)));
                }
            }
        }
        atMinimum.forEach(Runnable::run);
    }

    /** The MW of added phases on a step. */
    Sum power(int step) {
        return block.window.holds(step) ? power[step - block.window.first()] : new Sum();
    }

    /** 1 if a step of the window is in an added phase. */
    Sum inPhase(int step) {
        return inPhase[step - block.window.first()];
    }
}
