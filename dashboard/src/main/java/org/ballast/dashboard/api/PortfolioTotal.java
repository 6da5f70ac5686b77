package org.ballast.dashboard.api;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.ballast.dashboard.summary.Accounts;
import org.ballast.model.amount.Amounts;
import org.ballast.model.settlement.PortfolioImbalance;

/**
 * A portfolio over a window. Charges are positive when it pays.
 *
 * @param name empty for the units that name none, and for outside bids with no known unit
 * @param units how many it has now
 * @param missingMwh instructed and not delivered
 * @param imbalanceMwh net; positive when it was long
 * @param net its payments less its charges
 */
record PortfolioTotal(
        String name,
        int units,
        double upMwh,
        double downMwh,
        double missingMwh,
        double payment,
        double imbalanceMwh,
        double imbalanceCharge,
        double nonDeliveryCharge,
        double net) {

    static PortfolioTotal of(
            String name, int units, List<Accounts.Earned> earned, List<PortfolioImbalance> imbalances) {
        double payment = Amounts.money(sum(earned, Accounts.Earned::payment));
        return new PortfolioTotal(
                name,
                units,
                sum(earned, Accounts.Earned::upMwh),
                sum(earned, Accounts.Earned::downMwh),
                sum(earned, Accounts.Earned::missingMwh),
                payment,
                sum(imbalances, PortfolioImbalance::imbalanceMwh),
                sum(imbalances, PortfolioImbalance::imbalanceCharge),
                sum(imbalances, PortfolioImbalance::nonDeliveryCharge),
                Amounts.money(payment - sum(imbalances, PortfolioImbalance::charge)));
    }

    private static <T> double sum(List<T> lines, ToDoubleFunction<T> figure) {
        return Amounts.power(lines.stream().mapToDouble(figure).sum());
    }
}
