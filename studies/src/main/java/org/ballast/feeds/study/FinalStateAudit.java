package org.ballast.feeds.study;

import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.ballast.feeds.study.Decision.Place;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Cut;
import org.ballast.model.delivery.Breach;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.input.Input;
import org.ballast.model.position.UnitLedger;
import org.ballast.model.series.Piece;
import org.ballast.model.series.Series;
import org.ballast.model.series.Timeline;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Border;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Grid;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitState;
import org.jspecify.annotations.Nullable;

/**
 * The law of the final state: no position, level or flow breaks a rule more than the plans alone do. Each step is judged
 * as it ends, on what is known then, so that a declaration that comes later is held against nobody.
 */
final class FinalStateAudit {
    private static final String WHERE = "final state";

    private final Settings settings;
    private final Grid grid;
    private final Ledgers ledgers;
    private final Instructions instructions;
    private final Verdict verdict;

    /** By unit and rule, the steps on which cuts.csv has reported a forced breach so far. */
    private final Map<List<String>, NavigableSet<Integer>> reported = new HashMap<>();

    /** By unit, the steps that were declared anew after they had ended. */
    private final Map<String, NavigableSet<Integer>> restated = new HashMap<>();

    private final Map<String, Instant> lastDeclared = new HashMap<>();

    FinalStateAudit(Settings settings, Ledgers ledgers, Instructions instructions, Verdict verdict) {
        this.settings = settings;
        this.grid = settings.grid();
        this.ledgers = ledgers;
        this.instructions = instructions;
        this.verdict = verdict;
    }

    void published(Cut cut) {
        if (cut.forced()) {
            reported.computeIfAbsent(List.of(cut.subject(), cut.rule()), unused -> new TreeSet<>())
                    .add(grid.floor(cut.start()));
        }
    }

    void declared(Update update) {
        if (update.series() == Series.METERED) {
            return;
        }
        lastDeclared.put(update.subject(), update.issuedAt());
        int end = Math.min(grid.ceil(update.end()), grid.ceil(update.issuedAt()) - 1);
        for (int step = grid.floor(update.start()); step < end; step++) {
            restated.computeIfAbsent(update.subject(), unused -> new TreeSet<>())
                    .add(step);
        }
    }

    void ended(int step) {
        for (UnitLedger ledger : ledgers.defined()) {
            Unit unit = ledger.unit().orElseThrow();
            var place = new Place(unit.name(), step);
            verdict.count("final positions");
            power(ledger, place, unit.reach(grid));
            ledgers.plansAlone(unit.name()).ifPresent(alone -> energy(ledger, alone, place));
            soldTwice(ledger, place);
            movedUnasked(ledger, place);
        }
        for (Border border : settings.borders()) {
            double flow = ledgers.flow(border.name(), step);
            double allowed = ledgers.flowWithinRange(border.name(), step);
            if (Math.abs(flow - allowed) > Verdict.SLACK) {
                verdict.find(
                        WHERE,
                        "R3",
                        new Place(border.name(), step),
                        "it carries " + Amounts.text(Math.abs(flow)) + " MW where its capacity is "
                                + Amounts.text(Math.abs(allowed)) + " MW");
            }
        }
    }

    /** D1-D3, D5 and D7. */
    private void power(UnitLedger ledger, Place place, int reach) {
        int from = place.step() - reach - 1;
        int to = place.step() + reach + 1;
        Integer moved = ledger.entries().from(from).ceilingKey(from);
        if (moved == null || moved >= to) {
            return;
        }
        UnitState state = ledger.covering(settings, from, to);
        for (Breach breach : UnitRuleCheck.againstPlans(ledger, settings, from, to, state::position)) {
            int first = grid.floor(breach.start());
            if (completedOn(breach, state, to) == place.step()
                    && !holds(reported.get(List.of(place.name(), breach.rule())), first - 1, place.step() + 1)
                    && !holds(restated.get(place.name()), first - 1, place.step())) {
                verdict.find(WHERE + ", " + place.name(), breach.toString());
            }
        }
    }

    /** A stretch is too short only once the step that ends it has been delivered. */
    private int completedOn(Breach breach, UnitState state, int to) {
        int first = grid.floor(breach.start());
        IntPredicate ends = switch (breach.rule()) {
            case "D3" -> step -> state.mode(step) != state.mode(first);
            case "D5" -> step -> state.position(step) != state.position(first) || state.mode(step) != state.mode(first);
            case "D7" -> step -> state.position(step) != 0;
            default -> step -> true;
        };
        return IntStream.range(first, to).filter(ends).findFirst().orElse(to);
    }

