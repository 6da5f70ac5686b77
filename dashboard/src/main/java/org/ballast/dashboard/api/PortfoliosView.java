package org.ballast.dashboard.api;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ballast.dashboard.follow.Fleet;
import org.ballast.dashboard.follow.History;
import org.ballast.dashboard.summary.Accounts;
import org.ballast.model.settlement.PortfolioImbalance;

/** Every portfolio's totals over a window. */
record PortfoliosView(Window window, Table.Page<PortfolioTotal> portfolios) {
    static final Table<PortfolioTotal> TOTALS = new Table<PortfolioTotal>()
            .text("name", PortfolioTotal::name)
            .column("units", PortfolioTotal::units)
            .column("payment", PortfolioTotal::payment)
            .column("missing_mwh", PortfolioTotal::missingMwh)
            .column("imbalance_charge", PortfolioTotal::imbalanceCharge)
            .column("net", PortfolioTotal::net);

    static PortfoliosView of(History history, Query query) {
        Window window = Window.ofAccounts(history, query);
        var members = history.fleet().members().stream()
                .filter(unit -> !unit.type().isEmpty() && query.sight().unit(unit.name()))
                .collect(Collectors.groupingBy(Fleet.Member::portfolio));
        var earned = history.accounts().byUnit(window.from(), window.to()).stream()
                .collect(Collectors.groupingBy(Accounts.Earned::portfolio));
        var imbalances = history.accounts().imbalances(window.from(), window.to()).stream()
                .collect(Collectors.groupingBy(PortfolioImbalance::portfolio));
        return new PortfoliosView(
                window,
                TOTALS.page(
                        Stream.of(members.keySet(), earned.keySet(), imbalances.keySet())
                                .flatMap(Set::stream)
                                .filter(query.sight()::portfolio)
                                .distinct()
                                .sorted()
                                .map(name -> PortfolioTotal.of(
                                        name,
                                        members.getOrDefault(name, List.of()).size(),
                                        earned.getOrDefault(name, List.of()),
                                        imbalances.getOrDefault(name, List.of())))
                                .toList(),
                        query));
    }
}
