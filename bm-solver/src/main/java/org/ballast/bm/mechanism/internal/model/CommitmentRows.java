package org.ballast.bm.mechanism.internal.model;

import static java.util.Objects.requireNonNull;
import static org.ballast.bm.mechanism.internal.model.UnitModel.not;
import static org.ballast.bm.mechanism.internal.model.UnitModel.times;
import static org.ballast.bm.mechanism.internal.model.UnitModel.truth;

import org.ballast.model.order.Direction;
import org.ballast.optimizer.Sum;
import org.jspecify.annotations.Nullable;

/**
 * Whether a thermal unit runs, with its starts and stops, their cost (M1) and the range that follows (D1). Only running
 * is binary: the rows of the minimum times make starts and stops whole. For other units everything is a constant.
 *
 * <pre>{@code
 * on(t) - on(t-1) = start(t) - stop(t)
 * planned off:      low * on(t) <= p(t) - phase(t) <= high * on(t)
 * planned running:  low * on(t) <= P(t) - down(t) - phase(t) <= P(t) * on(t)
 *                   up(t) <= (high - P(t)) * on(t)
 * starts paid = starts - planned starts, and at least -(starts cancelled before the tail)
 * }</pre>
 */
final class CommitmentRows {
    private final UnitModel unit;
    private final UnitMoveBounds bounds;
    private final Window window;
    private final Sum[] running;
    private final Sum[] starts;
    private final Sum[] stops;
    private final @Nullable StartStopRules switching;
    private final PhaseRows phases;

    CommitmentRows(UnitModel unit, UnitModel.Commitment freedom) {
        this.unit = unit;
        bounds = unit.bounds;
        window = unit.window;
        switching = bounds.isThermal() && freedom == UnitModel.Commitment.FREE ? new StartStopRules(bounds) : null;
        running = new Sum[window.size()];
        starts = new Sum[window.size() + 1];
        stops = new Sum[window.size() + 1];
        phases = new PhaseRows(unit);
        for (int step = window.first(); step < window.last(); step++) {
            running[step - window.first()] = switching != null && bounds.switchable(step)
                    ? unit.decision("running", step, bounds.running(step))
                    : truth(bounds.running(step));
        }
        for (int step = window.first(); step <= window.last(); step++) {
            defineSwitch(step);
        }
        if (switching != null) {
            phases.add(this, switching);
            for (int step = window.first(); step < window.last(); step++) {
                if (bounds.switchable(step)) {
                    range(step);
                }
            }
            MinimumTimeRows.add(unit, this, phases, switching);
            startCosts(switching);
        }
    }

    Sum running(int step) {
        return window.holds(step) ? running[step - window.first()] : truth(bounds.running(step));
    }

    /** 1 if the unit starts (up) or stops (down) on this step, which may be the one after the window. */
    Sum switches(int step, Direction way) {
        return (way == Direction.UP ? starts : stops)[step - window.first()];
    }

    /** The power if the unit is running, else 0. */
    Sum runningPower(int step) {
        Sum runs = running(step);
        return runs.isConstant() && runs.offset() == 0
                ? new Sum()
                : unit.power(step).plus(-1, phases.power(step));
    }

    double highNextTo(int step, Direction way) {
        return switching == null ? bounds.high(StartStopRules.runningStep(step, way)) : switching.highNextTo(step, way);
    }

    private void defineSwitch(int step) {
        int i = step - window.first();
        Sum before = running(step - 1);
        Sum now = running(step);
        if (before.isConstant() || now.isConstant()) {
            starts[i] = before.isConstant() ? times(1 - before.offset(), now) : times(now.offset(), not(before));
            stops[i] = before.isConstant() ? times(before.offset(), not(now)) : times(1 - now.offset(), before);
            for (Direction way : Direction.values()) {
                if (switching != null && !switching.allows(step, way)) {
                    unit.atMost(way == Direction.UP ? "noStart" : "noStop", step, switches(step, way), new Sum());
                    (way == Direction.UP ? starts : stops)[i] = new Sum();
                }
            }
        } else {
            starts[i] = requireNonNull(switching).allows(step, Direction.UP)
                    ? unit.continuous("start", step, 0, 1)
                    : new Sum();
            stops[i] = switching.allows(step, Direction.DOWN) ? unit.continuous("stop", step, 0, 1) : new Sum();
            unit.equal(
                    "switch",
                    step,
                    times(1, now).plus(-1, before),
                    times(1, starts[i]).plus(-1, stops[i]));
        }
    }

    /** D1, on the bands rather than on the power, so that a fraction of a stop pays its share of the penalty. */
    private void range(int step) {
        Sum runs = running(step);
        Sum up = unit.bought(step, Direction.UP);
        double position = bounds.position(step);
        if (bounds.running(step)) {
            Sum left = Sum.constant(position)
                    .plus(-1, unit.bought(step, Direction.DOWN))
                    .plus(-1, phases.power(step));
            unit.atMost("minPower", step, times(bounds.low(step), runs), left);
            unit.atMost("stopped", step, left, times(position, runs));
            unit.atMost("maxPower", step, up, times(bounds.high(step) - position, runs));
        } else {
            unit.atMost("minPower", step, times(bounds.low(step), runs), runningPower(step));
            unit.atMost("maxPower", step, runningPower(step), times(bounds.high(step), runs));
        }
    }

    /**
     * M1. A start cancelled in the tail can offset one that is added, but earns nothing more: the tail has no balance
     * and no penalty, so the solver would otherwise cancel short planned runs there for their start-up cost alone.
     * In hindsight it offsets only a start that the tail adds.
     */
    private void startCosts(StartStopRules rules) {
        var addedBeforeTail = new Sum();
        var addedInTail = new Sum();
        var cancelledByFrame = new Sum();
        boolean plannedInTail = false;
        for (int step = window.first(); step <= window.last(); step++) {
            Sum part = step < window.horizon() ? addedBeforeTail : addedInTail;
            part.plus(1, switches(step, Direction.UP));
            if (rules.isPlanned(step, Direction.UP)) {
                part.plusConstant(-1);
                plannedInTail |= window.hasTail() && step >= window.horizon();
                if (step <= window.horizon()) {
                    cancelledByFrame.plus(
                            1, step < window.horizon() ? not(switches(step, Direction.UP)) : running(step - 1));
                }
            }
        }
        Sum added = times(1, addedBeforeTail).plus(1, addedInTail);
        if (plannedInTail && window.kind() == Window.Kind.HINDSIGHT) {
            Sum paid = unit.continuous("startsPaid", window.horizon(), 0, window.size());
            unit.atMost("startsAdded", window.horizon(), addedInTail, paid);
            added = addedBeforeTail.plus(1, paid);
        } else if (plannedInTail) {
            Sum paid = unit.continuous("startsPaid", window.first(), -window.size(), window.size());
            unit.atMost("startsAdded", window.first(), added, paid);
            unit.atMost("startsCancelled", window.first(), times(-1, cancelledByFrame), paid);
            added = paid;
        }
        unit.model.addCost(added, bounds.unit.startupCost());
    }
}
