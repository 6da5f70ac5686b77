package org.ballast.model.unit;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ballast.model.amount.Amounts;
import org.ballast.model.order.Direction;
import org.ballast.model.time.Grid;
import org.ballast.model.unit.UnitState.Mode;

/**
 * L6: how far one unit could move on the steps [from, to), in MW from its position. These are estimates for each step
 * taken alone: they follow D1, D2, D4 and what D3 holds back, and leave out D5. Only the prompt margin follows D7. Arrays count from {@code from}.
 */
public final class UnitMargins {

    /** What a unit that declares no limit counts for. */
    private static final double UNLIMITED_MW = 10_000;

    /**
     * What a start, or a stop called off, could bring on each step.
     *
     * @param orderBy in epoch milliseconds: the last moment to order the unit to run on the step
     */
    public record Starts(double[] mw, long[] orderBy) {}

    private final UnitState state;
    private final Unit unit;
    private final int from;
    private final int size;
    private final boolean thermal;
    private final int restSteps;

    /** These begin one step before {@code from}, and end one after the last. */
    private final Mode[] modes;

    private final double[] positions;
    private final double[] ramps;

    private final Side up;
    private final Side down;

    public UnitMargins(UnitState state, int from, int to) {
        this.state = state;
        this.unit = state.unit();
        this.from = from;
        size = to - from;
        thermal = unit.type() == UnitType.THERMAL;
        restSteps = state.restSteps();
        modes = new Mode[size + 2];
        positions = new double[size + 2];
        ramps = new double[size + 2];
        for (int i = 0; i < modes.length; i++) {
            int step = from - 1 + i;
            modes[i] = thermal ? state.mode(step) : Mode.RUNNING;
            positions[i] = state.position(step);
            ramps[i] = thermal || unit.type().hasReservoir() ? state.rampPerStep(step) : Double.POSITIVE_INFINITY;
        }
        up = new Side(Direction.UP);
        down = new Side(Direction.DOWN);
    }

    /** One direction: its prices, the room of D1 while running, and what stored energy could keep up. */
    private final class Side {
        final List<List<Prices.Band>> bands = new ArrayList<>(size);
        final double[] room = new double[size];
        final double[] sustained;

        Side(Direction way) {
            int stepsPerHour = state.grid().steps(Duration.ofHours(1));
            for (int i = 0; i < size; i++) {
                int step = from + i;
                boolean alike = i > 0 && step % stepsPerHour != 0 && positions[i + 1] == positions[i];
                bands.add(alike ? bands.get(i - 1) : Prices.bands(state, step, way));
                if (runs(i)
                        && state.hasPlan(step)
                        && modes[i] != Mode.IN_PHASE
                        && (modes[i + 2] != Mode.IN_PHASE || state.beginsAddedStop(step + 1))) {
                    room[i] = priced(i, way.sign() * (end(way, i) - positions[i + 1]));
                }
            }
            sustained = state.hasEnergyLimits() ? sustained(way) : room;
        }

        double priced(int i, double mw) {
            double width = 0;
            for (Prices.Band band : bands.get(i)) {
                width += band.mw();
            }
            return Math.max(0, Math.min(mw, Math.min(width, UNLIMITED_MW)));
        }
    }

    private double end(Direction way, int i) {
        double end = state.rangeEnd(way, from + i);
        if (way == Direction.UP && !runs(i - 1)) {
            end = Math.min(end, state.switchLimit(from + i, from + i));
        }
        return way == Direction.UP && !runs(i + 1) ? Math.min(end, state.switchLimit(from + i, from + i + 1)) : end;
    }

    /** D6: a store counts for the power that it could hold on all the steps. */
    private double[] sustained(Direction way) {
        double[] mw = new double[size];
        double least = Double.POSITIVE_INFINITY;
        for (int step = Math.max(state.horizon(), from + size) - 1; step >= from; step--) {
            double level = state.storedEnergy(step);
            least = Math.min(
                    least, way == Direction.UP ? level - state.minEnergy(step) : state.maxEnergy(step) - level);
            if (step < from + size && least > 0) {
                mw[step - from] = least
                        * unit.dischargeEfficiency()
                        / (size * state.grid().hours());
            }
        }
        return mw;
    }

