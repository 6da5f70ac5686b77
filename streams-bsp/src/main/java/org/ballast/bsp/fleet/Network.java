package org.ballast.bsp.fleet;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Capacity;
import org.ballast.model.decision.Cut;
import org.ballast.model.decision.StepValue;
import org.ballast.model.gate.Gate;
import org.ballast.model.journal.Event;
import org.ballast.model.need.AreaShare;
import org.ballast.model.position.NetworkLedger;
import org.ballast.model.series.Profile;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Area;
import org.ballast.model.settings.Border;
import org.ballast.model.settings.Settings;
import org.ballast.model.settlement.StepFact;
import org.ballast.model.time.Grid;

/** Zones and borders (P4). Every partition keeps them, since its units need their zone's price. */
final class Network {

    private final Saved.Store store;
    private final SortedMap<String, NetworkLedger> zones = new TreeMap<>();
    private final SortedMap<String, NetworkLedger> borders = new TreeMap<>();

    /** By border, the first step whose flow or capacity may have changed since it was checked. */
    private final Map<String, Integer> unchecked = new HashMap<>();

    /** @param meanMw how much it changes the mean flow of its step */
    record FlowCut(Cut cut, Border border, double meanMw) {}

    Network(Saved.Store store) {
        this.store = store;
    }

    void restore(Saved.NetworkLayer saved) {
        saved.layer().forEach(ledger(saved.kind(), saved.name())::shift);
        ledger(saved.kind(), saved.name()).late().putAll(saved.late());
        if (saved.kind() == Series.Subject.BORDER) {
            unchecked.put(saved.name(), Integer.MIN_VALUE);
        }
    }

    NetworkLedger ledger(Series.Subject kind, String name) {
        return (kind == Series.Subject.ZONE ? zones : borders).computeIfAbsent(name, unused -> new NetworkLedger());
    }

    void update(Update update, Instant arrival, Grid grid) {
        NetworkLedger ledger = ledger(update.series().subject(), update.subject());
        ledger.update(update, arrival);
        Saved.series(store, update.subject(), ledger.timelines());
        if (update.series().subject() == Series.Subject.BORDER) {
            unchecked.merge(update.subject(), grid.floor(update.start()), Math::min);
        }
    }

    /** R3: cuts each flow to its border's capacity, and moves both zones' balances with it. */
    List<FlowCut> recheck(Gate gate, Settings settings) {
        Grid grid = settings.grid();
        var cuts = new ArrayList<FlowCut>();
        for (Border border : settings.borders()) {
            int first = Math.max(
                    unchecked.getOrDefault(border.name(), Integer.MAX_VALUE), settings.firstRestatable(gate.time()));
            NetworkLedger ledger = ledger(Series.Subject.BORDER, border.name());
            var flows = new ArrayList<StepValue>();
            var shifts = new ArrayList<StepValue>();
            ledger.layer().tailMap(first).forEach((step, flow) -> {
                double allowed = ledger.flowAllowed(grid, step);
                double change = Amounts.power(allowed - flow);
                if (change != 0) {
                    Instant start = grid.start(step);
                    SortedMap<Instant, Double> parts = ledger.takingBack(grid, step, change);
                    var cut = new Cut(
                            gate.time(),
                            border.name(),
                            start,
                            "",
                            flow,
                            allowed,
                            "R3",
                            "its capacity from "
                                    + (flow > 0
                                            ? border.from() + " to " + border.to()
                                            : border.to() + " to " + border.from())
                                    + " is now " + Amounts.text(Math.abs(allowed)) + " MW",
                            allowed,
                            gate.id());
                    cuts.add(new FlowCut(
                            cut,
                            border,
                            Amounts.power(parts.entrySet().stream()
                                    .mapToDouble(part -> part.getValue() * grid.shareFrom(part.getKey()))
                                    .sum())));
                    parts.forEach((from, mw) -> {
                        flows.add(new StepValue(border.name(), from, mw));
                        shifts.add(new StepValue(border.from(), from, mw));
                        shifts.add(new StepValue(border.to(), from, -mw));
                    });
                }
            });
            exchange(new Event.Exchanged(flows, shifts), grid);
        }
        unchecked.clear();
        return cuts;
    }

