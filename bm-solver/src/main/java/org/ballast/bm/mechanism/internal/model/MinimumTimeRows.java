package org.ballast.bm.mechanism.internal.model;

import static org.ballast.bm.mechanism.internal.model.UnitModel.not;
import static org.ballast.bm.mechanism.internal.model.UnitModel.truth;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ballast.model.order.Direction;
import org.ballast.model.unit.UnitState.Mode;
import org.ballast.optimizer.Sum;

/**
 * D3: on each step, the stretches that began too recently to have ended add up to at most the unit's being in one.
 *
 * <pre>{@code
 * sum of start(s)     over s <= t < earliestEnd(s)  <=  on(t)
 * sum of offBegins(s) over s <= t < earliestEnd(s)  <=  1 - on(t) - inPhase(t)
 * }</pre>
 */
final class MinimumTimeRows {
    private MinimumTimeRows() {}

    static void add(UnitModel unit, CommitmentRows commitment, PhaseRows phases, StartStopRules switching) {
        Window window = unit.window;
        UnitMoveBounds bounds = unit.bounds;
        var onBegins = new Sum[window.size() + 1];
        var offBegins = new Sum[window.size() + 1];
        Arrays.setAll(onBegins, i -> commitment.switches(window.first() + i, Direction.UP));
        Arrays.setAll(
                offBegins,
                i -> truth(bounds.mode(window.first() + i - 1) == Mode.IN_PHASE
                        && bounds.mode(window.first() + i) == Mode.OFF));
        for (int step = window.first(); step <= window.last(); step++) {
            if (switching.allows(step, Direction.DOWN) && bounds.mode(step) != Mode.IN_PHASE) {
                offBegins[step + switching.rungs(step, Direction.DOWN) - window.first()].plus(
                        1, commitment.switches(step, Direction.DOWN));
            }
        }
        rows(unit, "minimumTimeOn", switching.on, onBegins, commitment::running);
        rows(
                unit,
                "minimumTimeOff",
                switching.off,
                offBegins,
                step -> bounds.mode(step) == Mode.IN_PHASE
                        ? new Sum()
                        : not(commitment.running(step)).plus(-1, phases.inPhase(step)));
    }

    private static void rows(
            UnitModel unit, String family, MinimumStretch length, Sum[] begins, IntFunction<Sum> inStretch) {
        Window window = unit.window;
        int released = length.releasedAfter(window.first() - 1);
        int[] ends = IntStream.rangeClosed(window.first(), window.last())
                .map(length::earliestEnd)
                .toArray();
        for (int i = 0; i <= window.size(); i++) {
            // Past the window, only the step on which the position ends the stretch can bind.
            int step = i < window.size() ? window.first() + i : length.plannedEnd(window.last());
            Sum unfinished = truth(step < released);
            for (int begin = 0; begin <= i; begin++) {
                if (step < ends[begin]) {
                    unfinished.plus(1, begins[begin]);
                }
            }
            unit.atMost(family, step, unfinished, i < window.size() ? inStretch.apply(step) : new Sum());
        }
    }
}
