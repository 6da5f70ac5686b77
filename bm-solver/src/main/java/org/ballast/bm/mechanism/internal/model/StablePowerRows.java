package org.ballast.bm.mechanism.internal.model;

import static org.ballast.bm.mechanism.internal.model.UnitModel.not;
import static org.ballast.bm.mechanism.internal.model.UnitModel.times;
import static org.ballast.bm.mechanism.internal.model.UnitModel.truth;

import java.util.Arrays;
import org.ballast.model.amount.Amounts;
import org.ballast.model.order.Direction;
import org.ballast.optimizer.Sum;

/**
 * D5: once a running unit has changed level it does not change again for the minimum time, unless the step is part of a
 * ramp. It must then differ from both neighbours by {@code min_quantity}, or by as much as it is planned to: otherwise
 * creeping by a kW a step would get round the rule.
 *
 * <pre>{@code
 * |p(t) - p(t-1)| <= largestRise * change(t),  start(t) + stop(t) <= change(t)
 * change(s) - (1 - on(s)) - rampingUp(s) - rampingDown(s) <= 1 - change(t),  s < t < earliestEnd(s)
 * rampingUp(s) = 1 needs p(t) - p(t-1) >= smallestRise and change(t) = 1 at t = s and s + 1; down is the mirror
 * }</pre>
 */
final class StablePowerRows {
    private static final double SMALLEST_RAMP_MW = 0.01;

    private final UnitModel unit;
    private final UnitMoveBounds bounds;
    private final CommitmentRows commitment;
    private final Sum[] changes;

    private StablePowerRows(UnitModel unit, CommitmentRows commitment) {
        this.unit = unit;
        this.bounds = unit.bounds;
        this.commitment = commitment;
        changes = new Sum[unit.window.size() + 1];
        Arrays.setAll(changes, i -> defineChange(unit.window.first() + i));
    }

    static void add(UnitModel unit, CommitmentRows commitment) {
        if (unit.bounds.isThermal() && unit.window.grid().steps(unit.bounds.unit.minimumTimeStable()) > 1) {
            new StablePowerRows(unit, commitment).holdLevels();
        }
    }

    private Sum defineChange(int step) {
        Sum rise = rise(step, Direction.UP);
        if (rise.isConstant()) {
            return truth(plannedChange(step));
        }
        Sum change = unit.decision("changes", step, plannedChange(step));
        unit.atMost("levelUp", step, rise, times(largestRise(step, Direction.UP), change));
        unit.atMost("levelDown", step, rise(step, Direction.DOWN), times(largestRise(step, Direction.DOWN), change));
        Sum switches =
                times(1, commitment.switches(step, Direction.UP)).plus(1, commitment.switches(step, Direction.DOWN));
        if (!switches.isConstant() || switches.offset() > 0) {
            unit.atMost("levelSwitch", step, switches, change);
        }
        return change;
    }

    private void holdLevels() {
        Window window = unit.window;
        var length = new MinimumStretch(
                bounds,
                bounds.unit.minimumTimeStable(),
                step -> bounds.running(step) && !plannedRamp(step, Direction.UP) && !plannedRamp(step, Direction.DOWN),
                this::plannedChange);
        for (int start = window.first() - length.steps() + 1; start <= window.last(); start++) {
            Sum begins = times(1, change(start)).plus(-1, not(commitment.running(start)));
            if (isNever(change(start)) || isNever(commitment.running(start))) {
                continue;
            }
            int end = length.earliestEnd(start);
            if (end > start + 1) {
                begins.plus(-1, onRamp(start, Direction.UP)).plus(-1, onRamp(start, Direction.DOWN));
            }
            for (int step = start + 1; step < end; step++) {
                if (!isNever(change(step))) {
                    unit.atMost("stablePower", step, begins, not(change(step)));
                }
            }
        }
    }

    private Sum onRamp(int step, Direction way) {
        for (int side = step; side <= step + 1; side++) {
            if (largestRise(side, way) < smallestRise(side, way) - Amounts.TOLERANCE) {
                return new Sum();
            }
        }
        if (rise(step, way).isConstant() && rise(step + 1, way).isConstant()) {
            return truth(plannedRamp(step, way));
        }
        String family = way == Direction.UP ? "rampingUp" : "rampingDown";
        Sum ramping = unit.decision(family, step, plannedRamp(step, way));
        for (int side = step; side <= step + 1; side++) {
            Sum least = times(smallestRise(side, way), ramping).plus(-largestRise(side, way.opposite()), not(ramping));
            unit.atMost(family + (side == step ? "In" : "Out"), step, least, rise(side, way));
            unit.atMost(family + (side == step ? "Begins" : "Ends"), step, ramping, change(side));
        }
        return ramping;
    }

    private Sum change(int step) {
        int i = step - unit.window.first();
        return i >= 0 && i < changes.length ? changes[i] : truth(plannedChange(step));
    }

    private Sum rise(int step, Direction way) {
        return times(way.sign(), unit.power(step)).plus(-way.sign(), unit.power(step - 1));
    }

    private double largestRise(int step, Direction way) {
        return plannedRise(step, way)
                + bounds.ladder(step, way).total()
                + bounds.ladder(step - 1, way.opposite()).total();
    }

    private double smallestRise(int step, Direction way) {
        double usual =
                Math.max(SMALLEST_RAMP_MW, Amounts.power(unit.window.settings().minQuantity()));
        return plannedRise(step, way) > 0 ? Math.min(usual, plannedRise(step, way)) : usual;
    }

    private double plannedRise(int step, Direction way) {
        return way.sign() * (bounds.position(step) - bounds.position(step - 1));
    }

    private boolean plannedRamp(int step, Direction way) {
        return plannedRise(step, way) > 0 && plannedRise(step + 1, way) > 0;
    }

    private boolean plannedChange(int step) {
        return plannedRise(step, Direction.UP) != 0 || bounds.running(step) != bounds.running(step - 1);
    }

    private static boolean isNever(Sum decision) {
        return decision.isConstant() && decision.offset() == 0;
    }
}
