package org.ballast.bm.mechanism.internal.search;

import java.util.Arrays;
import org.ballast.bm.mechanism.internal.model.PriceLadder;
import org.ballast.bm.mechanism.internal.model.UnitMoveBounds;
import org.ballast.bm.mechanism.internal.model.Window;
import org.ballast.model.amount.Amounts;
import org.ballast.model.order.Direction;
import org.jspecify.annotations.Nullable;

/**
 * Bounds on what one unit can bring, given what a MW is worth on each step of the frame. Its <i>net</i> for some moves
 * is their weight in the objective less their worth. A unit whose net cannot be negative is not wanted at those values.
 */
final class UnitGainBounds {
    final UnitMoveBounds bounds;
    private final Window window;
    private final double[] rise;
    private final double[] fall;
    private final @Nullable OnOffSchedules schedules;

    UnitGainBounds(UnitMoveBounds bounds) {
        this.bounds = bounds;
        window = bounds.window;
        rise = reach(Direction.UP);
        fall = reach(Direction.DOWN);
        OnOffSchedules others = bounds.isThermal() ? new OnOffSchedules(bounds) : null;
        schedules = others != null && Double.isFinite(others.leastNet(new double[0])) ? others : null;
    }

    /** D1 narrowed by D2 from both edges of the window, for a unit that runs exactly where its position does. */
    private double[] reach(Direction way) {
        double[] room = new double[window.size() + 2];
        int before = window.first() - 1;
        for (int step = window.first(); step < window.last(); step++) {
            double edge = way == Direction.UP ? highest(step) : bounds.low(step);
            room[step - before] = bounds.running(step)
                    ? Math.min(Math.abs(edge - bounds.position(step)), room[step - 1 - before] + spareRamp(step, way))
                    : 0;
        }
        for (int step = window.last() - 1; step >= window.first(); step--) {
            room[step - before] = Amounts.power(
                    Math.min(room[step - before], room[step + 1 - before] + spareRamp(step + 1, way.opposite())));
        }
        return Arrays.copyOfRange(room, 1, room.length - 1);
    }

    /** D1 and L4. */
    private double highest(int step) {
        double high = bounds.running(step - 1)
                ? bounds.high(step)
                : Math.min(bounds.high(step), bounds.switchLimit(step, Direction.UP));
        return bounds.running(step + 1) ? high : Math.min(high, bounds.switchLimit(step + 1, Direction.DOWN));
    }

    private double spareRamp(int step, Direction way) {
        return bounds.running(step - 1) && bounds.running(step)
                ? bounds.ramp(step, way) - way.sign() * (bounds.position(step) - bounds.position(step - 1))
                : Double.POSITIVE_INFINITY;
    }

    /** Whether the rules leave it any way to start or stop other than as its position does. */
    boolean canSwitch() {
        return schedules != null;
    }

    /** The most MW that it can move on the i-th step with no change to its starts and stops. */
    double room(int i, Direction way) {
        return (way == Direction.UP ? rise : fall)[i];
    }

    /** No move on the i-th step is larger. */
    double mostRoom(int i, Direction way) {
        return canSwitch() ? ladder(i, way).total() : room(i, way);
    }

    PriceLadder ladder(int i, Direction way) {
        return bounds.ladder(window.first() + i, way);
    }

    /** No moves that keep its starts and stops have a lower net. At most 0. */
    double netKeeping(double[] worth) {
        double net = 0;
        for (int i = 0; i < worth.length; i++) {
            net += Math.min(
                    rise[i] > 0 ? ladder(i, Direction.UP).leastNet(0, rise[i], worth[i]) : 0,
                    fall[i] > 0 ? ladder(i, Direction.DOWN).leastNet(0, fall[i], -worth[i]) : 0);
        }
        return net;
    }

    /** No moves that change its starts or stops have a lower net. Infinite if there are none. */
    double netSwitching(double[] worth) {
        return schedules == null ? Double.POSITIVE_INFINITY : schedules.leastNet(worth);
    }
}
