package org.ballast.model.need;

import java.time.Instant;
import java.util.List;
import org.ballast.model.gate.Gate;

/** What an area's TSO knows at a gate, step by step. */
public record AreaView(Gate gate, String area, List<Step> steps) {
    /**
     * One step of the frame.
     *
     * @param needMw T1
     * @param offeredUpMw T2: the most that the area's BSPs can deliver at once
     * @param dayAheadPrice that of the area's first zone, or NaN
     */
    public record Step(
            Instant start,
            double needMw,
            int unitsWithoutPlan,
            double offeredUpMw,
            double offeredDownMw,
            double dayAheadPrice) {}
}
