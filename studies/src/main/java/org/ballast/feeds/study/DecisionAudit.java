package org.ballast.feeds.study;

import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.ballast.feeds.result.ResultReader;
import org.ballast.feeds.study.Decision.Place;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.Capacity;
import org.ballast.model.delivery.Deliverability;
import org.ballast.model.gate.Gate;
import org.ballast.model.grid.DomainRow;
import org.ballast.model.order.Order;
import org.ballast.model.position.NetworkLedger;
import org.ballast.model.position.UnitLedger;
import org.ballast.model.series.Profile;
import org.ballast.model.settings.Area;
import org.ballast.model.settings.Border;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Grid;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitState;

/** Checks one decision against the state known at its gate, and applies it to that state. */
final class DecisionAudit {
    private final Settings settings;
    private final Grid grid;
    private final Ledgers ledgers;
    private final Instructions instructions;
    private final Verdict verdict;
    private final Gate gate;
    private final String where;
    private final Decision decision;
    private final int from;
    private final int to;

    DecisionAudit(
            Settings settings,
            Ledgers ledgers,
            Instructions instructions,
            Verdict verdict,
            Gate gate,
            Decision decision) {
        this.settings = settings;
        this.grid = settings.grid();
        this.ledgers = ledgers;
        this.instructions = instructions;
        this.verdict = verdict;
        this.gate = gate;
        this.where = gate.frameId();
        this.decision = decision;
        this.from = grid.floor(gate.start());
        this.to = grid.ceil(gate.end());
    }

    void run() {
        Map<Place, Double> needs = gate.kind() == Gate.Kind.DIRECT ? Map.of() : needs();
        if (gate.kind() == Gate.Kind.DIRECT) {
            DirectAudit.run(settings, ledgers, verdict, gate, decision);
        }
        var moves = new TreeMap<>(decision.activations);
        if (gate.kind() == Gate.Kind.MECHANISM) {
            mechanismBalance(needs);
        } else {
            activationsMatchOrders(moves);
            zoneBalances();
            bidsReplaceOwnOrders();
        }
        deliver(moves);
        var zones = new HashMap<String, String>();
        decision.accepted.forEach(
                accepted -> zones.put(accepted.order().id(), accepted.order().zone()));
        decision.rows.sort(Comparator.comparing(ResultReader.ActivationRow::id));
        for (ResultReader.ActivationRow row : decision.rows) {
            instructions.release(
                    new Place(row.unit(), grid.floor(row.start())),
                    row,
                    gate,
                    ledgers.unit(row.unit())
                            .flatMap(UnitLedger::unit)
                            .map(Unit::zone)
                            .orElse(zones.getOrDefault(Instructions.outsideOrder(row), "")),
                    ledgers.unit(row.unit()).isPresent());
        }
    }

    /** R4. Release 0.1.0 let no outside order move a unit. */
    private boolean movesUnit(Order order) {
        return !order.outside()
                || (ledgers.settled()
                        && order.party() == Order.Party.BSP
                        && ledgers.unit(order.unit()).isPresent());
    }

    private void bidsReplaceOwnOrders() {
        for (String unit : decision.bidding) {
            if (ledgers.settled() && decision.soldByBallast.contains(unit)) {
                verdict.find(
                        where, "R4", new Place(unit, from), "its own orders were accepted beside its outside bids");
            }
        }
    }

    /** T1, as it should be. */
    private Map<Place, Double> needs() {
        var needs = new TreeMap<Place, Double>();
        List<UnitLedger> units = ledgers.defined();
        for (Area area : settings.areas()) {
            for (int step = from; step < to; step++) {
                double need = ledgers.balance(area, step);
                for (UnitLedger ledger : units) {
                    UnitState state = ledger.covering(settings, from, to);
                    need -= area.zones().contains(state.unit().zone()) ? ledger.meanPosition(state, step) : 0;
                }
                var place = new Place(area.name(), step);
                needs.put(place, need);
                verdict.count("needs");
                verdict.expect(where, "T1", place, "the need", decision.needs.getOrDefault(place, Double.NaN), need);
            }
        }
        strays("T1", decision.needs.keySet(), needs.keySet());
        return needs;
    }

