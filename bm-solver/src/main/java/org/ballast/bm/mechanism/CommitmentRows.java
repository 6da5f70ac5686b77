package org.ballast.bm.mechanism;

import static java.util.Objects.requireNonNull;
import static org.ballast.bm.mechanism.Block.not;
import static org.ballast.bm.mechanism.Block.times;
import static org.ballast.bm.mechanism.Block.truth;

import org.ballast.model.order.Direction;
import org.ballast.optimizer.Sum;
import org.jspecify.annotations.Nullable;

/**
 * Whether a thermal unit runs, with its starts and stops, their cost (M1) and the range that follows (D1). Only running
 * is binary: the rows of the minimum times make starts and stops whole. For other units everything is a constant.
 */
final class CommitmentRows {
    private final Block block;
    private final Leeway leeway;
    private final Window window;
    private final Sum[] running;
    private final Sum[] starts;
    private final Sum[] stops;
    private final @Nullable Switching switching;
    private final PhaseRows phases;

    CommitmentRows(Block block, boolean keepsCommitment) {
        this.block = block;
        leeway = block.leeway;
        window = block.window;
        switching = leeway.isThermal() && !keepsCommitment ? new Switching(leeway) : null;
        running = new Sum[window.size()];
        starts = new Sum[window.size() + 1];
        stops = new Sum[window.size() + 1];
        phases = new PhaseRows(block);
        for (int step = window.first(); step < window.last(); step++) {
            running[step - window.first()] = switching != null && leeway.switchable(step)
                    ? block.decision("running", step, leeway.running(step))
                    : truth(leeway.running(step));
        }
        for (int step = window.first(); step <= window.last(); step++) {
            defineSwitch(step);
        }
        if (switching != null) {
            phases.add(this, switching);
            for (int step = window.first(); step < window.last(); step++) {
                if (leeway.switchable(step)) {
                    range(step);
                }
            }
            MinimumTimeRows.add(block, this, phases, switching);
            startCosts(switching);
        }
    }

    Sum running(int step) {
        return window.holds(step) ? running[step - window.first()] : truth(leeway.running(step));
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
                : block.power(step).plus(-1, phases.power(step));
    }

    double highNextTo(int step, Direction way) {
        return switching == null ? leeway.high(Switching.runningStep(step, way)) : switching.highNextTo(step, way);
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
                    block.atMost(way == Direction.UP ? "noStart" : "noStop", step, switches(step, way), new Sum());
                    (way == Direction.UP ? starts : stops)[i] = new Sum();
                }
            }
        } else {
            starts[i] = requireNonNull(switching).allows(step, Direction.UP)
                    ? block.continuous("start", step, 0, 1)
                    : new Sum();
            stops[i] = switching.allows(step, Direction.DOWN) ? block.continuous("stop", step, 0, 1) : new Sum();
            block.equal(
                    "switch",
                    step,
                    times(1, now).plus(-1, before),
                    times(1, starts[i]).plus(-1, stops[i]));
        }
    }

    /** D1, on the bands rather than on the power, so that a fraction of a stop pays its share of the penalty. */
    private void range(int step) {
        Sum runs = running(step);
        Sum up = block.bought(step, Direction.UP);
        double position = leeway.position(step);
        if (leeway.running(step)) {
            Sum left = Sum.constant(position)
                    .plus(-1, block.bought(step, Direction.DOWN))
                    .plus(-1, phases.power(step));
            block.atMost("minPower", step, times(leeway.low(step), runs), left);
            block.atMost("stopped", step, left, times(position, runs));
            block.atMost("maxPower", step, up, times(leeway.high(step) - position, runs));
        } else {
            block.atMost("minPower", step, times(leeway.low(step), runs), runningPower(step));
            block.atMost("maxPower", step, runningPower(step), times(leeway.high(step), runs));
        }
    }

    /**
     * M1. A start cancelled in the tail can offset one that is added, but earns nothing more: the tail has no balance
     * and no penalty, so the solver would otherwise cancel short planned runs there for their start-up cost alone.
     */
    private void startCosts(Switching rules) {
        var added = new Sum();
        var cancelledByFrame = new Sum();
        boolean plannedInTail = false;
        for (int step = window.first(); step <= window.last(); step++) {
            added.plus(1, switches(step, Direction.UP));
            if (rules.isPlanned(step, Direction.UP)) {
                added.plusConstant(-1);
                plannedInTail |= window.hasTail() && step >= window.end();
                if (step <= window.end()) {
                    cancelledByFrame.plus(
                            1, step < window.end() ? not(switches(step, Direction.UP)) : running(step - 1));
                }
            }
        }
        if (plannedInTail) {
            Sum paid = block.continuous("startsPaid", window.first(), -window.size(), window.size());
            block.atMost("startsAdded", window.first(), added, paid);
            block.atMost("startsCancelled", window.first(), times(-1, cancelledByFrame), paid);
            added = paid;
        }
        block.model.addCost(added, leeway.unit.startupCost());
    }
}
