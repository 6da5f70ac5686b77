package org.ballast.bm.mechanism;

import static org.ballast.bm.mechanism.Block.not;
import static org.ballast.bm.mechanism.Block.times;
import static org.ballast.bm.mechanism.Block.truth;

import java.util.Arrays;
import org.ballast.model.order.Direction;
import org.ballast.optimizer.Sum;

/** D7: no generating step lies within the transition time of a pumping step, unless the position has both. */
final class TransitionRows {
    private TransitionRows() {}

    static void add(Block block) {
        Leeway leeway = block.leeway;
        if (!leeway.hasTransition()) {
            return;
        }
        int rest = block.window.grid().steps(leeway.unit.transitionTime());
        int from = block.window.first() - rest;
        var generates = new Sum[block.window.size() + 2 * rest];
        var pumps = new Sum[generates.length];
        Arrays.setAll(generates, i -> mode(block, from + i, Direction.UP));
        Arrays.setAll(pumps, i -> mode(block, from + i, Direction.DOWN));
        for (int i = 0; i < generates.length; i++) {
            for (int j = Math.max(0, i - rest); j <= Math.min(pumps.length - 1, i + rest); j++) {
                boolean planned = leeway.position(from + i) > 0 && leeway.position(from + j) < 0;
                if (!planned && leeway.high(from + i) > 0 && leeway.low(from + j) < 0) {
                    block.atMost("transition", from + i, generates[i], not(pumps[j]));
                }
            }
        }
    }

    /** 1 if the unit may generate (up) or pump (down) on a step. */
    private static Sum mode(Block block, int step, Direction way) {
        Leeway leeway = block.leeway;
        double most = way == Direction.UP ? leeway.high(step) : -leeway.low(step);
        double least = way == Direction.UP ? leeway.low(step) : -leeway.high(step);
        if (most <= 0 || least > 0) {
            return truth(least > 0);
        }
        String family = way == Direction.UP ? "generating" : "pumping";
        Sum mode = block.decision(family, step, way.sign() * leeway.position(step) > 0);
        block.atMost(family + "Power", step, times(way.sign(), block.power(step)), times(most, mode));
        return mode;
    }
}