    private void mechanismBalance(Map<Place, Double> needs) {
        var activated = new HashMap<Place, Double>();
        decision.activations.forEach((place, mw) -> ledgers.unit(place.name())
                .flatMap(UnitLedger::unit)
                .flatMap(unit -> settings.areaOfZone(unit.zone()))
                .ifPresent(area -> activated.merge(new Place(area.name(), place.step()), mw, Double::sum)));
        needs.forEach((place, need) -> {
            verdict.count("mechanism balances");
            Decision.Balance balance = decision.balances.get(place);
            if (balance == null) {
                verdict.find(where, "M2", place, "the run has no row in mechanism.csv");
            } else {
                verdict.expect(where, "M2", place, "the mechanism's need", balance.needMw(), need);
                double covered = activated.getOrDefault(place, 0.0) + balance.uncoveredMw();
                verdict.expect(where, "M2", place, "activated + unserved - spilled power", covered, need);
            }
        });
        strays("M2", decision.balances.keySet(), needs.keySet());
    }

    /** P1. What is sold without moving a unit is taken off the moves. */
    private void activationsMatchOrders(Map<Place, Double> moves) {
        var sold = new TreeMap<Place, Double>();
        decision.activations.keySet().forEach(place -> sold.put(place, 0.0));
        for (Decision.Accepted accepted : decision.accepted) {
            Order order = accepted.order();
            String name = order.unit().isEmpty() ? order.id() : order.unit();
            double mw = order.direction().sign() * accepted.mw();
            for (int step : order.party() == Order.Party.BSP ? steps(order) : new int[0]) {
                sold.merge(new Place(name, step), mw, Double::sum);
                if (!movesUnit(order)) {
                    moves.computeIfPresent(new Place(name, step), (place, all) -> all - mw);
                    if (ledgers.unit(order.unit()).isPresent()) {
                        instructions.unapplied(name).merge(step, mw, Double::sum);
                    }
                }
            }
        }
        sold.forEach((place, mw) -> verdict.expect(
                where, "P1", place, "the activation", decision.activations.getOrDefault(place, 0.0), mw));
    }

    /** C1 and P4. */
    private void zoneBalances() {
        var surplus = new TreeMap<Place, Double>();
        for (Decision.Accepted accepted : decision.accepted) {
            Order order = accepted.order();
            withinRange(accepted);
            double sold = order.sells() ? accepted.mw() : -accepted.mw();
            for (int step : steps(order)) {
                surplus.merge(new Place(order.zone(), step), sold, Double::sum);
                if (!movesUnit(order)) {
                    ledgers.zone(order.zone()).shift(gate.deliveryStart(grid, step), -sold, grid);
                }
            }
        }
        var exports = new HashMap<Place, Double>();
        var borders = new HashSet<Place>();
        var zones = new HashSet<Place>();
        for (int step = from; step < to; step++) {
            for (Border border : settings.borders()) {
                var place = new Place(border.name(), step);
                double flow = flow(place);
                borders.add(place);
                exports.merge(new Place(border.from(), step), flow, Double::sum);
                exports.merge(new Place(border.to(), step), -flow, Double::sum);
            }
            for (String zone : inDomain(step) ? settings.zones() : List.<String>of()) {
                var place = new Place(DomainRow.netPositionOf(zone), step);
                borders.add(place);
                exports.merge(new Place(zone, step), decision.flows.getOrDefault(place, 0.0), Double::sum);
                ledgers.border(place.name()).shift(step, decision.flows.getOrDefault(place, 0.0));
            }
            for (String zone : settings.zones()) {
                var place = new Place(zone, step);
                double exported = exports.getOrDefault(place, 0.0);
                zones.add(place);
                verdict.count("zone balances");
                verdict.expect(where, "C1", place, "sales less purchases", surplus.getOrDefault(place, 0.0), exported);
                ledgers.zone(zone).shift(gate.deliveryStart(grid, step), exported, grid);
            }
        }
        strays("C1", surplus.keySet(), zones);
        strays("P4", decision.flows.keySet(), borders);
    }