    /** V3, V4: a zone's figures on one step. */
    StepFact figures(String zone, int step, Grid grid) {
        NetworkLedger ledger = ledger(Series.Subject.ZONE, zone);
        return new StepFact.Zone(
                grid.start(step),
                zone,
                ledger.meanBalance(grid, step),
                ledger.dayAheadPrices(grid, step, step + 1).at(step));
    }

    void exchange(Event.Exchanged exchanged, Grid grid) {
        exchanged.flows().forEach(flow -> unchecked.merge(flow.subject(), grid.floor(flow.start()), Math::min));
        shift(Series.Subject.BORDER, exchanged.flows(), grid);
        shift(Series.Subject.ZONE, exchanged.balanceShifts(), grid);
    }

    private void shift(Series.Subject kind, List<StepValue> shifts, Grid grid) {
        shifts.forEach(shift -> ledger(kind, shift.subject()).shift(shift.start(), shift.value(), grid));
        shifts.stream().map(StepValue::subject).distinct().forEach(name -> save(kind, name));
    }

    /** What each zone's stores fall back on (L5), over a gate's frame and the mechanism's horizon and tail. */
    SortedMap<String, Profile> dayAheadPrices(Gate gate, Settings settings) {
        Grid grid = settings.grid();
        int to = settings.activationEnd(gate);
        var prices = new TreeMap<String, Profile>();
        settings.zones()
                .forEach(zone -> prices.put(
                        zone,
                        ledger(Series.Subject.ZONE, zone).storedEnergyPrices(settings, grid.floor(gate.start()), to)));
        return prices;
    }

    /** An area's exports less its imports, as instructed. */
    long balanceKw(Area area, Grid grid, int step) {
        return sumKw(area, zone -> zone.balance(grid, step));
    }

    /** T1: their mean over the step. */
    long meanBalanceKw(Area area, Grid grid, int step) {
        return sumKw(area, zone -> zone.meanBalance(grid, step));
    }

    private long sumKw(Area area, ToDoubleFunction<NetworkLedger> mw) {
        return area.zones().stream()
                .mapToLong(zone -> Amounts.kilowatts(mw.applyAsDouble(ledger(Series.Subject.ZONE, zone))))
                .sum();
    }

    /** @param laterUntil L3: the step after the last on which every border is wanted */
    AreaShare.Facts facts(Area area, Settings settings, int from, int to, int laterUntil) {
        Grid grid = settings.grid();
        Profile prices = ledger(Series.Subject.ZONE, area.zones().get(0)).dayAheadPrices(grid, from, to);
        return new AreaShare.Facts(
                settings,
                IntStream.range(from, to).mapToObj(prices::at).toList(),
                capacities(
                        settings.borders().stream()
                                .filter(border -> area.zones().contains(border.from())),
                        grid,
                        from,
                        to),
                capacities(settings.borders().stream(), grid, to, laterUntil));
    }

    private List<Capacity> capacities(Stream<Border> wanted, Grid grid, int from, int to) {
        return wanted.flatMap(border -> IntStream.range(from, to)
                        .mapToObj(step ->
                                ledger(Series.Subject.BORDER, border.name()).capacity(border.name(), grid, step)))
                .toList();
    }

    void forget(Instant now, Settings settings) {
        Grid grid = settings.grid();
        Instant kept =
                Collections.min(List.of(now.minus(Duration.ofDays(1)), grid.start(settings.firstRestatable(now))));
        Map.of(Series.Subject.ZONE, zones, Series.Subject.BORDER, borders)
                .forEach((kind, ledgers) -> ledgers.forEach((name, ledger) -> {
                    ledger.forget(kept, grid);
                    save(kind, name);
                }));
    }

    private void save(Series.Subject kind, String name) {
        NetworkLedger ledger = ledger(kind, name);
        store.put("network/" + kind + "/" + name, new Saved.NetworkLayer(kind, name, ledger.layer(), ledger.late()));
        Saved.series(store, name, ledger.timelines());
    }
}
