package org.ballast.bsp.fleet;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Capacity;
import org.ballast.model.decision.StepValue;
import org.ballast.model.gate.Gate;
import org.ballast.model.journal.Event;
import org.ballast.model.need.AreaShare;
import org.ballast.model.position.NetworkLedger;
import org.ballast.model.series.Profile;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Area;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Grid;

/** Zones and borders (P4). Every partition keeps them, since its units need their zone's price. */
final class Network {
    private static final Duration KEPT = Duration.ofDays(1);

    private final Saved.Store store;
    private final SortedMap<String, NetworkLedger> zones = new TreeMap<>();
    private final SortedMap<String, NetworkLedger> borders = new TreeMap<>();

    Network(Saved.Store store) {
        this.store = store;
    }

    void restore(Saved.NetworkLayer saved) {
        saved.layer().forEach(ledger(saved.kind(), saved.name())::shift);
    }

    NetworkLedger ledger(Series.Subject kind, String name) {
        return (kind == Series.Subject.ZONE ? zones : borders).computeIfAbsent(name, unused -> new NetworkLedger());
    }

    void update(Update update, Instant arrival) {
        NetworkLedger ledger = ledger(update.series().subject(), update.subject());
        ledger.update(update, arrival);
        Saved.series(store, update.subject(), ledger.timelines());
    }

    void exchange(Event.Exchanged exchanged, Grid grid) {
        shift(Series.Subject.BORDER, exchanged.flows(), grid);
        shift(Series.Subject.ZONE, exchanged.balanceShifts(), grid);
    }

    private void shift(Series.Subject kind, List<StepValue> shifts, Grid grid) {
        shifts.forEach(shift -> ledger(kind, shift.subject()).shift(grid.floor(shift.start()), shift.value()));
        shifts.stream().map(StepValue::subject).distinct().forEach(name -> save(kind, name));
    }

    /** Each zone's prices over a gate's frame and the mechanism's tail. */
    SortedMap<String, Profile> dayAheadPrices(Gate gate, Settings settings) {
        Grid grid = settings.grid();
        int to = grid.ceil(
                gate.kind() == Gate.Kind.MECHANISM
                        ? gate.end().plus(settings.mechanism().tail())
                        : gate.end());
        var prices = new TreeMap<String, Profile>();
        settings.zones()
                .forEach(zone -> prices.put(
                        zone, ledger(Series.Subject.ZONE, zone).dayAheadPrices(grid, grid.floor(gate.start()), to)));
        return prices;
    }

    /** T1: an area's exports less its imports. */
    long balanceKw(Area area, Grid grid, int step) {
        return area.zones().stream()
                .mapToLong(zone ->
                        Amounts.kilowatts(ledger(Series.Subject.ZONE, zone).balance(grid, step)))
                .sum();
    }

    AreaShare.Facts facts(Area area, Settings settings, int from, int to) {
        Grid grid = settings.grid();
        Profile prices = ledger(Series.Subject.ZONE, area.zones().get(0)).dayAheadPrices(grid, from, to);
        List<Capacity> capacities = settings.borders().stream()
                .filter(border -> area.zones().contains(border.from()))
                .flatMap(border -> IntStream.range(from, to)
                        .mapToObj(step ->
                                ledger(Series.Subject.BORDER, border.name()).capacity(border.name(), grid, step)))
                .toList();
        return new AreaShare.Facts(
                settings, IntStream.range(from, to).mapToObj(prices::at).toList(), capacities);
    }

    void forget(Instant now, Grid grid) {
        Map.of(Series.Subject.ZONE, zones, Series.Subject.BORDER, borders)
                .forEach((kind, ledgers) -> ledgers.forEach((name, ledger) -> {
                    ledger.forget(now.minus(KEPT), grid);
                    save(kind, name);
                }));
    }

    private void save(Series.Subject kind, String name) {
        NetworkLedger ledger = ledger(kind, name);
        store.put("network/" + kind + "/" + name, new Saved.NetworkLayer(kind, name, ledger.layer()));
        Saved.series(store, name, ledger.timelines());
    }
}
