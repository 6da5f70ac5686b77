package org.ballast.model.need;

import java.util.List;
import org.ballast.model.decision.Capacity;
import org.ballast.model.journal.Event;
import org.ballast.model.settings.Settings;
import org.jspecify.annotations.Nullable;

/**
 * A marker as one partition forwards it for one area, with that partition's sums. They are whole kW, so the area's
 * totals do not depend on how its units are spread.
 *
 * @param offers how many offers the partition published for this auction; all are counted with the first area
 * @param unitStates how many unit states it published for this gate
 * @param facts given by the first partition alone
 */
public record AreaShare(
        Event.Marker marker,
        String area,
        int partition,
        List<Step> steps,
        int offers,
        int unitStates,
        @Nullable Facts facts) {
    /** The partition's part of one step. */
    public record Step(long needKw, int unitsWithoutPlan, long offeredUpKw, long offeredDownKw) {}

    /** What does not depend on units. The capacities are those of the borders that start in the area's zones. */
    public record Facts(Settings settings, List<Double> dayAheadPrices, List<Capacity> capacities) {}
}
