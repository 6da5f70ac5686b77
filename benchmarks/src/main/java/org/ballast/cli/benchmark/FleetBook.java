package org.ballast.cli.benchmark;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ballast.bsp.order.BspOrders;
import org.ballast.clearing.auction.Book;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.model.admission.Limits;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Capacity;
import org.ballast.model.gate.Gate;
import org.ballast.model.need.AreaView;
import org.ballast.model.order.Coupling;
import org.ballast.model.order.Offer;
import org.ballast.model.order.Order;
import org.ballast.model.position.NetworkLedger;
import org.ballast.model.position.UnitLedger;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Area;
import org.ballast.model.settings.Border;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Grid;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitState;
import org.ballast.tso.order.TsoOrders;

/** The book of one auction of a scenario, as if no process had run before: every unit's orders, and inelastic needs. */
final class FleetBook {
    private FleetBook() {}

    /** @param shortage is added to each need, as a share of the area's production */
    static Book of(Scenario scenario, Gate gate, double shortage) {
        Settings settings = scenario.settings();
        Grid grid = settings.grid();
        int from = grid.floor(gate.start());
        int to = grid.ceil(gate.end());
        Map<String, List<Update>> updates = scenario.all(Update.class).stream()
                .filter(update -> !update.issuedAt().isAfter(gate.time()))
                .collect(Collectors.groupingBy(Update::subject));
        Function<String, NetworkLedger> network = subject -> {
            var ledger = new NetworkLedger();
            updates.getOrDefault(subject, List.of()).forEach(update -> ledger.update(update, update.issuedAt()));
            return ledger;
        };
        Map<String, List<Unit>> fleets = scenario.all(Unit.class).stream().collect(Collectors.groupingBy(Unit::zone));
        var orders = new ArrayList<Order>();
        var couplings = new ArrayList<Coupling>();
        for (Area area : settings.areas()) {
            double[] needs = new double[to - from];
            for (String zone : area.zones()) {
                NetworkLedger declared = network.apply(zone);
                Arrays.setAll(needs, i -> needs[i] + declared.balance(grid, from + i));
                for (Unit unit : fleets.getOrDefault(zone, List.of())) {
                    var ledger = new UnitLedger();
                    ledger.define(unit, settings);
                    updates.getOrDefault(unit.name(), List.of())
                            .forEach(update -> ledger.update(update, update.issuedAt(), settings));
                    UnitState state = ledger.stateAt(gate, settings, declared.storedEnergyPrices(settings, from, to));
                    Arrays.setAll(
                            needs,
                            i -> needs[i]
                                    - state.position(from + i)
                                    + shortage * Math.max(0, state.position(from + i)));
                    Offer offer = BspOrders.formulate(state, gate, settings);
                    orders.addAll(offer.orders());
                    couplings.addAll(offer.couplings());
                }
            }
            List<AreaView.Step> steps = IntStream.range(from, to)
                    .mapToObj(step -> new AreaView.Step(
                            grid.start(step),
                            Amounts.power(needs[step - from]),
                            0,
                            Limits.MAGNITUDE,
                            Limits.MAGNITUDE,
                            Double.NaN))
                    .toList();
            orders.addAll(TsoOrders.formulate(new AreaView(gate, area.name(), steps), List.of(), settings)
                    .orders());
        }
        var capacities = new ArrayList<Capacity>();
        for (Border border : settings.borders()) {
            NetworkLedger declared = network.apply(border.name());
            IntStream.range(from, to).forEach(step -> capacities.add(declared.capacity(border.name(), grid, step)));
        }
        return new Book(gate, orders, couplings, capacities);
    }
}
