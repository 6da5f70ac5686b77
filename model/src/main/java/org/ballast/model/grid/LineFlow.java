package org.ballast.model.grid;

import java.time.Instant;
import org.ballast.model.amount.Amounts;

/**
 * G1: a line on a step that has ended. Flows are signed MW.
 *
 * @param plannedMw its reference flow
 * @param flowMw with the final positions
 * @param ratingMw infinite if it has none, and 0 if it is out
 * @param unbalancedMw the flow had nothing been activated or traded
 * @param cause why it is beyond its rating; empty if it is not
 * @param worstLoss the contingency that would load it most; empty if none is listed
 * @param afterLossMw the flow after that loss; NaN if there is none
 */
public record LineFlow(
        String line,
        Instant start,
        double plannedMw,
        double flowMw,
        double ratingMw,
        double unbalancedMw,
        String cause,
        String worstLoss,
        double afterLossMw) {
    public double overloadMw() {
        return Amounts.power(Math.max(0, Math.abs(flowMw) - ratingMw));
    }
}
