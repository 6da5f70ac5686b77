package org.ballast.model.settlement;

import java.time.Instant;
import java.util.List;
import org.ballast.model.amount.Amounts;

/**
 * V1, V2: an activated unit on one step.
 *
 * @param outside whether Ballast does not know the unit, so that its bids count as delivered (R4)
 * @param referenceMw its final base; NaN if outside
 * @param actualMw its meter reading, else its final position; NaN if outside
 * @param shortfallMwh how much of the net instructed move it did not show; never negative
 * @param nonDeliveryCharge V3: what its portfolio pays for that
 * @param payments one for each activation, in the order of their release
 */
public record UnitSettlement(
        String portfolio,
        String unit,
        boolean outside,
        String area,
        Instant start,
        int version,
        double referenceMw,
        double actualMw,
        double shortfallMwh,
        double nonDeliveryCharge,
        List<Payment> payments)
        implements Settled {

    public double instructedMwh() {
        return Amounts.power(
                payments.stream().mapToDouble(Payment::instructedMwh).sum());
    }

    public double deliveredMwh() {
        return Amounts.power(
                payments.stream().mapToDouble(Payment::deliveredMwh).sum());
    }

    /** Positive when the TSO pays. */
    public double payment() {
        return Amounts.money(payments.stream().mapToDouble(Payment::total).sum());
    }

    @Override
    public List<Object> key() {
        return List.of(unit, outside, area, start);
    }
}
