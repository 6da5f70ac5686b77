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
 * @param outlooks L1, L3: for this area, and for every other where markets join them; none unless the mechanism looks ahead
 */
public record AreaShare(
        Event.Marker marker,
        String area,
        int partition,
        List<Step> steps,
        int offers,
        int unitStates,
        @Nullable Facts facts,
        List<AreaOutlook> outlooks) {

    public AreaShare(
            Event.Marker marker,
            String area,
            int partition,
            List<Step> steps,
            int offers,
            int unitStates,
            @Nullable Facts facts) {
        this(marker, area, partition, steps, offers, unitStates, facts, List.of());
    }

    /**
     * The partition's part of one step.
     *
     * @param leftKw X1: at a trigger, its part of the need that the step's last decision left
     */
    public record Step(long needKw, int unitsWithoutPlan, long offeredUpKw, long offeredDownKw, long leftKw) {
        public Step(long needKw, int unitsWithoutPlan, long offeredUpKw, long offeredDownKw) {
            this(needKw, unitsWithoutPlan, offeredUpKw, offeredDownKw, 0);
        }
    }

    /**
     * What does not depend on units.
     *
     * @param capacities on the frame, of the borders that start in the area's zones
     * @param laterCapacities L3: on the steps of the outlooks, of every border
     */
    public record Facts(
            Settings settings, List<Double> dayAheadPrices, List<Capacity> capacities, List<Capacity> laterCapacities) {

        public Facts(Settings settings, List<Double> dayAheadPrices, List<Capacity> capacities) {
            this(settings, dayAheadPrices, capacities, List.of());
        }
    }
}
