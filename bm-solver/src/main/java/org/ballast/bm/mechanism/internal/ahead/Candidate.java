package org.ballast.bm.mechanism.internal.ahead;

import org.ballast.bm.mechanism.internal.model.UnitModel;
import org.jspecify.annotations.Nullable;

/**
 * A unit that is planned over the horizon.
 *
 * @param place in the fleet
 * @param switches whether the plan may change when it runs
 * @param urgency why it cannot wait for the next run; null if it can
 */
record Candidate(
        int place,
        UnitOptions options,
        boolean switches,
        @Nullable Urgency urgency) {

    /**
     * @param reason in words, the future need that waiting would put at risk
     * @param beatsAuction whether an auction before the next run would buy that need at a far higher cost
     */
    record Urgency(String reason, boolean beatsAuction) {}

    UnitModel.Commitment commitment() {
        return switches ? UnitModel.Commitment.FREE : UnitModel.Commitment.AS_PLANNED;
    }
}
