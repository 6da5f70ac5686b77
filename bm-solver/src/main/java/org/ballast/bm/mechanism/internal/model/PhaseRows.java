package org.ballast.bm.mechanism.internal.model;

import static org.ballast.bm.mechanism.internal.model.UnitModel.times;

import java.util.ArrayList;
import java.util.Arrays;
import org.ballast.model.order.Direction;
import org.ballast.optimizer.Sum;

/**
 * M4: a start or stop that the mechanism adds brings its phase with it, and the running step next to it is at Pmin.
 *
 * <pre>{@code
 * phase(t - k) = Pmin * (a - k) / a * start(t),  k = 1 ... a - 1
 * p(t) - phase(t) <= high * on(t) - (high - low) * start(t)
 * and the mirror for a stop
 * }</pre>
 */
final class PhaseRows {
    private final UnitModel unit;
    private final Sum[] power;
    private final Sum[] inPhase;

    PhaseRows(UnitModel unit) {
        this.unit = unit;
        power = new Sum[unit.window.size()];
        inPhase = new Sum[unit.window.size()];
        Arrays.setAll(power, i -> new Sum());
        Arrays.setAll(inPhase, i -> new Sum());
    }

    void add(CommitmentRows commitment, StartStopRules switching) {
        Window window = unit.window;
        var atMinimum = new ArrayList<Runnable>();
        for (int step = window.first(); step <= window.last(); step++) {
            for (Direction way : Direction.values()) {
                Sum switches = commitment.switches(step, way);
                if (switches.isConstant() || switching.rungs(step, way) == 0) {
                    continue;
                }
                for (int distance = 1; distance <= switching.rungs(step, way); distance++) {
                    int rung = StartStopRules.rungStep(step, way, distance);
                    power(rung).plus(switching.rungPower(step, way, distance), switches);
                    inPhase(rung).plus(1, switches);
                }
                int next = StartStopRules.runningStep(step, way);
                double high = unit.bounds.high(next);
                double cut = high - switching.highNextTo(step, way);
                if (cut > 0) {
                    atMinimum.add(() -> unit.atMost(
                            way == Direction.UP ? "startAtMinimum" : "stopAtMinimum",
                            next,
                            commitment.runningPower(next),
                            times(high, commitment.running(next)).plus(-cut, switches)));
                }
            }
        }
        atMinimum.forEach(Runnable::run);
    }

    /** The MW of added phases on a step. */
    Sum power(int step) {
        return unit.window.holds(step) ? power[step - unit.window.first()] : new Sum();
    }

    /** 1 if a step of the window is in an added phase. */
    Sum inPhase(int step) {
        return inPhase[step - unit.window.first()];
    }
}