    /** G4: says whether a step has a domain, and checks the auction's net positions against it. */
    private boolean inDomain(int step) {
        List<DomainRow> rows =
                ledgers.lines.domainRows(settings, step, zone -> ledgers.flow(DomainRow.netPositionOf(zone), step));
        ToDoubleFunction<String> traded =
                zone -> decision.flows.getOrDefault(new Place(DomainRow.netPositionOf(zone), step), 0.0);
        for (DomainRow row : rows) {
            double used = row.factors().entrySet().stream()
                    .mapToDouble(factor -> factor.getValue() * traded.applyAsDouble(factor.getKey()))
                    .sum();
            verdict.count("domain rows");
            if (used > row.marginMw() + 2 * Verdict.SLACK) {
                verdict.find(
                        where,
                        "G4",
                        new Place(row.name(), step),
                        Amounts.text(used) + " MW are used of a margin of " + Amounts.text(row.marginMw()));
            }
        }
        if (!rows.isEmpty()) {
            verdict.expect(
                    where,
                    "G4",
                    new Place("the domain", step),
                    "the sum of the net positions",
                    settings.zones().stream().mapToDouble(traded).sum(),
                    0);
        }
        return !rows.isEmpty();
    }

    private void withinRange(Decision.Accepted accepted) {
        Order order = accepted.order();
        var place = new Place(order.id(), grid.floor(order.start()));
        double allowed = order.status() == Order.Status.WITHDRAWN
                ? 0
                : Math.max(order.minMw(), Math.min(order.maxMw(), accepted.mw()));
        verdict.expect(where, "C1", place, "the accepted volume", accepted.mw(), allowed);
    }

    private double flow(Place place) {
        double flow = decision.flows.getOrDefault(place, 0.0);
        NetworkLedger border = ledgers.border(place.name());
        Capacity left = border.capacity(place.name(), grid, place.step());
        verdict.count("border flows");
        if (flow < left.minFlow() - Verdict.SLACK || flow > left.maxFlow() + Verdict.SLACK) {
            verdict.find(
                    where,
                    "P4",
                    place,
                    "a flow of " + Amounts.text(flow) + " MW is outside the capacity left, "
                            + Amounts.text(left.minFlow()) + " to " + Amounts.text(left.maxFlow()));
        }
        border.shift(gate.deliveryStart(grid, place.step()), flow, grid);
        return flow;
    }

    /** D1-D7. */
    private void deliver(Map<Place, Double> moves) {
        var byUnit = new TreeMap<String, Map<Integer, Double>>();
        moves.forEach((place, mw) -> {
            if (Amounts.power(mw) == 0) {
                return;
            }
            verdict.count("activations");
            if (ledgers.unit(place.name()).isEmpty()) {
                verdict.find(where, "P1", place, "no such unit is known at this gate");
            } else if (place.step() < from || place.step() >= settings.activationEnd(gate)) {
                verdict.find(where, "P1", place, "the activation lies outside the frame");
            } else {
                byUnit.computeIfAbsent(place.name(), name -> new TreeMap<>()).put(place.step(), mw);
            }
        });
        byUnit.forEach((name, steps) -> {
            UnitLedger ledger = ledgers.unit(name).orElseThrow();
            UnitState state = ledger.stateAt(gate, settings, Profile.NONE);
            Deliverability.check(state, gate, steps)
                    .forEach(breach -> verdict.find(where + ", " + name, breach.toString()));
            steps.forEach((step, mw) -> ledger.activate(
                    new Activation(
                            gate.process(),
                            gate.frameStart(),
                            name,
                            state.unit().zone(),
                            gate.deliveryStart(grid, step),
                            grid.end(step),
                            mw,
                            0,
                            ""),
                    settings));
        });
    }

    private int[] steps(Order order) {
        return Decision.steps(grid, order.start(), order.end());
    }

    private void strays(String rule, Set<Place> published, Set<Place> expected) {
        published.stream()
                .filter(place -> !expected.contains(place))
                .forEach(place -> verdict.find(where, rule, place, "this gate has no such subject or step"));
    }
}
