package org.ballast.feeds.study;

import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import org.ballast.model.delivery.Breach;
import org.ballast.model.delivery.Deliverability;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.position.UnitLedger;
import org.ballast.model.series.Profile;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.UnitState;

/** D1-D7 outside any decision: the checker of the decisions, turned on a trajectory that already stands. */
final class UnitRuleCheck {
    private UnitRuleCheck() {}

    /** What moves would create or worsen, whatever their notice, with the reserves that one process withholds. */
    static List<Breach> ofMoves(UnitState state, BalancingProcess process, Map<Integer, Double> moves) {
        Instant never = Instant.EPOCH;
        var gate = new Gate(Gate.Kind.MECHANISM, process, never, never, never, never, never);
        return Deliverability.check(state, gate, moves).stream()
                .filter(breach -> breach.rule().startsWith("D"))
                .toList();
    }

    /**
     * The rules on power that a trajectory breaks on [from, to) more than the plans alone do. Those are read both before
     * and after their store cut them, and the worse is tolerated.
     */
    static List<Breach> againstPlans(
            UnitLedger ledger, Settings settings, int from, int to, IntToDoubleFunction power) {
        UnitState state = ledger.covering(settings, from, to).slice(from, to, from);
        List<Breach> found = against(state, state.bases(), power);
        if (found.isEmpty() || !state.unit().type().hasReservoir()) {
            return found;
        }
        List<Breach> uncut = against(state, ledger.basesBeforeStoreCuts(settings, from, to), power);
        return found.stream()
                .filter(breach -> uncut.stream()
                        .anyMatch(other -> other.rule().equals(breach.rule())
                                && other.start().equals(breach.start())))
                .toList();
    }

    private static List<Breach> against(UnitState state, Profile plans, IntToDoubleFunction power) {
        var moves = new HashMap<Integer, Double>();
        for (int step = state.from(); step < state.to(); step++) {
            moves.put(step, power.applyAsDouble(step) - plans.at(step));
        }
        var planned = new UnitState(
                state.unit(),
                state.grid(),
                state.from(),
                state.to(),
                state.horizon(),
                plans,
                plans,
                state.planned(),
                Profile.NONE,
                Profile.ZERO,
                Profile.ZERO,
                state.series(),
                state.rules());
        return ofMoves(planned, BalancingProcess.BM, moves).stream()
                .filter(breach -> breach.after() - breach.before() > Verdict.SLACK)
                .toList();
    }
}
