package org.ballast.feeds.study;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.ballast.feeds.study.Decision.Place;
import org.ballast.feeds.study.Instructions.Instruction;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Cut;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.position.PlanCut;
import org.ballast.model.position.UnitLedger;
import org.ballast.model.series.Series;
import org.ballast.model.settings.Border;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Grid;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitState;
import org.ballast.model.unit.UnitType;

/** R1-R3 and R5: applies the cuts that a gate published, and checks that each was true to the state and was needed. */
final class CutAudit {
    /** A cut that a rule forces leaves no room for this many MW more, even after rounding. */
    private static final double LITTLE_MORE = 0.5;

    /** Undoing a cut this small moves a store's level by less than the checker can see. */
    private static final double ROUNDING_MW = 0.006;

    /** How far a store's plan is read for what a cut spares. */
    private static final Duration PLAN_READ = Duration.ofDays(16);

    private final Settings settings;
    private final Grid grid;
    private final Ledgers ledgers;
    private final Instructions instructions;
    private final Verdict verdict;
    private final Gate gate;
    private final String where;

    CutAudit(Settings settings, Ledgers ledgers, Instructions instructions, Verdict verdict, Gate gate) {
        this.settings = settings;
        this.grid = settings.grid();
        this.ledgers = ledgers;
        this.instructions = instructions;
        this.verdict = verdict;
        this.gate = gate;
        this.where = gate.id();
    }

    void run(List<Cut> cuts) {
        var byUnit = new TreeMap<String, List<Cut>>();
        for (Cut cut : cuts) {
            verdict.count(cut.forced() ? "forced breaches" : "cuts");
            if (cut.rule().equals("R3")) {
                border(cut);
            } else if (ledgers.unit(cut.subject()).isEmpty()) {
                verdict.find(where, "R5", place(cut), "no such unit is known at this gate");
            } else {
                byUnit.computeIfAbsent(cut.subject(), name -> new ArrayList<>()).add(cut);
            }
        }
        byUnit.forEach((name, own) -> unit(ledgers.unit(name).orElseThrow(), own));
    }

    private Place place(Cut cut) {
        return new Place(cut.subject(), grid.floor(cut.start()));
    }

    private void border(Cut cut) {
        Place place = place(cut);
        Optional<Border> named = settings.borders().stream()
                .filter(each -> each.name().equals(place.name()))
                .findFirst();
        if (named.isEmpty()) {
            verdict.find(where, "R3", place, "no such border is known");
            return;
        }
        double flow = ledgers.flow(place.name(), place.step());
        verdict.expect(where, "R3", place, "the flow before the cut", cut.fromMw(), flow);
        verdict.expect(
                where,
                "R3",
                place,
                "the flow after the cut",
                cut.toMw(),
                ledgers.flowWithinRange(place.name(), place.step()));
        ledgers.border(place.name())
                .takingBack(grid, place.step(), Amounts.power(cut.toMw() - flow))
                .forEach((start, change) -> {
                    ledgers.border(place.name()).shift(start, change, grid);
                    ledgers.zone(named.get().from()).shift(start, change, grid);
                    ledgers.zone(named.get().to()).shift(start, -change, grid);
                });
    }

    private void unit(UnitLedger ledger, List<Cut> cuts) {
        NavigableMap<Place, List<Cut>> bySteps = cuts.stream()
                .filter(cut -> !cut.forced())
                .collect(Collectors.groupingBy(this::place, TreeMap::new, Collectors.toList()));
        if (!bySteps.isEmpty()) {
            UnitState before = ledger.covering(
                    settings, bySteps.firstKey().step(), bySteps.lastKey().step() + 1);
            var takenBack = new TreeMap<Integer, Double>();
            bySteps.forEach((place, rows) -> {
                // A new base can leave a unit on the other side of it than it was sent, and that is nothing to keep.
                boolean reversed = Instructions.standingMw(instructions.at(place))
                                * (before.position(place.step()) - before.base(place.step()))
                        < 0;
                double lost = Amounts.power(before.position(place.step()) - apply(ledger, place, rows));
                if (Math.abs(lost) > (before.unit().type().hasReservoir() ? ROUNDING_MW : 0)
                        && !reversed
                        && rows.stream().noneMatch(CutAudit::restoresPlan)) {
                    takenBack.put(place.step(), lost);
                }
            });
            if (!takenBack.isEmpty()) {
                needed(ledger, takenBack);
            }
        }
        cuts.stream().filter(Cut::forced).forEach(report -> couldNotBeMended(ledger, report));
    }