    private boolean runs(int i) {
        return modes[i + 1] == Mode.RUNNING;
    }

    private Side side(Direction way) {
        return way == Direction.UP ? up : down;
    }

    /** D4: the first step that a decision can move, of those from {@code earliest} on. */
    public int noticed(Instant decided, int earliest) {
        return Math.max(earliest, state.grid().ceil(decided.plus(unit.notice())));
    }

    /** D4, M4: the first step on which a decision can have the unit running, if it is off until then. */
    public int warm(Instant decided, int earliest) {
        return Math.max(
                state.grid().ceil(decided.plus(unit.startupTime())),
                noticed(decided, earliest) + state.phaseSteps(Direction.UP));
    }

    /** Without a start or a stop, ramping from this step on. */
    public double[] running(Direction way, int noticed) {
        double[] mw = ramped(way, noticed);
        Arrays.setAll(mw, i -> Math.min(mw[i], side(way).sustained[i]));
        return mw;
    }

    /** The same, whatever is left in the store. */
    public double[] ramped(Direction way, int noticed) {
        double[] room = side(way).room;
        double[] mw = new double[size];
        for (int i = Math.max(0, noticed - from); i < size; i++) {
            mw[i] = Math.min(room[i], (i == 0 ? 0 : mw[i - 1]) + spareRamp(way, i));
        }
        return mw;
    }

    /** What it could give on one step while the others stay, as an auction would buy it (B3). */
    public double[] prompt(Direction way, int noticed) {
        Side side = side(way);
        double[] mw = new double[size];
        for (int i = Math.max(0, noticed - from); i < size; i++) {
            mw[i] = Math.min(
                    Math.min(side.room[i], side.sustained[i]),
                    Math.min(spareRamp(way, i), spareRamp(way.opposite(), i + 1)));
            if (restSteps > 0 && nearOppositeMode(way, from + i)) {
                mw[i] = Math.min(mw[i], Math.max(0, -way.sign() * positions[i + 1]));
            }
        }
        return mw;
    }

    private boolean nearOppositeMode(Direction way, int step) {
        return way.sign() * state.position(step) <= 0
                && IntStream.rangeClosed(step - restSteps, step + restSteps)
                        .anyMatch(near -> way.sign() * state.position(near) < 0);
    }

    /** Whether D5 or D7 ties its steps to each other, so that a margin may not be there when it is called for. */
    public boolean isUncertain() {
        return restSteps > 0 || (thermal && state.grid().steps(unit.minimumTimeStable()) > 1);
    }

    private double spareRamp(Direction way, int i) {
        return runs(i - 1) && runs(i)
                ? Math.max(0, ramps[i + 1] - way.sign() * (positions[i + 1] - positions[i]))
                : Double.POSITIVE_INFINITY;
    }

