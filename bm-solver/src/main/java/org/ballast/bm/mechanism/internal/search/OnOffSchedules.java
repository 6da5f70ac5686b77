package org.ballast.bm.mechanism.internal.search;

import java.util.Arrays;
import org.ballast.bm.mechanism.internal.model.StartStopRules;
import org.ballast.bm.mechanism.internal.model.UnitMoveBounds;
import org.ballast.bm.mechanism.internal.model.Window;
import org.ballast.model.amount.Amounts;
import org.ballast.model.order.Direction;
import org.ballast.model.unit.UnitState.Mode;

/**
 * The on/off schedules of a thermal unit that differ from its position, searched as a shortest path from switch to
 * switch. It keeps D1, D3, D4 and M4 and relaxes D5 and most of D2, so no real schedule has a lower net than the one it
 * finds.
 */
public final class OnOffSchedules {
    private static final double NEVER = Double.POSITIVE_INFINITY;

    private final UnitMoveBounds bounds;
    private final Window window;
    private final StartStopRules rules;
    private final boolean[] running;

    /** By the step of a start or a stop: the first step that its running or off stretch need not cover. */
    private final int[] onUntil;

    private final int[] offUntil;
    private final int[] startRungs;
    private final int plannedStarts;

    public OnOffSchedules(UnitMoveBounds bounds) {
        this.bounds = bounds;
        window = bounds.window;
        rules = new StartStopRules(bounds);
        running = new boolean[window.size() + 1];
        onUntil = new int[running.length];
        offUntil = new int[running.length];
        startRungs = new int[running.length];
        int planned = 0;
        for (int i = 0; i < running.length; i++) {
            int step = window.first() + i;
            running[i] = bounds.running(step);
            onUntil[i] = rules.on.earliestEnd(step);
            offUntil[i] = bounds.mode(step) == Mode.IN_PHASE
                    ? step
                    : rules.off.earliestEnd(step + rules.rungs(step, Direction.DOWN));
            startRungs[i] = rules.rungs(step, Direction.UP);
            planned += rules.isPlanned(step, Direction.UP) ? 1 : 0;
        }
        plannedStarts = planned;
    }

    /** @param worth of a MW on the first steps of the window; 0 on the others */
    public double leastNet(double[] worth) {
        int size = window.size();
        double[] whileOn = new double[size];
        double[] whileOff = new double[size];
        for (int i = 0; i < size; i++) {
            int step = window.first() + i;
            whileOn[i] = rules.mayRun(step) ? net(step, bounds.low(step), bounds.high(step), worth) : NEVER;
            whileOff[i] = !running[i] ? 0 : rules.mayRest(step) ? net(step, 0, 0, worth) : NEVER;
        }
        // The least net before a switch on each step, by whether the schedule has left the position by then.
        var path = new Graph(whileOn, whileOff, new double[2][size + 1], new double[2][size + 1]);
        for (int left = 0; left < 2; left++) {
            Arrays.fill(path.starts[left], NEVER);
            Arrays.fill(path.stops[left], NEVER);
        }
        int before = window.first() - 1;
        boolean wasOn = bounds.running(before);
        var opening = new Graph(wasOn ? whileStillOn(worth) : whileOn, whileOff, path.starts, path.stops);
        double least = follow(opening, wasOn, -1, (wasOn ? rules.on : rules.off).releasedAfter(before), 0, 0);
        for (int i = 0; i <= size; i++) {
            int step = window.first() + i;
            for (Direction way : Direction.values()) {
                boolean on = way == Direction.UP;
                double[][] reached = on ? path.starts : path.stops;
                if (rules.allows(step, way) && Math.min(reached[0][i], reached[1][i]) < NEVER) {
                    double net = switchNet(step, way, worth);
                    for (int left = 0; left < 2; left++) {
                        least = Math.min(
                                least, follow(path, on, i, (on ? onUntil : offUntil)[i], reached[left][i] + net, left));
                    }
                }
            }
        }
        return least - plannedStarts * bounds.unit.startupCost();
    }

    /** The net of each step for a unit that has run since before the window, and so must ramp from where it was. */
    private double[] whileStillOn(double[] worth) {
        double[] nets = new double[window.size()];
        Arrays.fill(nets, NEVER);
        double low = bounds.position(window.first() - 1);
        double high = low;
        for (int step = window.first(); step < window.last() && rules.mayRun(step); step++) {
            low = Amounts.power(Math.max(bounds.low(step), low - bounds.ramp(step, Direction.DOWN)));
            high = Amounts.power(Math.min(bounds.high(step), high + bounds.ramp(step, Direction.UP)));
            if (low > high) {
                break;
            }
            nets[step - window.first()] = net(step, low, high, worth);
        }
        return nets;
    }

    private record Graph(double[] whileOn, double[] whileOff, double[][] starts, double[][] stops) {}

    /**
     * Follows one stretch to each step on which it may end.
     *
     * @return the net if it runs on into the position after the window, in a schedule that has left the position
     */
    private double follow(Graph path, boolean on, int from, int until, double netSoFar, int leftSoFar) {
        double net = netSoFar;
        int left = leftSoFar;
        int size = window.size();
        for (int i = Math.max(0, from); i <= size && net < NEVER; i++) {
            if (i > from && window.first() + i - (on ? 0 : startRungs[i]) >= until) {
                double[] next = (on ? path.stops : path.starts)[left];
                next[i] = Math.min(next[i], net);
            }
            if (i < size) {
                net += (on ? path.whileOn : path.whileOff)[i];
                left |= running[i] == on ? 0 : 1;
            }
        }
        boolean joins = running[size] == on && until <= (on ? rules.on : rules.off).plannedEnd(window.last());
        return joins && left == 1 ? net : NEVER;
    }

    /** The start-up cost, and what the phase changes in the net of the steps that it covers. */
    private double switchNet(int step, Direction way, double[] worth) {
        double net = way == Direction.UP ? bounds.unit.startupCost() : 0;
        for (int distance = 1; distance <= rules.rungs(step, way); distance++) {
            int rung = StartStopRules.rungStep(step, way, distance);
            double power = rules.rungPower(step, way, distance);
            net += net(rung, power, power, worth) - net(rung, 0, 0, worth);
        }
        return net;
    }

    /** The least net of ending a step between two powers. */
    private double net(int step, double low, double high, double[] worths) {
        double worth = step - window.first() < worths.length ? worths[step - window.first()] : 0;
        double from = low - bounds.position(step);
        double to = high - bounds.position(step);
        return Math.min(
                to >= 0 ? bounds.ladder(step, Direction.UP).leastNet(Math.max(0, from), to, worth) : NEVER,
                from < 0 ? bounds.ladder(step, Direction.DOWN).leastNet(Math.max(0, -to), -from, -worth) : NEVER);
    }
}