    private static boolean concernsPlan(Cut cut) {
        return cut.activation().isEmpty() && cut.rule().equals("R2");
    }

    private static boolean restoresPlan(Cut cut) {
        return concernsPlan(cut) && Math.abs(cut.toMw()) > Math.abs(cut.fromMw());
    }

    /** Amends one step, and returns the position at which that leaves the unit. */
    private double apply(UnitLedger ledger, Place place, List<Cut> rows) {
        int step = place.step();
        if (grid.end(step).isBefore(gate.time())) {
            verdict.find(where, "R5", place, "the step had ended before it was cut");
        }
        List<Instruction> standing = instructions.at(place);
        double stood = Instructions.standingMw(standing);
        double base = ledger.powerUnder(ledger.unit().orElseThrow(), settings, step, step + 1)
                .base(step);
        for (Cut cut : rows) {
            if (concernsPlan(cut)) {
                base = cut.toMw();
            } else if (!cut.activation().isEmpty()) {
                shorten(place, standing, cut);
            }
        }
        rows.forEach(cut -> latestFirst(place, standing, cut));
        double position = rows.get(rows.size() - 1).positionMw();
        PlanCut planCut =
                PlanCut.of(ledger.basesBeforeStoreCuts(settings, step, step + 1).at(step), base);
        ledger.amend(
                step, planCut, standing.stream().map(Instruction::commitment).toList(), position, settings);

        double shown = position - base;
        double stands = Instructions.standingMw(standing);
        if (Math.abs(stands - stood) > Verdict.SLACK) {
            verdict.expect(
                    where,
                    "R5",
                    place,
                    "what stands of its activations",
                    stands,
                    Math.max(Math.min(0, stood), Math.min(Math.max(0, stood), shown)));
        }
        return position;
    }

    private void shorten(Place place, List<Instruction> standing, Cut cut) {
        Optional<Instruction> named = standing.stream()
                .filter(each -> each.row.id().equals(cut.activation()))
                .findFirst();
        if (named.isEmpty()) {
            verdict.find(where, "R5", place, "it has no activation " + cut.activation() + " to cut");
            return;
        }
        verdict.expect(where, "R5", place, "the activation before the cut", cut.fromMw(), named.get().standingMw);
        if (cut.toMw() * cut.fromMw() < 0 || Math.abs(cut.toMw()) > Math.abs(cut.fromMw())) {
            verdict.find(where, "R5", place, "the cut enlarges or reverses " + cut.activation());
        }
        named.get().standingMw = cut.toMw();
    }

    private void latestFirst(Place place, List<Instruction> standing, Cut cut) {
        List<Instruction> fromIt = standing.stream()
                .dropWhile(each -> !each.row.id().equals(cut.activation()))
                .toList();
        fromIt.stream()
                .filter(later ->
                        !later.frameId().equals(fromIt.get(0).frameId()) && later.standingMw * cut.fromMw() > 0)
                .forEach(later -> verdict.find(
                        where,
                        "R1",
                        place,
                        cut.activation() + " was cut while the later " + later.row.id() + " stands"));
    }

