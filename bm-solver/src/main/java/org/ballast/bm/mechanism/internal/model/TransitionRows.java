package org.ballast.bm.mechanism.internal.model;

import static org.ballast.bm.mechanism.internal.model.UnitModel.not;
import static org.ballast.bm.mechanism.internal.model.UnitModel.times;
import static org.ballast.bm.mechanism.internal.model.UnitModel.truth;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ballast.model.order.Direction;
import org.ballast.optimizer.Sum;

/**
 * D7: no generating step lies within the transition time of a pumping step, unless the position has both.
 *
 * <pre>{@code
 * p(t) <= high * generating(t),  -p(t) <= -low * pumping(t)
 * generating(t) <= 1 - pumping(s),  |t - s| <= the transition time
 * }</pre>
 */
final class TransitionRows {
    private TransitionRows() {}

    static void add(UnitModel unit) {
        UnitMoveBounds bounds = unit.bounds;
        if (!bounds.hasTransition()) {
            return;
        }
        int rest = unit.window.grid().steps(bounds.unit.transitionTime());
        int from = unit.window.first() - rest;
        var generates = new Sum[unit.window.size() + 2 * rest];
        var pumps = new Sum[generates.length];
        Arrays.setAll(generates, i -> mode(unit, from + i, Direction.UP));
        Arrays.setAll(pumps, i -> mode(unit, from + i, Direction.DOWN));
        for (int i = 0; i < generates.length; i++) {
            for (int j = Math.max(0, i - rest); j <= Math.min(pumps.length - 1, i + rest); j++) {
                if (!isTolerated(bounds, from + i, from + j) && bounds.high(from + i) > 0 && bounds.low(from + j) < 0) {
                    unit.atMost("transition", from + i, generates[i], not(pumps[j]));
                }
            }
        }
    }

    /** Whether the position turns from one of these modes to the other already, on these steps or on one between that cannot rest. */
    private static boolean isTolerated(UnitMoveBounds bounds, int generating, int pumping) {
        boolean generates = bounds.position(generating) > 0;
        boolean pumps = bounds.position(pumping) < 0;
        return (generates && pumps)
                || IntStream.range(Math.min(generating, pumping) + 1, Math.max(generating, pumping))
                        .anyMatch(step -> (generates && bounds.high(step) < 0) || (pumps && bounds.low(step) > 0));
    }

    /** 1 if the unit may generate (up) or pump (down) on a step. */
    private static Sum mode(UnitModel unit, int step, Direction way) {
        UnitMoveBounds bounds = unit.bounds;
        double most = way == Direction.UP ? bounds.high(step) : -bounds.low(step);
        double least = way == Direction.UP ? bounds.low(step) : -bounds.high(step);
        if (most <= 0 || least > 0) {
            return truth(least > 0);
        }
        String family = way == Direction.UP ? "generating" : "pumping";
        Sum mode = unit.decision(family, step, way.sign() * bounds.position(step) > 0);
        unit.atMost(family + "Power", step, times(way.sign(), unit.power(step)), times(most, mode));
        return mode;
    }
}
