package org.ballast.dashboard.api;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import java.util.SortedMap;
import org.ballast.dashboard.follow.PositionSums;
import org.ballast.dashboard.summary.Accounts;
import org.ballast.model.decision.Cut;
import org.ballast.model.settlement.PortfolioImbalance;

/**
 * A provider's page: its totals, what they are made of, and its orders in one auction.
 *
 * @param reasons how many of those orders ended for each reason
 */
record PortfolioView(
        Window window,
        double stepMinutes,
        PortfolioTotal total,
        List<PositionSums.Sum> positions,
        List<PortfolioImbalance> imbalances,
        Table.Page<Accounts.Earned> units,
        Table.Page<Cut> cuts,
        @JsonUnwrapped AuctionChoice auctions,
        SortedMap<String, Long> reasons,
        Table.Page<OrderRow> orders,
        Table.Page<Instruction> instructions) {

    static PortfolioView of(Portfolio portfolio, Query query) {
        List<Accounts.Earned> earned = portfolio.earned();
        List<PortfolioImbalance> imbalances = portfolio.imbalances();
        AuctionChoice auctions = portfolio.auctions(query.text("gate"));
        List<OrderRow> orders = auctions.gate() == null ? List.of() : portfolio.orders(auctions.gate());
        return new PortfolioView(
                portfolio.window(),
                portfolio.stepMinutes(),
                PortfolioTotal.of(portfolio.name(), portfolio.size(), earned, imbalances),
                portfolio.positions(),
                imbalances,
                SettlementView.UNITS.page(earned, query.table("units")),
                Shocks.cuts(portfolio.cuts(), query),
                auctions,
                OrderRow.reasons(orders),
                OrderRow.TABLE.page(orders, query),
                Instruction.TABLE.page(portfolio.instructions(), query.table("instructions")));
    }
}