    private static boolean holds(@Nullable NavigableSet<Integer> steps, int first, int last) {
        return steps != null && !steps.subSet(first, true, last, true).isEmpty();
    }

    /** D6, and R2: not even the plan may take a store further beyond a limit. Of release 0.1.0, which cut no plan, that is asked only where a level was declared after the outset. */
    private void energy(UnitLedger ledger, UnitLedger alone, Place place) {
        int step = place.step();
        UnitState state = ledger.covering(settings, step, step + 1);
        double level = state.storedEnergy(step);
        boolean low = level < state.minEnergy(step);
        double limit = low ? state.minEnergy(step) : state.maxEnergy(step);
        int outwards = low ? -1 : 1;
        double excess = outwards * (level - limit);
        if (!(excess > Verdict.SLACK)) {

            return;
        }

        double planned = outwards * (alone.covering(settings, step, step + 1).storedEnergy(step) - limit);
        long end = grid.end(step).toEpochMilli();
        Timeline levels = ledger.timelines().of(Series.STORED_ENERGY);
        Piece reading = levels.reaching(end);
        boolean driven = state.hasPlan(step)
                && outwards * state.position(step) < -Verdict.SLACK
                && (outwards * state.base(step) < -Verdict.SLACK || !decidedSinceLastDeclared(place))
                && (reading == null || reading.knownAt() < end)
                && (ledgers.settled()
                        || levels.pieces().stream().anyMatch(piece -> piece.knownAt() > Input.OUTSET.toEpochMilli()));
        String beyond = "its level is " + Amounts.text(level) + " MWh, " + (low ? "below " : "above ")
                + Amounts.text(limit) + " MWh";
        if (driven) {
            verdict.find(
                    WHERE,
                    "R2",
                    place,
                    beyond + ", and it still stands at " + Amounts.text(state.position(step)) + " MW");
        } else if (excess > planned + Verdict.SLACK && !beyondSinceReported(ledger, place)) {
            verdict.find(
                    WHERE,
                    "D6",
                    place,
                    beyond + ", where its plans alone leave " + Amounts.text(limit + outwards * planned) + " MWh");
        }
    }

    /** D6 lets a decision move a store that is beyond a limit, if it ends up no further out. That was judged at its gate. */
    private boolean decidedSinceLastDeclared(Place place) {
        Instant declared = lastDeclared.getOrDefault(place.name(), Input.OUTSET);
        return instructions.at(place).stream().anyMatch(each -> !each.releasedAt.isBefore(declared));
    }

    /** One report covers the steps that follow it for as long as the level stays beyond a limit. */
    private boolean beyondSinceReported(UnitLedger ledger, Place place) {
        Integer last = reported.getOrDefault(List.of(place.name(), "D6"), Collections.emptyNavigableSet())
                .floor(place.step());
        if (last == null) {
            return false;
        }
        UnitState state = ledger.covering(settings, last, place.step() + 1);
        return IntStream.range(last, place.step())
                .noneMatch(step -> state.storedEnergy(step) >= state.minEnergy(step)
                        && state.storedEnergy(step) <= state.maxEnergy(step));
    }

    /** R1: a unit of which nothing stands is back at its base. */
    private void movedUnasked(UnitLedger ledger, Place place) {
        List<Instructions.Instruction> own = instructions.at(place);
        if (own.isEmpty() || own.stream().anyMatch(each -> each.standingMw != 0)) {
            return;
        }
        UnitState state = ledger.covering(settings, place.step(), place.step() + 1);
        double moved = state.position(place.step()) - state.base(place.step());
        if (Math.abs(moved) > Verdict.SLACK) {
            verdict.find(
                    WHERE,
                    "R1",
                    place,
                    "it is " + Amounts.text(moved) + " MW from its base, though all its activations are cut");
        }
    }

    /** R4: outside bids that left their unit where it was must fit on top of its position. */
    private void soldTwice(UnitLedger ledger, Place place) {
        Double bid = instructions.unapplied(place.name()).get(place.step());
        if (bid == null) {
            return;
        }
        UnitState state = ledger.covering(settings, place.step(), place.step() + 1);
        UnitRuleCheck.ofMoves(state, BalancingProcess.BM, Map.of(place.step(), bid)).stream()
                .filter(breach -> breach.rule().equals("D1"))
                .forEach(breach -> verdict.find(
                        WHERE,
                        "R4",
                        place,
                        "outside bids sold " + Amounts.text(bid) + " MW on top of its position of "
                                + Amounts.text(state.position(place.step())) + " MW, so that " + breach.detail()));
    }
}
