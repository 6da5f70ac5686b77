package org.ballast.dashboard.api;

import java.util.Comparator;
import org.ballast.dashboard.follow.History;
import org.ballast.dashboard.summary.Accounts;
import org.ballast.dashboard.summary.Settlement;
import org.ballast.model.settlement.AreaBalance;
import org.jspecify.annotations.Nullable;

/** The final imbalances and imbalance prices of a window, and what the units were paid. */
record SettlementView(
        Window window,
        @Nullable Settlement settlement,
        Table.Page<AreaBalance> balances,
        Table.Page<Accounts.Earned> units) {
    static final Table<AreaBalance> BALANCES = new Table<AreaBalance>()
            .facet("area", AreaBalance::area)
            .text("basis", AreaBalance::basis)
            .column("start", AreaBalance::start)
            .column("imbalance_mw", AreaBalance::imbalanceMw)
            .column("price", each -> Double.isNaN(each.price()) ? null : each.price());

    static final Table<Accounts.Earned> UNITS = new Table<Accounts.Earned>(10)
            .facet("unit", Accounts.Earned::unit)
            .facet("portfolio", Accounts.Earned::portfolio)
            .column("up_mwh", Accounts.Earned::upMwh)
            .column("down_mwh", Accounts.Earned::downMwh)
            .column("missing_mwh", Accounts.Earned::missingMwh)
            .column("payment", Accounts.Earned::payment);

    static SettlementView of(History history, Query query) {
        Window window = Window.ofAccounts(history, query);
        return new SettlementView(
                window,
                window.settlement(history),
                BALANCES.page(
                        history.accounts().balances(window.from(), window.to()).stream()
                                .sorted(Comparator.comparing(AreaBalance::start).reversed())
                                .map(each -> new AreaBalance(
                                        each.area(),
                                        each.start(),
                                        each.version(),
                                        each.imbalanceMw(),
                                        each.price(),
                                        query.sight().words(each.basis())))
                                .toList(),
                        query),
                UNITS.page(
                        history.accounts().byUnit(window.from(), window.to()).stream()
                                .filter(unit -> query.sight().portfolio(unit.portfolio()))
                                .toList(),
                        query.table("units")));
    }
}
