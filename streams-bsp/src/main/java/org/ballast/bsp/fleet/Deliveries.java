package org.ballast.bsp.fleet;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.ballast.model.admission.Limits;
import org.ballast.model.amount.Amounts;
import org.ballast.model.input.Input;
import org.ballast.model.journal.Batches;
import org.ballast.model.position.Commitment;
import org.ballast.model.position.Outturn;
import org.ballast.model.position.UnitLedger;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.model.settlement.StepFact;
import org.ballast.model.time.Grid;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitState;
import org.ballast.model.unit.WaterValues;

/**
 * V1, V3, V5: tells settlement how a partition's units ended each step. When late input changes a step that has ended,
 * it tells the difference at once, so that nothing has to be kept of what it told before.
 */
final class Deliveries {
    /** Facts are weighed in characters, of up to three bytes each; this stands for the fields that are not text. */
    private static final int OVERHEAD = 60;

    private static final String SETTLING = "working out what it delivered";
    private static final Outturn UNKNOWN = new Outturn(0, 0, 0);

    private record Group(String zone, String portfolio) {}

    private final Saved.Store store;
    private final Units units;
    /** By unit, and by the first step that had not ended when they were replaced. */
    private final SortedMap<String, NavigableMap<Integer, Optional<Unit>>> earlier = new TreeMap<>();

    Deliveries(Saved.Store store, Units units) {
        this.store = store;
        this.units = units;
    }

    void restore(Saved.EarlierDefinition saved) {
        earlier.computeIfAbsent(saved.name(), unused -> new TreeMap<>())
                .put(saved.untilStep(), Optional.ofNullable(saved.unit()));
    }

    /** The sums of every portfolio, and each activated unit, on a step that has just ended. */
    List<StepFact> end(int step, Settings settings) {
        var facts = new ArrayList<StepFact>();
        var sums = new LinkedHashMap<Group, long[]>();
        for (Units.Member member : units.members(settings)) {
            UnitLedger ledger = member.ledger();
            Outturn outturn = units.aside
                    .attempt(
                            member.unit().name(),
                            SETTLING,
                            () -> ledger.outturn(ledger.covering(settings, step, step + 1), step))
                    .orElse(UNKNOWN);
            long[] kilowatts = sums.computeIfAbsent(
                    new Group(member.unit().zone(), member.unit().portfolio()), unused -> new long[2]);
            kilowatts[0] += Amounts.kilowatts(outturn.plan());
            kilowatts[1] += Amounts.kilowatts(outturn.actual());
            delivery(member.unit(), ledger, outturn, step, settings).ifPresent(facts::add);
        }
        sums.forEach((group, kilowatts) -> facts.add(new StepFact.Power(
                settings.grid().start(step), group.zone, group.portfolio, kilowatts[0], kilowatts[1])));
        return facts;
    }

    private static Optional<StepFact> delivery(
            Unit unit, UnitLedger ledger, Outturn outturn, int step, Settings settings) {
        List<Commitment> commitments = ledger.entries().at(step).commitments();
        return commitments.isEmpty()
                ? Optional.empty()
                : Optional.of(new StepFact.Delivery(
                        settings.grid().start(step),
                        unit.name(),
                        unit.zone(),
                        unit.portfolio(),
                        outturn.reference(),
                        outturn.actual(),
                        commitments));
    }

