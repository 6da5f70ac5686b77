package org.ballast.feeds.elexon;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ballast.feeds.intake.Spans;
import org.ballast.model.amount.Amounts;
import org.ballast.model.input.Input;
import org.ballast.model.position.UnitLedger;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Grid;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitState;
import org.ballast.model.unit.UnitType;

/**
 * The balance that leaves a zone a given need. It follows the sum of the units' bases as each notification changes it,
 * so every decision sees that same need, whatever it knows by then.
 */
final class NotifiedBalance {
    private final Settings settings;
    private final Grid grid;
    private final int from;
    private final int to;
    private final boolean withLimits;

    /** By issue time and then by step, in kW. */
    private final SortedMap<Instant, SortedMap<Integer, Long>> changes =
            new TreeMap<>(Map.of(Input.OUTSET, new TreeMap<>()));

    /** @param withLimits whether bases are clipped to their limits; if not, what a limit cuts becomes a need */
    NotifiedBalance(Settings settings, int from, int to, boolean withLimits) {
        this.settings = settings;
        this.grid = settings.grid();
        this.from = from;
        this.to = to;
        this.withLimits = withLimits;
    }

    List<Update> updates(String zone, List<Input> inputs, IntToDoubleFunction needMw) {
        IntStream.range(from, to).forEach(step -> change(Input.OUTSET, step, 0));
        Map<String, List<Update>> byUnit = inputs.stream()
                .flatMap(input -> input instanceof Update update ? Stream.of(update) : Stream.empty())
                .filter(update -> update.series() == Series.PLAN
                        || (withLimits
                                && List.of(Series.FORECAST, Series.MIN_POWER, Series.MAX_POWER)
                                        .contains(update.series())))
                .collect(Collectors.groupingBy(Update::subject));
        for (Input input : inputs) {
            if (input instanceof Unit unit) {
                follow(unit, byUnit.getOrDefault(unit.name(), List.of()));
            }
        }
        long[] kilowatts = new long[to - from];
        var updates = new ArrayList<Update>();
        changes.forEach((issuedAt, steps) -> {
            var segments = new ArrayList<Segment>();
            steps.forEach((step, change) -> {
                kilowatts[step - from] += change;
                double balance = Amounts.power(Amounts.megawatts(kilowatts[step - from]) + needMw.applyAsDouble(step));
                Spans.append(segments, new Segment(grid.start(step), grid.end(step), balance));
            });
            updates.add(new Update(zone, Series.BALANCE, issuedAt, 0, segments));
        });
        return updates;
    }

    private void follow(Unit unit, List<Update> updates) {
        var ledger = new UnitLedger();
        ledger.define(
                withLimits
                        ? unit
                        : Unit.builder(unit.name(), UnitType.NON_DISPATCHABLE, unit.zone())
                                .build(),
                settings);
        long[] counted = new long[to - from];
        SortedMap<Instant, List<Update>> byIssue =
                updates.stream().collect(Collectors.groupingBy(Update::issuedAt, TreeMap::new, Collectors.toList()));
        byIssue.forEach((issuedAt, arriving) -> {
            arriving.forEach(update -> ledger.update(update, issuedAt, settings));
            // No decision is left for a step that is over. A plan also stands in for the steps that have none (S5).
            int first = issuedAt.equals(Input.OUTSET) ? from : Math.max(from, grid.floor(issuedAt));
            int last = arriving.stream()
                    .flatMapToInt(update -> update.segments().stream()
                            .mapToInt(segment ->
                                    update.series() == Series.PLAN ? to : Math.min(to, grid.ceil(segment.end()))))
                    .max()
                    .orElse(first);
            if (first < last) {
                UnitState state = ledger.covering(settings, first, last);
                for (int step = first; step < last; step++) {
                    long base = Amounts.kilowatts(state.base(step));
                    if (base != counted[step - from]) {
                        change(issuedAt, step, base - counted[step - from]);
                        counted[step - from] = base;
                    }
                }
            }
        });
    }

    private void change(Instant issuedAt, int step, long kilowatts) {
        changes.computeIfAbsent(issuedAt, time -> new TreeMap<>()).merge(step, kilowatts, Long::sum);
    }
}