    /**
     * @param earliest the first step that the decision may move
     * @param last the step by which the minimum time on of a start must be over, unless it joins a planned run
     */
    public Starts starts(Instant decided, int earliest, int last) {
        var starts = new Starts(new double[size], new long[size]);
        if (!thermal || Arrays.stream(modes).allMatch(Mode.RUNNING::equals)) {
            return starts;
        }
        Grid grid = state.grid();
        int noticed = noticed(decided, earliest);
        int warm = warm(decided, earliest);
        int climb = state.phaseSteps(Direction.UP);
        long lead = Math.max(unit.startupTime().toMillis(), unit.notice().toMillis() + climb * grid.millis());
        int rested = restedFrom() + climb;
        int windingUntil = from;
        long callOffBy = 0;
        double power = 0;
        for (int i = 0; i < size; i++) {
            int step = from + i;
            if (step >= noticed && state.beginsAddedStop(step)) {
                windingUntil = step + state.phaseSteps(Direction.DOWN);
            }
            if (modes[i + 1] != Mode.OFF) {
                rested = step + 1 + grid.steps(unit.minimumTimeOff()) + climb;
            }
            boolean mayStart = step >= Math.max(warm, rested) && fitsMinimumTimeOn(step, last);
            if (modes[i + 1] != Mode.OFF && step >= windingUntil) {
                power = 0;
            } else if (power > 0) {
                power += ramps[i + 1];
            } else if (runs(i - 1) && step >= noticed) {
                power = positions[i] + ramps[i + 1];
                callOffBy = step * grid.millis() - unit.notice().toMillis();
            } else if (mayStart) {
                power = climb > 0 ? state.minPower(step) : state.switchLimit(step, step);
            }
            if (power > 0) {
                power = positions[i + 1]
                        + up.priced(i, Math.min(power, state.rangeEnd(Direction.UP, step)) - positions[i + 1]);
                power = state.hasPlan(step) && power >= state.minPower(step) ? power : 0;
                starts.mw[i] = Math.max(0, power - positions[i + 1]);
                starts.orderBy[i] = mayStart || callOffBy == 0 ? step * grid.millis() - lead : callOffBy;
            }
        }
        return starts;
    }

    /** D3: the first step after the minimum time off that is under way. */
    private int restedFrom() {
        int least = state.grid().steps(unit.minimumTimeOff());
        int off = 0;
        while (off < least && state.mode(from - 1 - off) == Mode.OFF) {
            off++;
        }
        return from + least - off;
    }

    private boolean fitsMinimumTimeOn(int step, int last) {
        return step + state.grid().steps(unit.minimumTimeOn()) <= last
                || IntStream.rangeClosed(step, last).anyMatch(later -> state.mode(later) == Mode.RUNNING);
    }

    /** What a stop could take off, beyond {@link #running}. L4, M4: the unit first ramps down, and then goes through its phase. */
    public double[] stops(int noticed) {
        double[] mw = new double[size];
        if (!thermal) {
            return mw;
        }
        double[] lowered = running(Direction.DOWN, noticed);
        int least = state.grid().steps(unit.minimumTimeOn());
        int descent = state.phaseSteps(Direction.DOWN);
        int stop = firstStop(noticed, lowered);
        int ran = 0;
        while (ran < least && state.mode(from - 1 - ran) == Mode.RUNNING) {
            ran++;
        }
        for (int i = 0; i < size; i++) {
            if (runs(i) && i >= stop && !state.holdsReserve(from + i) && (ran >= least || from + i - ran >= noticed)) {
                double left = state.minPower(from + i) * Math.max(0, descent - (i - stop)) / (descent + 1);
                mw[i] = Math.max(0, down.priced(i, positions[i + 1] - left) - lowered[i]);
            }
            ran = runs(i) ? ran + 1 : 0;
        }
        return mw;
    }

    /** The first place in the arrays before which the unit can be low enough to stop. */
    private int firstStop(int noticed, double[] lowered) {
        int i = Math.max(0, noticed - from);
        for (; i < size && runs(i - 1); i++) {
            int last = from + i - 1;
            double highest =
                    state.phaseSteps(Direction.DOWN) > 0 ? state.minPower(last) : state.switchLimit(last, last + 1);
            if (positions[i] - (i == 0 ? 0 : lowered[i - 1]) <= highest + Amounts.TOLERANCE) {
                break;
            }
        }
        return i;
    }

    /** The bands that a move on the i-th step crosses. Prices are read once an hour, and where the position changes. */
    public List<Prices.Band> bands(Direction way, int i) {
        return side(way).bands.get(i);
    }

    /** The mean price of a move on the i-th step; 0 if there is none. */
    public double price(Direction way, int i, double mw) {
        double value = 0;
        double left = mw;
        for (Prices.Band band : bands(way, i)) {
            value += band.price() * Math.min(left, band.mw());
            left -= Math.min(left, band.mw());
        }
        return mw > left ? value / (mw - left) : 0;
    }
}