    /** R1: undoing the cuts must break a rule, whether all are undone, or one, or a little of one. */
    private void needed(UnitLedger ledger, NavigableMap<Integer, Double> takenBack) {
        Unit unit = ledger.unit().orElseThrow();
        int from = takenBack.firstKey() - unit.reach(grid);
        int to = takenBack.lastKey() + 1 + unit.reach(grid);
        if (unit.type().hasReservoir()) {
            int planEnd = ledger.timelines().of(Series.PLAN).lastStepBefore(grid, to + grid.steps(PLAN_READ)) + 1;
            to = Math.max(Math.max(to, planEnd), settings.storageHorizon(gate));
        }
        UnitState after = ledger.covering(settings, from, to).slice(from, to, to);
        if (harmless(after, takenBack)) {
            verdict.find(
                    where,
                    "R1",
                    new Place(unit.name(), takenBack.firstKey()),
                    "it could have delivered all that was cut");
            return;
        }
        takenBack.forEach((step, mw) -> DoubleStream.of(mw, Math.copySign(Math.min(LITTLE_MORE, Math.abs(mw)), mw))
                .filter(more -> harmless(after, Map.of(step, more)))
                .findFirst()
                .ifPresent(more -> verdict.find(
                        where,
                        "R1",
                        new Place(unit.name(), step),
                        "it could have delivered " + Amounts.text(Math.abs(more)) + " MW of what was cut")));
    }

    /** Each process withholds other reserves, and only the mechanism may use a phase. */
    private boolean harmless(UnitState state, Map<Integer, Double> moves) {
        return moves.keySet().stream().noneMatch(step -> startsTooSoon(state, moves, step))
                && Stream.of(BalancingProcess.values())
                        .allMatch(process ->
                                UnitRuleCheck.ofMoves(state, process, moves).isEmpty());
    }

    /** D4: whether a move is now a start, as when the step before it was refused, and was not ordered in time for one. */
    private boolean startsTooSoon(UnitState state, Map<Integer, Double> moves, int step) {
        IntPredicate runs =
                at -> UnitState.Mode.of(state.position(at) + moves.getOrDefault(at, 0.0), state.minPower(at))
                        == UnitState.Mode.RUNNING;
        return state.unit().type() == UnitType.THERMAL
                && runs.test(step)
                && !runs.test(step - 1)
                && UnitState.Mode.of(state.base(step), state.minPower(step)) != UnitState.Mode.RUNNING
                && instructions.at(new Place(state.unit().name(), step)).stream()
                        .filter(each -> each.row.mw() > 0 && !each.refused)
                        .allMatch(each ->
                                each.resultsAt.plus(state.unit().startupTime()).isAfter(each.row.start()));
    }

    /** A breach is not forced if calling off every move that has yet to begin would have mended it. */
    private void couldNotBeMended(UnitLedger ledger, Cut report) {
        if (report.rule().equals("D6")) {
            return;
        }
        Place place = place(report);
        Unit unit = ledger.unit().orElseThrow();
        int reach = unit.reach(grid);
        // A stop cannot be called off within the time that the unit takes to start.
        int begun = grid.floor(gate.time().plus(unit.startupTime()));
        int from = Math.min(place.step(), grid.floor(gate.time())) - 2 * reach;
        int to = Math.max(place.step(), begun) + reach;
        UnitState state = ledger.covering(settings, from, to);
        boolean breaks = UnitRuleCheck.againstPlans(ledger, settings, from, to, state::position).stream()
                .anyMatch(breach ->
                        breach.rule().equals(report.rule()) && breach.start().equals(report.start()));
        if (breaks
                && UnitRuleCheck.againstPlans(
                                ledger,
                                settings,
                                from,
                                to,
                                step -> step <= begun ? state.position(step) : state.base(step))
                        .stream()
                        .allMatch(breach -> grid.floor(breach.start()) < from + reach)) {
            verdict.find(where, report.rule(), place, "it is reported as forced, but a cut would have mended it");
        }
    }
}
