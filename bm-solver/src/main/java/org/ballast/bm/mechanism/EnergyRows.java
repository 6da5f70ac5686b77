package org.ballast.bm.mechanism;

import static org.ballast.bm.mechanism.Block.not;
import static org.ballast.bm.mechanism.Block.times;

import java.util.Arrays;
import org.ballast.model.order.Direction;
import org.ballast.model.unit.UnitState;
import org.ballast.optimizer.Sum;

/** D6 and S6: the energy that moves add to a store keeps it within its limits up to the horizon. */
final class EnergyRows {
    private EnergyRows() {}

    static void add(Block block) {
        Leeway leeway = block.leeway;
        UnitState state = leeway.state;
        Window window = block.window;
        if (!state.hasEnergyLimits()) {
            return;
        }
        // The room either way on each step. The last step also answers for all that follow it.
        double[] above = new double[window.size()];
        double[] below = new double[window.size()];
        Arrays.fill(above, Double.POSITIVE_INFINITY);
        Arrays.fill(below, Double.POSITIVE_INFINITY);
        for (int step = window.first(); step < state.horizon(); step++) {
            int i = Math.min(step, window.last() - 1) - window.first();
            double level = state.storedEnergy(step);
            if (!Double.isNaN(level)) {
                above[i] = Math.min(above[i], Math.max(0, state.maxEnergy(step) - level));
                below[i] = Math.min(below[i], Math.max(0, level - state.minEnergy(step)));
            }
        }
        boolean[] overflows = reachable(leeway, above, Direction.DOWN);
        boolean[] empties = reachable(leeway, below, Direction.UP);
        int lastOverflow = lastTrue(overflows);
        int lastRow = Math.max(lastOverflow, lastTrue(empties));
        var added = new Sum();
        for (int i = 0; i <= lastRow; i++) {
            int step = window.first() + i;
            added.plus(1, stored(block, step, i <= lastOverflow)).plusConstant(-stored(leeway, leeway.position(step)));
            if (overflows[i]) {
                block.atMost("maxEnergy", step, added, Sum.constant(above[i]));
            }
            if (empties[i]) {
                block.atMost("minEnergy", step, Sum.constant(-below[i]), added);
            }
        }
    }

    /** The steps by which moving one way at full power would use up the room. */
    private static boolean[] reachable(Leeway leeway, double[] room, Direction way) {
        boolean[] reached = new boolean[room.length];
        double used = 0;
        for (int i = 0; i < room.length; i++) {
            int step = leeway.window.first() + i;
            double extreme = way == Direction.UP ? leeway.high(step) : leeway.low(step);
            used += Math.abs(stored(leeway, extreme) - stored(leeway, leeway.position(step)));
            reached[i] = used > room[i];
        }
        return reached;
    }

    private static int lastTrue(boolean[] flags) {
        int last = flags.length - 1;
        while (last >= 0 && !flags[last]) {
            last--;
        }
        return last;
    }

    private static double stored(Leeway leeway, double power) {
        return leeway.unit.energyStored(power, leeway.window.hours());
    }

    /** M3. Charging and discharging at once only wastes energy, so it needs a binary only if the store can overflow. */
    private static Sum stored(Block block, int step, boolean mayOverflow) {
        Leeway leeway = block.leeway;
        double perDischarged = stored(leeway, 1);
        double perCharged = stored(leeway, -1);
        if (leeway.high(step) <= 0) {
            return times(-perCharged, block.power(step));
        }
        if (leeway.low(step) >= 0 || perCharged == -perDischarged) {
            return times(perDischarged, block.power(step));
        }
        Sum charge = block.continuous("charge", step, 0, -leeway.low(step));
        Sum discharge = block.power(step).plus(1, charge);
        block.atMost("discharge", step, new Sum(), discharge);
        if (mayOverflow) {
            Sum charging = block.decision("charging", step, leeway.position(step) < 0);
            block.atMost("chargeOnly", step, charge, times(-leeway.low(step), charging));
            block.atMost("dischargeOnly", step, discharge, times(leeway.high(step), not(charging)));
        }
        return times(perDischarged, discharge).plus(perCharged, charge);
    }
}