    /** Applies an update, and returns what it changes on the steps before {@code endedTo}. */
    List<StepFact> restate(Update update, Instant arrival, int endedTo, Settings settings, Runnable apply) {
        UnitLedger ledger = units.ledger(update.subject());
        Grid grid = settings.grid();
        int from = settings.firstRestatable(arrival);
        int to = endedTo;
        // S5: a base also fills the gaps after it and, if it is the first, those before it.
        boolean base = update.series() == Series.PLAN || update.series() == Series.FORECAST;
        if (!base || ledger.timelines().of(update.series()).firstStep(grid) < grid.floor(update.start())) {
            from = Math.max(from, grid.floor(update.start()));
            to = base ? to : Math.min(to, grid.ceil(update.end()));
        }
        SortedMap<Integer, Unit> definitions = update.series().bearsOnSettlement()
                ? definitions(update.subject(), from, to)
                : Collections.emptySortedMap();
        List<Outturn> before = outturns(definitions, settings);
        apply.run();
        List<Outturn> after = outturns(definitions, settings);
        var facts = new ArrayList<StepFact>();
        int i = 0;
        for (var entry : definitions.entrySet()) {
            Outturn was = before.get(i);
            Outturn now = after.get(i++);
            Unit unit = entry.getValue();
            if (!now.equals(was)) {
                facts.add(new StepFact.Power(
                        grid.start(entry.getKey()),
                        unit.zone(),
                        unit.portfolio(),
                        Amounts.kilowatts(now.plan()) - Amounts.kilowatts(was.plan()),
                        Amounts.kilowatts(now.actual()) - Amounts.kilowatts(was.actual())));
                delivery(unit, ledger, now, entry.getKey(), settings).ifPresent(facts::add);
            }
        }
        return facts;
    }

    /** By step, the standing data under which it ended. */
    private SortedMap<Integer, Unit> definitions(String name, int from, int to) {
        var definitions = new TreeMap<Integer, Unit>();
        for (int step = from; step < to; step++) {
            int ended = step;
            var replaced =
                    earlier.getOrDefault(name, Collections.emptyNavigableMap()).higherEntry(step);
            (replaced == null ? units.ledger(name).unit() : replaced.getValue())
                    .ifPresent(unit -> definitions.put(ended, unit));
        }
        return definitions;
    }

    private List<Outturn> outturns(SortedMap<Integer, Unit> definitions, Settings settings) {
        var states = new IdentityHashMap<Unit, UnitState>();
        var outturns = new ArrayList<Outturn>();
        definitions.forEach((step, unit) -> {
            UnitLedger ledger = units.ledger(unit.name());
            outturns.add(units.aside
                    .attempt(
                            unit.name(),
                            SETTLING,
                            () -> ledger.outturn(
                                    states.computeIfAbsent(
                                            unit,
                                            same -> ledger.powerUnder(unit, settings, step, definitions.lastKey() + 1)),
                                    step))
                    .orElse(UNKNOWN));
        });
        return outturns;
    }

    /** To be called before a unit gets new standing data, which restates nothing. */
    void replacing(Unit next, int endedTo) {
        Optional<Unit> last = units.ledger(next.name()).unit().map(Deliveries::essentials);
        if (!last.equals(Optional.of(essentials(next)))
                && !earlier.getOrDefault(next.name(), Collections.emptyNavigableMap())
                        .containsKey(endedTo)) {
            var saved = new Saved.EarlierDefinition(next.name(), endedTo, last.orElse(null));
            restore(saved);
            store.put(key(next.name(), endedTo), saved);
        }
    }

    private static Unit essentials(Unit unit) {
        return unit.toBuilder()
                .issuedAt(Input.OUTSET)
                .waterValues(WaterValues.NONE)
                .build();
    }

    void forget(Instant now, Settings settings) {
        earlier.forEach((name, definitions) -> {
            SortedMap<Integer, Optional<Unit>> past = definitions.headMap(settings.firstRestatable(now));
            past.keySet().forEach(step -> store.put(key(name, step), null));
            past.clear();
        });
        earlier.values().removeIf(Map::isEmpty);
    }

    private static String key(String name, int untilStep) {
        return "earlier/" + untilStep + "/" + name;
    }

    /** Sends facts in records of bounded size. */
    static void tell(List<StepFact> facts, FleetOutputs out) {
        Batches.weighing(
                        facts,
                        fact -> (fact instanceof StepFact.Delivery unit
                                        ? 1 + unit.commitments().size()
                                        : 1)
                                * (OVERHEAD + 4 * Limits.NAME_LENGTH),
                        Limits.RECORD_BYTES / 3)
                .forEach(out::facts);
    }
}
