package org.ballast.bm.mechanism;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ballast.model.decision.MechanismResult;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.need.Imbalance;
import org.ballast.model.need.Need;
import org.ballast.model.need.Prospect;
import org.ballast.model.position.UnitLedger;
import org.ballast.model.series.Profile;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitBuilder;
import org.ballast.model.unit.UnitState;
import org.ballast.model.unit.UnitType;

/** One run of the mechanism, written in steps: step 0 is the first of the frame. */
final class Case {
    static final Instant START = Instant.parse("2030-01-07T10:00:00Z");
    static final Duration LIMIT = Duration.ofMinutes(5);

    private static final int EDGE = 600;

    final Settings settings;
    final Gate gate;
    final double[] needs;
    final int first;

    /** The needs after the frame, one for each step of {@code bm.look_ahead}. */
    double[] later = {};

    private final List<UnitLedger> ledgers = new ArrayList<>();

    /** The results are due when the frame begins. */
    Case(double[] needs, String... assignments) {
        this.settings = Settings.of("rules=atlas", "areas.north=", "processes=[bm]", "bm.gap=0")
                .with(List.of(assignments));
        this.needs = needs;
        first = settings.grid().floor(START);
        gate = new Gate(Gate.Kind.MECHANISM, BalancingProcess.BM, START, START, START, time(needs.length), START);
    }

    static double[] mw(double... values) {
        return values;
    }

    static Duration minutes(long count) {
        return Duration.ofMinutes(count);
    }

    static UnitBuilder unit(String name, UnitType type, double min, double max, double cost) {
        return Unit.builder(name, type, "north").minPower(min).maxPower(max).variableCost(cost);
    }

    static UnitBuilder thermal(String name, double min, double max, double cost) {
        return unit(name, UnitType.THERMAL, min, max, cost);
    }

    Instant time(int step) {
        return settings.grid().start(first + step);
    }

    /** Adds a unit with a flat plan. */
    Case add(UnitBuilder unit, double plan) {
        return add(unit, 0, mw(plan));
    }

    Case add(UnitBuilder unit, int from, double[] plan) {
        var ledger = new UnitLedger();
        ledger.define(unit.build(), settings);
        ledgers.add(ledger);
        return plan.length == 0 ? this : with(Series.PLAN, from, plan);
    }

    Case with(Series series, double value) {
        return with(series, 0, mw(value));
    }

    /** Declares a series of the last unit from a step on. It is flat before its first value and after its last. */
    Case with(Series series, int from, double[] values) {
        var segments = new ArrayList<Segment>();
        for (int i = 0; i < values.length; i++) {
            segments.add(new Segment(
                    time(i == 0 ? -EDGE : from + i), time(i == values.length - 1 ? EDGE : from + i + 1), values[i]));
        }
        return declare(series, segments);
    }

    /** The last unit's stored energy when the frame begins; from there it follows the position. */
    Case storing(double mwh) {
        return declare(Series.STORED_ENERGY, List.of(new Segment(time(-1), time(0), mwh)));
    }

    private Case declare(Series series, List<Segment> segments) {
        UnitLedger ledger = ledgers.get(ledgers.size() - 1);
        ledger.update(
                new Update(ledger.unit().orElseThrow().name(), series, time(-EDGE), 0, segments),
                time(-EDGE),
                settings);
        return this;
    }

    List<UnitState> states() {
        return states(gate);
    }

    List<UnitState> states(Gate at) {
        return ledgers.stream()
                .map(ledger -> ledger.stateAt(at, settings, Profile.NONE))
                .toList();
    }

    Imbalance imbalance() {
        return new Imbalance(
                gate,
                "north",
                IntStream.range(0, needs.length)
                        .mapToObj(i -> new Need(time(i), needs[i], needs[i], 0))
                        .toList(),
                IntStream.range(0, later.length)
                        .mapToObj(i -> Prospect.alone(time(needs.length + i), later[i]))
                        .toList());
    }

    /** A run that is followed by another on each step, and looks at these later needs. */
    static Case lookingAhead(double need, double[] later, String... assignments) {
        var all = new ArrayList<>(List.of(
                "rules=operator", "bm.every=PT15M", "bm.frame=PT15M", "bm.look_ahead=PT" + 15 * later.length + "M"));
        all.addAll(List.of(assignments));
        var given = new Case(mw(need), all.toArray(String[]::new));
        given.later = later;
        return given;
    }

    MechanismResult solve() {
        return Mechanism.solve(imbalance(), states(), settings, LIMIT, null);
    }

    Mechanism.Scored solveBy(Mechanism.Method method) {
        return Mechanism.solveBy(method, imbalance(), states(), settings, LIMIT);
    }

    /** Applies a result, and solves a later frame of the same length. */
    MechanismResult solveAfter(MechanismResult earlier, int from, double... laterNeeds) {
        Gate later = after(earlier, from, laterNeeds.length);
        List<Need> seen = IntStream.range(0, laterNeeds.length)
                .mapToObj(i -> new Need(time(from + i), laterNeeds[i], laterNeeds[i], 0))
                .toList();
        return Mechanism.solve(new Imbalance(later, "north", seen), states(later), settings, LIMIT, null);
    }

    /** Applies a result, and gives the gate of a later frame. */
    Gate after(MechanismResult earlier, int from, int steps) {
        for (UnitLedger ledger : ledgers) {
            earlier.activations().stream()
                    .filter(activation ->
                            activation.unit().equals(ledger.unit().orElseThrow().name()))
                    .forEach(activation -> ledger.activate(activation, settings));
        }
        Instant start = time(from);
        return new Gate(Gate.Kind.MECHANISM, BalancingProcess.BM, start, start, start, time(from + steps), start);
    }

    SortedMap<Integer, Double> moves(MechanismResult result, String unit) {
        var moves = new TreeMap<Integer, Double>();
        result.activations().stream()
                .filter(activation -> activation.unit().equals(unit))
                .forEach(activation -> moves.put(settings.grid().floor(activation.start()), activation.mw()));
        return moves;
    }

    /** A unit's moves from step 0 to its last one. */
    double[] path(MechanismResult result, String unit) {
        SortedMap<Integer, Double> moves = moves(result, unit);
        return IntStream.range(first, moves.isEmpty() ? first : moves.lastKey() + 1)
                .mapToDouble(step -> moves.getOrDefault(step, 0.0))
                .toArray();
    }
}
