package org.ballast.feeds.study;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ballast.model.grid.GridAssembly;
import org.ballast.model.grid.GridPart;
import org.ballast.model.input.Input;
import org.ballast.model.position.GridLedger;
import org.ballast.model.position.NetworkLedger;
import org.ballast.model.position.UnitLedger;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Area;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitState;

/** What a scenario's inputs and a run's decisions have made known so far. */
final class Ledgers {
    /** A period's last report closes within this long of its end. */
    private static final Duration LAST_REPORT = Duration.ofHours(1);

    private final Settings settings;
    private final boolean settled;
    private final Deque<Input> waiting;
    private final SortedMap<String, UnitLedger> units = new TreeMap<>();

    /** The units that declare a level, as they would stand with no activation and no cut. */
    private final Map<String, UnitLedger> plansAlone = new HashMap<>();

    private final Map<String, NetworkLedger> zones = new HashMap<>();
    private final Map<String, NetworkLedger> borders = new HashMap<>();
    final GridLedger lines = new GridLedger();
    final GridAssembly grid = new GridAssembly();

    /** @param settled whether the run cut and settled, which release 0.1.0 did not */
    Ledgers(Settings settings, List<Input> inputs, boolean settled) {
        this.settings = settings;
        this.settled = settled;
        this.waiting = inputs.stream().filter(this::bearsOnThePeriod).collect(Collectors.toCollection(ArrayDeque::new));
        for (Input input : waiting) {
            if (input instanceof Update update && update.series() == Series.STORED_ENERGY) {
                plansAlone.putIfAbsent(update.subject(), new UnitLedger());
            }
        }
    }

    /** V5: after the last report, only what can restate a step still counts. */
    private boolean bearsOnThePeriod(Input input) {
        Instant end = requireNonNull(settings.to());
        return input.issuedAt().isBefore(end.plus(LAST_REPORT))
                || (settled
                        && input instanceof Update update
                        && update.series().bearsOnSettlement()
                        && update.start().isBefore(end)
                        && !update.issuedAt()
                                .isAfter(end.plus(settings.settlement().window())));
    }

    boolean settled() {
        return settled;
    }

    /**
     * S2: takes in what was issued up to and including this time.
     *
     * @param after told of each update of a unit, once it is applied
     */
    void advanceTo(Instant time, Consumer<Update> after) {
        while (!waiting.isEmpty() && !waiting.getFirst().issuedAt().isAfter(time)) {
            Input input = waiting.removeFirst();
            if (input instanceof Unit unit) {
                int firstOpen = settled ? settings.grid().ceil(unit.issuedAt()) - 1 : Integer.MIN_VALUE;
                ledgers(unit.name()).forEach(ledger -> ledger.define(unit, settings, firstOpen));
            } else if (input instanceof GridPart part) {
                grid.add(part);
            } else if (input instanceof Update update) {
                take(update, after);
            }
        }
    }

    private void take(Update update, Consumer<Update> after) {
        Instant arrival = update.issuedAt();
        switch (update.series().subject()) {
            case UNIT -> {
                if (update.series() != Series.METERED || unit(update.subject()).isPresent()) {
                    ledgers(update.subject()).forEach(ledger -> ledger.update(update, arrival, settings));
                    after.accept(update);
                }
            }
            case ZONE -> zone(update.subject()).update(withinTheWindow(update), arrival);
            case LINE, DOMAIN -> lines.update(update, update.issuedAt());
            case BORDER -> border(update.subject()).update(withinTheWindow(update), arrival);
        }
    }

    /** V5: the part of an update that can still restate. */
    private Update withinTheWindow(Update update) {
        Instant earliest = settings.grid().start(settings.firstRestatable(update.issuedAt()));
        List<Segment> segments = update.segments().stream()
                .filter(segment -> segment.end().isAfter(earliest))
                .map(segment -> segment.from(earliest))
                .toList();
        return new Update(update.subject(), update.series(), update.issuedAt(), update.revision(), segments);
    }

    private Stream<UnitLedger> ledgers(String name) {
        return Stream.concat(
                Stream.of(units.computeIfAbsent(name, unused -> new UnitLedger())), plansAlone(name).stream());
    }

    Optional<UnitLedger> unit(String name) {
        return Optional.ofNullable(units.get(name))
                .filter(ledger -> ledger.unit().isPresent());
    }

    /** A store's ledger without activations and cuts; empty if it never declares a level. */
    Optional<UnitLedger> plansAlone(String name) {
        return Optional.ofNullable(plansAlone.get(name));
    }

    /** The ledgers of all defined units, by name. */
    List<UnitLedger> defined() {
        return units.values().stream()
                .filter(ledger -> ledger.unit().isPresent())
                .toList();
    }

    /** The states of all defined units on the steps [from, to), by name. */
    List<UnitState> states(int from, int to) {
        return defined().stream()
                .map(ledger -> ledger.covering(settings, from, to))
                .toList();
    }

    NetworkLedger zone(String name) {
        return zones.computeIfAbsent(name, unused -> new NetworkLedger());
    }

    NetworkLedger border(String name) {
        return borders.computeIfAbsent(name, unused -> new NetworkLedger());
    }

    /** P4: the net flow that auctions and cuts have left on a border. */
    double flow(String border, int step) {
        return border(border).layer().getOrDefault(step, 0.0);
    }

    /** R3: as much of that flow as the border's declared range holds. */
    double flowWithinRange(String border, int step) {
        ToDoubleFunction<Series> limit =
                series -> border(border).timelines().of(series).averages(settings.grid(), step, step + 1, gap -> 0)[0];
        return Math.min(
                limit.applyAsDouble(Series.MAX_FLOW),
                Math.max(limit.applyAsDouble(Series.MIN_FLOW), flow(border, step)));
    }

    /** T1: an area's exports less its imports. */
    double balance(Area area, int step) {
        return area.zones().stream()
                .mapToDouble(zone -> zone(zone).meanBalance(settings.grid(), step))
                .sum();
    }

    /** Dropping old steps changes what a late update does to stored energy, so it is done as in the pipeline. */
    void forget(Instant now) {
        units.values().forEach(ledger -> ledger.forget(now, settings));
        plansAlone.values().forEach(ledger -> ledger.forget(now, settings));
    }
}
