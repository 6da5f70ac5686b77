package org.ballast.bsp.fleet;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Activation;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.Timetable;
import org.ballast.model.need.AreaShare;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Grid;
import org.ballast.model.unit.UnitState;

/**
 * X1: what a partition remembers of an mFRR auction for as long as its remaining orders may be activated: the units as they bid,
 * and the need that was left. A TSO may leave some need on purpose, so only what appears on top of that is covered directly.
 */
final class DirectWindows {
    private static final Set<Series> POWER =
            EnumSet.of(Series.PLAN, Series.FORECAST, Series.MIN_POWER, Series.MAX_POWER);

    private final Saved.Store store;
    private final int partition;
    private final Units units;
    private final Network network;
    private final NavigableMap<Instant, Saved.DirectWindow> open = new TreeMap<>();
    final HeldStates held;

    DirectWindows(Saved.Store store, int partition, Units units, Network network) {
        this.store = store;
        this.partition = partition;
        this.units = units;
        this.network = network;
        this.held = new HeldStates(store, units, "direct-held/");
    }

    void restore(Saved.DirectWindow saved) {
        open.put(saved.gate().frameStart(), saved);
    }

    /** To be called before anything changes a unit. */
    void hold(String name) {
        open.values().forEach(window -> held.hold(window.gate(), name, window.settings(), window.dayAheadPrices()));
    }

    /** Follows every gate, whether or not its decision is taken here. */
    void pass(Gate gate, Settings settings) {
        boolean ofMfrr = gate.process() == BalancingProcess.MFRR;
        for (Saved.DirectWindow window : List.copyOf(open.values())) {
            Gate frame = window.gate();
            if (!frame.end().isAfter(gate.time())
                    || (ofMfrr
                            && gate.kind() == Gate.Kind.TSO
                            && frame.frameStart().isBefore(gate.frameStart()))) {
                held.drop(frame);
                open.remove(frame.frameStart());
                store.put("direct/" + frame.frameId(), null);
            } else if ((gate.kind() == Gate.Kind.TSO || gate.kind() == Gate.Kind.MECHANISM)
                    && gate.start().isBefore(frame.end())
                    && gate.end().isAfter(frame.start())) {
                enter(Saved.DirectWindow.Phase.DECIDED, window);
            }
        }
        if (ofMfrr
                && gate.kind() == Gate.Kind.BSP
                && settings.activatesDirectly()
                && !open.containsKey(gate.frameStart())) {
            save(opened(gate, settings));
        }
    }

    private Saved.DirectWindow opened(Gate gate, Settings settings) {
        return new Saved.DirectWindow(
                new Gate(
                        Gate.Kind.TRIGGER,
                        gate.process(),
                        gate.time(),
                        gate.frameStart(),
                        gate.start(),
                        gate.end(),
                        gate.execution()),
                settings,
                network.dayAheadPrices(gate, settings),
                Saved.DirectWindow.Phase.BIDDING,
                new TreeMap<>(),
                new TreeSet<>(),
                new TreeMap<>());
    }

    /** That of a trigger or a direct gate. If the auction's gates did not close under these settings, units bid now and no need was left. */
    Saved.DirectWindow of(Gate gate, Settings settings) {
        Gate auction = Timetable.lastMfrrAuction(settings, gate.time());
        Saved.DirectWindow window = open.get(auction.frameStart());
        return window != null && window.gate().end().equals(auction.end()) ? window : opened(auction, settings);
    }

    /** To be called before each entry that is not a decision's release. */
    void measure(Settings settings) {
        for (Saved.DirectWindow window : open.isEmpty() ? List.<Saved.DirectWindow>of() : List.copyOf(open.values())) {
            if (window.phase() == Saved.DirectWindow.Phase.DECIDED) {
                window.sudden().clear();
                window.leftKw().clear();
                window.leftKw().putAll(needsKw(window.gate(), Set.of(), settings));
                enter(Saved.DirectWindow.Phase.MEASURED, window);
            }
        }
    }

    void declared(Update update, Grid grid) {
        for (Saved.DirectWindow window :
                POWER.contains(update.series()) ? open.values() : List.<Saved.DirectWindow>of()) {
            Predicate<Instant> within = time -> !grid.isBoundary(time)
                    && time.isAfter(window.gate().start())
                    && time.isBefore(window.gate().end());
            if (window.phase() == Saved.DirectWindow.Phase.MEASURED
                    && update.segments().stream()
                            .anyMatch(segment -> within.test(segment.start()) || within.test(segment.end()))
                    && window.sudden().add(update.subject())) {
                store(window);
            }
        }
    }

    /** An outside bid is taken on its last step in the frame. */
    void activated(Activation outside) {
        var entry = open.floorEntry(outside.frameStart());
        if (entry != null
                && outside.process() == BalancingProcess.MFRR
                && outside.end().equals(entry.getValue().gate().end())) {
            entry.getValue()
                    .takenMw()
                    .merge(
                            outside.outsideOrder(),
                            Math.abs(outside.mw()),
                            (before, more) -> Amounts.power(before + more));
            store(entry.getValue());
        }
    }

    /** The partition's part of each area's need at a trigger, beside what was left. */
    Map<String, List<AreaShare.Step>> steps(Gate trigger, Settings settings) {
        Saved.DirectWindow window = of(trigger, settings);
        int past = settings.grid().floor(trigger.start())
                - settings.grid().floor(window.gate().start());
        var steps = new HashMap<String, List<AreaShare.Step>>();
        needsKw(trigger, window.sudden(), settings).forEach((area, needs) -> {
            List<Long> left = window.leftKw().getOrDefault(area, List.of());
            steps.put(
                    area,
                    IntStream.range(0, needs.size())
                            .mapToObj(i -> new AreaShare.Step(
                                    needs.get(i), 0, 0, 0, past + i < left.size() ? left.get(past + i) : 0))
                            .toList());
        });
        return steps;
    }

    /** T1 on a gate's steps, with the power that is instructed in place of its mean. */
    private Map<String, List<Long>> needsKw(Gate gate, Set<String> sudden, Settings settings) {
        Grid grid = settings.grid();
        int from = grid.floor(gate.start());
        int to = grid.ceil(gate.end());
        var needs = new HashMap<String, long[]>();
        settings.areas()
                .forEach(area -> needs.put(
                        area.name(),
                        IntStream.range(from, to)
                                .mapToLong(step -> partition == 0 ? network.balanceKw(area, grid, step) : 0)
                                .toArray()));
        for (Units.Member member : units.members(settings)) {
            long[] kw = requireNonNull(needs.get(member.area().name()));
            units.aside.run(member.unit().name(), "working out its positions", () -> {
                UnitState state = member.ledger().covering(settings, from, to);
                for (int step = from; step < to; step++) {
                    kw[step - from] -= Amounts.kilowatts(
                            step == from && sudden.contains(member.unit().name())
                                    ? member.ledger().positionFrom(gate.start(), settings)
                                    : state.position(step));
                }
            });
        }
        return needs.entrySet().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey,
                        entry -> Arrays.stream(entry.getValue()).boxed().toList()));
    }

    private void enter(Saved.DirectWindow.Phase phase, Saved.DirectWindow window) {
        save(new Saved.DirectWindow(
                window.gate(),
                window.settings(),
                window.dayAheadPrices(),
                phase,
                window.leftKw(),
                window.sudden(),
                window.takenMw()));
    }

    private void save(Saved.DirectWindow window) {
        restore(window);
        store(window);
    }

    private void store(Saved.DirectWindow window) {
        store.put("direct/" + window.gate().frameId(), window);
    }
}
