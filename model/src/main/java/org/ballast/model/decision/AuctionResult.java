package org.ballast.model.decision;

import java.util.List;
import org.ballast.model.gate.Gate;

/**
 * One cleared auction.
 *
 * @param cost what BSPs are paid for up energy, less what they pay for down energy, plus make-whole payments
 * @param matchedMwh C1: BSP energy that met other BSP orders and no TSO's need
 * @param prices per zone and step; a step with no price has no entry
 * @param flows signed MW per border and step
 * @param balanceShifts P4: MW added to each zone's commercial balance, by its net exports and by outside orders
 * @param served signed MW of each area's own need that was covered
 */
public record AuctionResult(
        Gate gate,
        Solve solve,
        double welfare,
        double cost,
        double matchedMwh,
        List<StepValue> prices,
        List<StepValue> flows,
        List<StepValue> balanceShifts,
        List<StepValue> served,
        List<OrderOutcome> outcomes,
        List<Activation> activations,
        List<BestOffers> bestOffers)
        implements Proposal {

    public AuctionResult(
            Gate gate,
            Solve solve,
            double welfare,
            double cost,
            double matchedMwh,
            List<StepValue> prices,
            List<StepValue> flows,
            List<StepValue> balanceShifts,
            List<StepValue> served,
            List<OrderOutcome> outcomes,
            List<Activation> activations) {
        this(
                gate,
                solve,
                welfare,
                cost,
                matchedMwh,
                prices,
                flows,
                balanceShifts,
                served,
                outcomes,
                activations,
                List.of());
    }

    @Override
    public String area() {
        return "";
    }
}
