package org.ballast.bm.mechanism.internal.model;

import static org.ballast.bm.mechanism.internal.model.UnitModel.not;
import static org.ballast.bm.mechanism.internal.model.UnitModel.times;

import java.util.Arrays;
import org.ballast.model.order.Direction;
import org.ballast.model.unit.UnitState;
import org.ballast.optimizer.Sum;

/**
 * D6 and S6: the energy that moves add to a store keeps it within its limits up to the horizon.
 *
 * <pre>{@code
 * -room below(t) <= sum over s <= t of (stored(p(s)) - stored(P(s))) <= room above(t)
 * stored(p) = h * (etaCharge * charge - discharge / etaDischarge),  p = discharge - charge
 * if it can overflow:  charge <= -low * charging,  discharge <= high * (1 - charging)
 * }</pre>
 */
final class EnergyRows {
    private EnergyRows() {}

    static void add(UnitModel unit) {
        UnitMoveBounds bounds = unit.bounds;
        UnitState state = bounds.state;
        Window window = unit.window;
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
        boolean[] overflows = reachable(bounds, above, Direction.DOWN);
        boolean[] empties = reachable(bounds, below, Direction.UP);
        int lastOverflow = lastTrue(overflows);
        int lastRow = Math.max(lastOverflow, lastTrue(empties));
        var added = new Sum();
        for (int i = 0; i <= lastRow; i++) {
            int step = window.first() + i;
            added.plus(1, stored(unit, step, i <= lastOverflow)).plusConstant(-stored(bounds, bounds.position(step)));
            if (window.kind() == Window.Kind.HINDSIGHT) {
                // Over days the sums would grow with the square of the steps, so each step takes over the last one's.
                Sum level = unit.continuous(
                        "energyAdded",
                        step,
                        empties[i] ? -below[i] : Double.NEGATIVE_INFINITY,
                        overflows[i] ? above[i] : Double.POSITIVE_INFINITY);
                unit.equal("energy", step, added, level);
                added = times(1, level);
                continue;
            }
            if (overflows[i]) {
                unit.atMost("maxEnergy", step, added, Sum.constant(above[i]));
            }
            if (empties[i]) {
                unit.atMost("minEnergy", step, Sum.constant(-below[i]), added);
            }
        }
    }

    /** The steps by which moving one way at full power would use up the room. */
    private static boolean[] reachable(UnitMoveBounds bounds, double[] room, Direction way) {
        boolean[] reached = new boolean[room.length];
        double used = 0;
        for (int i = 0; i < room.length; i++) {
            int step = bounds.window.first() + i;
            double extreme = way == Direction.UP ? bounds.high(step) : bounds.low(step);
            used += Math.abs(stored(bounds, extreme) - stored(bounds, bounds.position(step)));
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

    private static double stored(UnitMoveBounds bounds, double power) {
        return bounds.unit.energyStored(power, bounds.window.hours());
    }

    /** M3. Charging and discharging at once only wastes energy, so it needs a binary only if the store can overflow. */
    private static Sum stored(UnitModel unit, int step, boolean mayOverflow) {
        UnitMoveBounds bounds = unit.bounds;
        double perDischarged = stored(bounds, 1);
        double perCharged = stored(bounds, -1);
        if (bounds.high(step) <= 0) {
            return times(-perCharged, unit.power(step));
        }
        if (bounds.low(step) >= 0 || perCharged == -perDischarged) {
            return times(perDischarged, unit.power(step));
        }
        Sum charge = unit.continuous("charge", step, 0, -bounds.low(step));
        Sum discharge = unit.power(step).plus(1, charge);
        unit.atMost("discharge", step, new Sum(), discharge);
        if (mayOverflow) {
            Sum charging = unit.decision("charging", step, bounds.position(step) < 0);
            unit.atMost("chargeOnly", step, charge, times(-bounds.low(step), charging));
            unit.atMost("dischargeOnly", step, discharge, times(bounds.high(step), not(charging)));
        }
        return times(perDischarged, discharge).plus(perCharged, charge);
    }
}
