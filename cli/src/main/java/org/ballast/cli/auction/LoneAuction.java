package org.ballast.cli.auction;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ballast.clearing.auction.Book;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.model.decision.Capacity;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.Timetable;
import org.ballast.model.grid.GridFact;
import org.ballast.model.input.BadInputException;
import org.ballast.model.order.Order;
import org.ballast.model.order.OutsideOrders;
import org.ballast.model.position.GridLedger;
import org.ballast.model.position.NetworkLedger;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Border;
import org.ballast.model.settings.MarketSettings;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Grid;

/** Makes one auction's book from a folder's orders, couplings, and series of borders or of a flow-based domain. */
final class LoneAuction {
    private LoneAuction() {}

    /** @throws BadInputException if the orders are not those of exactly one auction */
    static Book book(Scenario scenario) {
        Settings settings = scenario.settings();
        var gates = new TreeSet<Gate>();

        for (OutsideOrders batch : scenario.all(OutsideOrders.class)) {
            BalancingProcess process =
                    batch.market(settings) == BalancingProcess.BM ? BalancingProcess.RR : batch.market(settings);
            for (Order order : batch.orders()) {
                Gate gate = Timetable.marketGate(settings, Gate.Kind.TSO, process, order.start());
                if (gate.start().isBefore(gate.end())) {
                    gates.add(gate);
                }
            }
        }
        if (gates.size() != 1) {
            throw new BadInputException(
                    "orders.csv",
                    gates.isEmpty()
                            ? "has no order from " + settings.from() + " to " + settings.to()
                            : "holds " + gates.size() + " auctions, from "
                                    + gates.first().frameId() + " to "
                                    + gates.last().frameId() + "; keep the rows of one, or use 'ballast run'");
        }
        Gate gate = gates.first();
        OutsideOrders latest = OutsideOrders.latest(scenario.all(OutsideOrders.class), order -> true);
        return new Book(
                gate,
                latest.orders().stream()
                        .map(order -> adopted(order, settings.market(gate.process())))
                        .toList(),
                latest.couplings(),
                capacities(scenario, gate),
                domain(scenario, gate));
    }

    private static List<GridFact> domain(Scenario scenario, Gate gate) {
        Settings settings = scenario.settings();
        var ledger = new GridLedger();
        scenario.all(Update.class).stream()
                .filter(update ->
                        GridLedger.keeps(update.series()) && !update.issuedAt().isAfter(gate.time()))
                .forEach(update -> ledger.update(update, update.issuedAt()));
        return IntStream.range(
                        settings.grid().floor(gate.start()), settings.grid().ceil(gate.end()))
                .boxed()
                .<GridFact>flatMap(step -> ledger.domainRows(settings, step, zone -> 0).stream())
                .toList();
    }

    /** With no fleet beside them, needs are their area's own, and bids that name a unit are that unit's. */
    private static Order adopted(Order order, MarketSettings market) {
        return new Order(
                order.id(),
                order.party(),
                order.unit(),
                order.zone(),
                order.direction(),
                order.kind(),
                order.block(),
                order.fragment(),
                order.start(),
                order.end(),
                order.minMw(),
                order.maxMw(),
                market.capped(order.price()),
                order.status(),
                order.party() == Order.Party.BSP && order.unit().isEmpty());
    }

    private static List<Capacity> capacities(Scenario scenario, Gate gate) {
        Grid grid = scenario.settings().grid();
        Map<String, List<Update>> updates =
                scenario.all(Update.class).stream().collect(Collectors.groupingBy(Update::subject));
        var capacities = new ArrayList<Capacity>();
        for (Border border : scenario.settings().borders()) {
            var ledger = new NetworkLedger();
            updates.getOrDefault(border.name(), List.of()).stream()
                    .filter(update -> !update.issuedAt().isAfter(gate.time()))
                    .forEach(update -> ledger.update(update, update.issuedAt()));
            for (int step = grid.floor(gate.start()); step < grid.ceil(gate.end()); step++) {
                capacities.add(ledger.capacity(border.name(), grid, step));
            }
        }
        return capacities;
    }
}
