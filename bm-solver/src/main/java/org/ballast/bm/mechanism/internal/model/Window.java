package org.ballast.bm.mechanism.internal.model;

import java.time.Duration;
import org.ballast.model.gate.Gate;
import org.ballast.model.order.Direction;
import org.ballast.model.settings.MechanismSettings;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Grid;

/**
 * The steps on which one solve may activate: the frame [first, end), the horizon [end, horizon) and the tail [horizon,
 * last). The frame and the horizon have a balance. It also says what a move or a shortfall weighs on each of them.
 *
 * @param unlimitedMw how far a unit that declares no limit may move, so that the model stays bounded
 */
public record Window(
        Gate gate, Settings settings, Kind kind, int first, int end, int horizon, int last, double unlimitedMw) {

    /** What the solve is for. */
    public enum Kind {
        /** M1-M5. */
        FRAME,
        /** L1, L2. A stop that the mechanism added can be called off, with its phase. */
        LOOK_AHEAD,
        /** L7. The frame is a whole period at its real cost, and pumped hydro is bound by D7 alone. */
        HINDSIGHT
    }

    /** Markets swap units for free, so on the horizon a move pays only enough not to be made for nothing. */
    private static final double HORIZON_PENALTY = 10;

    /** When looking ahead, load is rather shed later than now, and energy rather spilled now than load shed later. */
    private static final double LATER = 0.95;

    private static final double SPILL_BEFORE_SHEDDING = 0.9;
    private static final double SPILL_WEIGHT = 26_000;
    private static final double BEYOND_THE_NEED_MW = 10_000;

    public static Window frame(Gate gate, Settings settings, double largestNeed) {
        int end = settings.grid().ceil(gate.end());
        return new Window(
                gate,
                settings,
                Kind.FRAME,
                settings.grid().floor(gate.start()),
                end,
                end,
                end,
                Math.ceil(largestNeed) + BEYOND_THE_NEED_MW);
    }

    /** M5. */
    public Window withTail() {
        return new Window(gate, settings, kind, first, end, end, end + grid().steps(rules().tail()), unlimitedMw);
    }

    /** L1. */
    public Window lookingAhead() {
        return new Window(
                gate,
                settings,
                Kind.LOOK_AHEAD,
                first,
                end,
                settings.lookAheadEnd(gate),
                settings.activationEnd(gate),
                unlimitedMw);
    }

    /** L2: the same steps, all those after the frame being a tail, so that only forced moves are made there. */
    public Window withoutHorizon() {
        return new Window(gate, settings, kind, first, end, end, last, unlimitedMw);
    }

    /** Later steps taken alone, and weighed as a frame. */
    public Window only(int from, int to) {
        return new Window(gate, settings, Kind.FRAME, from, to, to, to, unlimitedMw);
    }

    /** L7: the frame, with room after it for all that a run's last decision could force. */
    public Window inHindsight() {
        return new Window(gate, settings, Kind.HINDSIGHT, first, end, end, settings.activationEnd(gate), unlimitedMw);
    }

    public Grid grid() {
        return settings.grid();
    }

    public MechanismSettings rules() {
        return settings.mechanism();
    }

    public double hours() {
        return grid().hours();
    }

    public int size() {
        return last - first;
    }

    public int frameSize() {
        return end - first;
    }

    /** How many steps have a balance. */
    public int balancedSize() {
        return horizon - first;
    }

    public boolean hasTail() {
        return last > horizon;
    }

    boolean holds(int step) {
        return step >= first && step < last;
    }

    /** D4: the first step that begins at least this long after t_ex. */
    public int firstStepAfter(Duration lead) {
        return grid().ceil(gate.execution().plus(lead));
    }

    /** M1, M5: the objective's price for one MW moved over one step. In hindsight the tail costs, and earns nothing. */
    public double moveWeight(double price, Direction direction, int step) {
        if (step < horizon) {
            return (direction.sign() * price + penalty(step)) * hours();
        }
        return (kind == Kind.HINDSIGHT ? Math.max(0, direction.sign() * price) : Math.abs(price) + 1) * hours();
    }

    private double penalty(int step) {
        double penalty = kind == Kind.HINDSIGHT ? 0 : rules().redispatchPenalty();
        return step < end ? penalty : Math.min(penalty, HORIZON_PENALTY);
    }

    /** M1: the objective's price for one MW over one step that is left unserved (up) or spilled (down). */
    public double shortfallWeight(Direction direction, int step) {
        double rate = direction == Direction.UP
                ? rules().voll()
                : switch (kind) {
                    case FRAME -> SPILL_WEIGHT;
                    case LOOK_AHEAD -> SPILL_WEIGHT * SPILL_BEFORE_SHEDDING;
                    case HINDSIGHT -> rules().spillCost();
                };
        return (step < end ? rate : LATER * Math.max(0, rate - penalty(first)) + penalty(step)) * hours();
    }
}
