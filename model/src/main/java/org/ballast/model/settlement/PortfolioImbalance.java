package org.ballast.model.settlement;

import java.time.Instant;
import java.util.List;
import org.ballast.model.amount.Amounts;

/**
 * V3: a portfolio on one step. Charges are positive when the portfolio pays.
 *
 * @param portfolio empty for the units that name none
 * @param imbalanceMwh actual less plan less delivered, so positive when it was long
 * @param imbalanceCharge at each area's imbalance price; an area with no price charges nothing
 */
public record PortfolioImbalance(
        String portfolio,
        Instant start,
        int version,
        double imbalanceMwh,
        double imbalanceCharge,
        double nonDeliveryCharge)
        implements Settled {

    public double charge() {
        return Amounts.money(imbalanceCharge + nonDeliveryCharge);
    }

    @Override
    public List<Object> key() {
        return List.of(portfolio, start);
    }
}
