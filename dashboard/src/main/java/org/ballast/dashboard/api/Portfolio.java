package org.ballast.dashboard.api;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.ballast.dashboard.follow.Fleet;
import org.ballast.dashboard.follow.History;
import org.ballast.dashboard.follow.PositionSums;
import org.ballast.dashboard.owner.Sight;
import org.ballast.dashboard.summary.Accounts;
import org.ballast.dashboard.web.Refusal;
import org.ballast.model.decision.Cut;
import org.ballast.model.settlement.PortfolioImbalance;
import org.ballast.model.settlement.UnitSettlement;
import org.ballast.model.time.Grid;

/**
 * One provider's share of a namespace over a window. Its page and its statement read nothing else, so they cannot show
 * what belongs to another. Money goes by the portfolio that a unit was in when the step ended; all else by where it is now.
 */
final class Portfolio {
    private final History history;
    private final RecordLookup lookup;
    private final String name;
    private final Window window;
    private final Sight sight;
    private final Set<String> units;

    private Portfolio(History history, RecordLookup lookup, String name, Window window, Sight sight) {
        this.sight = sight;
        this.history = history;
        this.lookup = lookup;
        this.name = name;
        this.window = window;
        units = history.fleet().members().stream()
                .filter(unit -> !unit.type().isEmpty() && unit.portfolio().equals(name))
                .map(Fleet.Member::name)
                .filter(sight::unit)
                .collect(Collectors.toSet());
    }

    static Portfolio of(History history, RecordLookup lookup, String name, Query query) {
        Window.requireShort(query);
        var portfolio = new Portfolio(history, lookup, name, Window.ofAccounts(history, query), query.sight());
        if (!query.sight().portfolio(name)
                || (portfolio.units.isEmpty()
                        && portfolio.imbalances().isEmpty()
                        && portfolio.earned().isEmpty())) {
            throw new Refusal(
                    404,
                    name.isEmpty()
                            ? "no unit is known to be without a portfolio"
                            : "no unit of a portfolio '" + name + "' is known");
        }
        return portfolio;
    }

    String name() {
        return name;
    }

    Window window() {
        return window;
    }

    double stepMinutes() {
        return Api.settings(history).grid().minutes();
    }

    int size() {
        return units.size();
    }

    List<PositionSums.Sum> positions() {
        return history.fleet()
                .sums()
                .of(
                        List.copyOf(units),
                        window.from(),
                        window.reaching(history.fleet().horizon()).to());
    }

    /** @param gate the id of the auction that is asked for */
    AuctionChoice auctions(Optional<String> gate) {
        return AuctionChoice.of(
                history.frames().all(),
                window,
                gate.map(id -> RecordLookup.entry(history, id).frame().gate()));
    }

    /** In merit order. An outside bid counts if one of its units has taken it over (R4). */
    List<OrderRow> orders(AuctionChoice.Auction auction) {
        Book book = lookup.book(history, auction.id(), sight);
        return book.orders().stream()
                .filter(order -> units.contains(order.unit())
                        && book.offers().getOrDefault(order.unit(), Long.MIN_VALUE) == order.offset())
                .toList();
    }

    /** From the step that is under way on. */
    List<Instruction> instructions() {
        Grid grid = Api.settings(history).grid();
        Instant from = grid.start(grid.floor(history.marketTime()));
        return Instruction.current(Instruction.of(
                lookup.activations(history, from, Instant.MAX, null).stream()
                        .filter(each -> each.movesUnit() && units.contains(each.unit()))
                        .toList(),
                history.cuts().on(from, Instant.MAX),
                history.answers(),
                sight));
    }

    List<Cut> cuts() {
        return history.cuts().on(window.from(), window.to()).stream()
                .filter(cut -> units.contains(cut.subject()) && !cut.rule().equals("R3"))
                .toList();
    }

    List<Accounts.Earned> earned() {
        return history.accounts().byUnit(window.from(), window.to()).stream()
                .filter(unit -> unit.portfolio().equals(name))
                .toList();
    }

    List<PortfolioImbalance> imbalances() {
        return history.accounts().imbalances(window.from(), window.to()).stream()
                .filter(step -> step.portfolio().equals(name))
                .toList();
    }

    /** They are read from their topic, so this is slower than the rest. */
    List<UnitSettlement> settlements() {
        return lookup.settlements(
                history, window, null, settled -> settled.portfolio().equals(name));
    }
}
