package org.ballast.bm.mechanism.internal.model;

import java.time.Duration;
import org.ballast.model.gate.Gate;
import org.ballast.model.order.Direction;
import org.ballast.model.settings.MechanismSettings;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Grid;

/**
 * The steps on which one solve may activate: the frame [first, end) and the tail [end, last).
 *
 * @param unlimitedMw how far a unit that declares no limit may move, so that the model stays bounded
 */
public record Window(Gate gate, Settings settings, int first, int end, int last, double unlimitedMw) {
    private static final double BEYOND_THE_NEED_MW = 10_000;

    public static Window frame(Gate gate, Settings settings, double largestNeed) {
        int end = settings.grid().ceil(gate.end());
        return new Window(
                gate,
                settings,
                settings.grid().floor(gate.start()),
                end,
                end,
                Math.ceil(largestNeed) + BEYOND_THE_NEED_MW);
    }

    /** M5. */
    public Window withTail() {
        return new Window(gate, settings, first, end, end + grid().steps(rules().tail()), unlimitedMw);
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

    public boolean hasTail() {
        return last > end;
    }

    boolean holds(int step) {
        return step >= first && step < last;
    }

    /** D4: the first step that begins at least this long after t_ex. */
    public int firstStepAfter(Duration lead) {
        return grid().ceil(gate.execution().plus(lead));
    }

    /** M1: the objective's price for one MW over one step that is left unserved (up) or spilled (down). */
    public double shortfallWeight(Direction direction) {
        return (direction == Direction.UP ? rules().voll() : 26_000) * hours();
    }
}
