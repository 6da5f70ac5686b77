package org.ballast.clearing.auction.internal.model;

import org.ballast.model.amount.Amounts;
import org.ballast.optimizer.Model;
import org.ballast.optimizer.Sum;

/**
 * C1: a flow stays within the capacity left. It has a variable each way, so that C2 can weigh its size.
 *
 * <pre>{@code
 * flow = forward - backward,  0 <= forward <= maxFlow,  0 <= backward <= -minFlow
 * }</pre>
 */
final class BorderFlows {
    private BorderFlows() {}

    static void add(Model model, Market market, BalanceRows balance) {
        for (Network.Arc arc : market.network.arcs) {
            for (int sign = 1; sign >= -1; sign -= 2) {
                long capacityKw = sign > 0 ? arc.maxKw() : -arc.minKw();
                if (capacityKw > 0) {
                    int flow = model.continuous(
                            sign > 0 ? "forward" : "backward",
                            arc.border(),
                            arc.step(),
                            0,
                            Amounts.megawatts(capacityKw));
                    model.setCost(flow, market.flowCost);
                    balance.inject(arc.from(), -sign, Sum.of(flow));
                    balance.inject(arc.to(), sign, Sum.of(flow));
                }
            }
        }
    }
}
