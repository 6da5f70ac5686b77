package org.ballast.bsp.recheck;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/**
 * A rule that a path breaks more than its baseline does.
 *
 * @param step the step, or the first step of the stretch
 * @param excess in MW, or in steps missing
 * @param ownLimit whether the step is past a limit of its own, so that it is cut even if it has begun
 * @param remedies each a way to mend it or to lessen it, as targets in MW by step
 */
record Violation(
        String rule, int step, double excess, String detail, boolean ownLimit, List<Map<Integer, Double>> remedies) {

    /** Names it from one check to the next. */
    String key() {
        return step + "/" + rule;
    }

    /** D1-D5 and D7. Stored energy is left to {@link StoredEnergy}. */
    static List<Violation> all(PowerPath path, IntFunction<Instant> instructedAt) {
        var found = new ArrayList<Violation>();
        StepRules.find(path, instructedAt, found);
        RampRule.find(path, found);
        StretchRules.find(path, found);
        return found;
    }
}
