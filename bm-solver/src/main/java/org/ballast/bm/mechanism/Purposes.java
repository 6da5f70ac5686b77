package org.ballast.bm.mechanism;

import java.util.Collections;
import java.util.Map;
import java.util.SortedMap;
import org.ballast.model.decision.Activation;

/**
 * L2: which moves looked ahead, and for which future need.
 *
 * @param reasons by the name of each unit that could not wait
 * @param frameAnswer by unit: its moves had nobody looked ahead
 */
record Purposes(SortedMap<String, String> reasons, Map<String, double[]> frameAnswer) {

    static final Purposes BALANCE = new Purposes(Collections.emptySortedMap(), Map.of());

    /**
     * A unit that could not wait looked ahead in all its moves. Any other did where it moves further than in the frame's
     * answer, and not to serve the need.
     *
     * @param i the place of the activation's step in the window
     */
    Activation marked(Activation activation, int i, double needMw) {
        String own = reasons.get(activation.unit());
        if (own != null) {
            return activation.madeFor(Activation.Purpose.LOOK_AHEAD, own);
        }
        double[] before = frameAnswer.get(activation.unit());
        if (before == null
                || activation.mw() * needMw > 0
                || Math.abs(activation.mw()) <= (i < before.length ? Math.abs(before[i]) : 0)) {
            return activation;
        }
        return activation.madeFor(
                Activation.Purpose.LOOK_AHEAD,
                "to offset " + reasons.firstKey() + ", " + reasons.get(reasons.firstKey()));
    }
}
