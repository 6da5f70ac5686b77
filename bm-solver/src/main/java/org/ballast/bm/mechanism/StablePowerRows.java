package org.ballast.bm.mechanism;

import static org.ballast.bm.mechanism.Block.not;
import static org.ballast.bm.mechanism.Block.times;
import static org.ballast.bm.mechanism.Block.truth;

import java.util.Arrays;
import org.ballast.model.amount.Amounts;
import org.ballast.model.order.Direction;
import org.ballast.optimizer.Sum;

/**
 * D5: once a running unit has changed level it does not change again for the minimum time, unless the step is part of a
 * ramp. It must then differ from both neighbours by {@code min_quantity}, or by as much as it is planned to: otherwise
 * creeping by a kW a step would get round the rule.
 */
final class StablePowerRows {
    private static final double SMALLEST_RAMP_MW = 0.01;

    private final Block block;
    private final Leeway leeway;
    private final CommitmentRows commitment;
    private final Sum[] changes;

    private StablePowerRows(Block block, CommitmentRows commitment) {
        this.block = block;
        this.leeway = block.leeway;
        this.commitment = commitment;
        changes = new Sum[block.window.size() + 1];
        Arrays.setAll(changes, i -> defineChange(block.window.first() + i));
    }

    static void add(Block block, CommitmentRows commitment) {
        if (block.leeway.isThermal() && block.window.grid().steps(block.leeway.unit.minimumTimeStable()) > 1) {
            new StablePowerRows(block, commitment).holdLevels();
        }
    }

    private Sum defineChange(int step) {
        Sum rise = rise(step, Direction.UP);
        if (rise.isConstant()) {
            return truth(plannedChange(step));
        }
        Sum change = block.decision("changes", step, plannedChange(step));
        block.atMost("levelUp", step, rise, times(largestRise(step, Direction.UP), change));
        block.atMost("levelDown", step, rise(step, Direction.DOWN), times(largestRise(step, Direction.DOWN), change));
        Sum switches =
                times(1, commitment.switches(step, Direction.UP)).plus(1, commitment.switches(step, Direction.DOWN));
        if (!switches.isConstant() || switches.offset() > 0) {
            block.atMost("levelSwitch", step, switches, change);
        }
        return change;
    }

    private void holdLevels() {
        Window window = block.window;
        var length = new MinimumLength(
                leeway,
                leeway.unit.minimumTimeStable(),
                step -> leeway.running(step) && !plannedRamp(step, Direction.UP) && !plannedRamp(step, Direction.DOWN),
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
                    block.atMost("stablePower", step, begins, not(change(step)));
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
        Sum ramping = block.decision(family, step, plannedRamp(step, way));
        for (int side = step; side <= step + 1; side++) {
            Sum least = times(smallestRise(side, way), ramping).plus(-largestRise(side, way.opposite()), not(ramping));
            block.atMost(family + (side == step ? "In" : "Out"), step, least, rise(side, way));
            block.atMost(family + (side == step ? "Begins" : "Ends"), step, ramping, change(side));
        }
        return ramping;
    }

    private Sum change(int step) {
        int i = step - block.window.first();
        return i >= 0 && i < changes.length ? changes[i] : truth(plannedChange(step));
    }

    private Sum rise(int step, Direction way) {
        return times(way.sign(), block.power(step)).plus(-way.sign(), block.power(step - 1));
    }

    private double largestRise(int step, Direction way) {
        return plannedRise(step, way)
                + leeway.ladder(step, way).total()
                + leeway.ladder(step - 1, way.opposite()).total();
    }

    private double smallestRise(int step, Direction way) {
        double usual =
                Math.max(SMALLEST_RAMP_MW, Amounts.power(block.window.settings().minQuantity()));
        return plannedRise(step, way) > 0 ? Math.min(usual, plannedRise(step, way)) : usual;
    }

    private double plannedRise(int step, Direction way) {
        return way.sign() * (leeway.position(step) - leeway.position(step - 1));
    }

    private boolean plannedRamp(int step, Direction way) {
        return plannedRise(step, way) > 0 && plannedRise(step + 1, way) > 0;
    }

    private boolean plannedChange(int step) {
        return plannedRise(step, Direction.UP) != 0 || leeway.running(step) != leeway.running(step - 1);
    }

    private static boolean isNever(Sum decision) {
        return decision.isConstant() && decision.offset() == 0;
    }
}
