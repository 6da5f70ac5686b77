package org.ballast.bm.mechanism.internal.model;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ballast.model.amount.Amounts;
import org.ballast.model.delivery.Breach;
import org.ballast.model.delivery.Deliverability;
import org.ballast.model.order.Direction;
import org.ballast.model.unit.Prices;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitState;
import org.ballast.model.unit.UnitState.Mode;
import org.ballast.model.unit.UnitType;

/** What one unit may do on each step of a window, taken alone: D1, D4's notice, S5, the modes of M3 and its prices. */
public final class UnitMoveBounds {
    public final UnitState state;
    public final Unit unit;
    public final Window window;
    private final double[] low;
    private final double[] high;
    private final PriceLadder[] up;
    private final PriceLadder[] down;
    private final boolean[] switchable;

    /** The steps in the phase of an added stop that may be called off. They count as off. */
    private final boolean[] windingDown;

    /** @param share of its headroom that the unit offers (T4); 1 for a thermal unit */
    public UnitMoveBounds(UnitState state, Window window, double share) {
        this.state = state;
        this.unit = state.unit();
        this.window = window;
        low = new double[window.size()];
        high = new double[window.size()];
        up = new PriceLadder[window.size()];
        down = new PriceLadder[window.size()];
        switchable = new boolean[window.size()];
        Arrays.fill(up, PriceLadder.NONE);
        Arrays.fill(down, PriceLadder.NONE);
        int noticed = changesModeInFrame() ? window.last() : window.firstStepAfter(unit.notice());
        windingDown = new boolean[window.size()];
        if (window.kind() == Window.Kind.LOOK_AHEAD) {
            int steps = state.phaseSteps(Direction.DOWN);
            IntStream.range(Math.max(noticed, window.first()), window.last() - steps)
                    .filter(state::beginsAddedStop)
                    .forEach(step ->
                            Arrays.fill(windingDown, step - window.first(), step - window.first() + steps, true));
        }
        for (int step = window.first(); step < window.last(); step++) {
            low[step - window.first()] = position(step);
            high[step - window.first()] = position(step);
            if (step >= noticed && state.hasPlan(step) && !lacksLevel(step) && !touchesPhase(step)) {
                open(step, share);
            }
        }
    }

    /** The units that can move, sorted by name, so that the order of arrival changes nothing. */
    public static List<UnitState> movable(List<UnitState> units) {
        return units.stream()
                .filter(state -> state.unit().type().moves())
                .sorted(Comparator.comparing(state -> state.unit().name()))
                .toList();
    }

    private void open(int step, double share) {
        double position = position(step);
        double floor = floor(step);
        double ceiling = ceiling(step);
        if (running(step)) {
            floor = position - Amounts.powerTowardZero(share * Math.max(0, position - floor));
            ceiling = position + Amounts.powerTowardZero(share * Math.max(0, ceiling - position));
        }
        if (keepsMode()) {
            floor = position > 0 ? Math.max(0, floor) : floor;
            ceiling = position < 0 ? Math.min(0, ceiling) : ceiling;
        }
        PriceLadder rise = ladder(step, Direction.UP, ceiling - position);
        ceiling = Amounts.power(position + rise.total());
        if (!running(step) && ceiling < floor) {
            return;
        }
        boolean stops = isThermal() && running(step) && state.minPower(step) > 0 && !state.holdsReserve(step);
        PriceLadder fall = ladder(step, Direction.DOWN, stops || windsDown(step) ? position : position - floor);
        if (stops && fall.total() < position) {
            stops = false;
            fall = ladder(step, Direction.DOWN, position - floor);
        }
        int i = step - window.first();
        low[i] = Amounts.power(Math.max(floor, position - fall.total()));
        high[i] = ceiling;
        up[i] = rise;
        down[i] = fall;
        switchable[i] = stops || !running(step);
    }

    private PriceLadder ladder(int step, Direction direction, double room) {
        return room < Amounts.TOLERANCE
                ? PriceLadder.NONE
                : PriceLadder.of(Prices.bands(state, step, direction), room, direction, window, step);
    }

    /** D1: the lower end of the range, which the position may already be below. */
    public double floor(int step) {
        double floor = state.rangeEnd(Direction.DOWN, step);
        return Amounts.power(Double.isFinite(floor) ? floor : position(step) - window.unlimitedMw());
    }

    /** D1: the upper end of the range, which the position may already be above. */
    public double ceiling(int step) {
        double ceiling = state.rangeEnd(Direction.UP, step);
        return Amounts.power(
                Double.isFinite(ceiling) ? ceiling : Math.max(position(step), floor(step)) + window.unlimitedMw());
    }

    /** S6. */
    public boolean lacksLevel(int step) {
        return state.hasEnergyLimits() && Double.isNaN(state.storedEnergy(step));
    }

    /** M4: a planned phase stays as it is, and so do the steps on either side of it. */
    public boolean touchesPhase(int step) {
        return isThermal()
                && (mode(step - 1) == Mode.IN_PHASE || mode(step) == Mode.IN_PHASE || mode(step + 1) == Mode.IN_PHASE);
    }

    /** How a thermal unit's position counts. */
    public Mode mode(int step) {
        return windsDown(step) ? Mode.OFF : state.mode(step);
    }

    boolean windsDown(int step) {
        return window.holds(step) && windingDown[step - window.first()];
    }

    /** M3. */
    private boolean keepsMode() {
        return hasTransition() && window.kind() != Window.Kind.HINDSIGHT;
    }

    /** M3: pumped hydro that both pumps and generates within the frame is frozen. */
    private boolean changesModeInFrame() {
        return keepsMode()
                && IntStream.range(window.first(), window.end()).anyMatch(step -> position(step) > 0)
                && IntStream.range(window.first(), window.end()).anyMatch(step -> position(step) < 0);
    }

    /** Whether D7 binds the unit. */
    public boolean hasTransition() {
        return state.restSteps() > 0;
    }

    public boolean isThermal() {
        return unit.type() == UnitType.THERMAL;
    }

    public double position(int step) {
        return state.position(step);
    }

    /** Whether the position is a running one. That of a unit that is not thermal always is. */
    public boolean running(int step) {
        return !isThermal() || state.mode(step) == Mode.RUNNING;
    }

    /** The least power while running. Where the unit cannot move, this is its position. */
    public double low(int step) {
        return window.holds(step) ? low[step - window.first()] : position(step);
    }

    /** The most power while running. Where the unit cannot move, this is its position. */
    public double high(int step) {
        return window.holds(step) ? high[step - window.first()] : position(step);
    }

    public PriceLadder ladder(int step, Direction direction) {
        return window.holds(step) ? (direction == Direction.UP ? up : down)[step - window.first()] : PriceLadder.NONE;
    }

    /** Whether a thermal unit may run where its position is off, or the reverse. */
    boolean switchable(int step) {
        return window.holds(step) && switchable[step - window.first()];
    }

    /** D2: the most that power may move one way into this step. A planned ramp that is steeper sets the limit. */
    public double ramp(int step, Direction direction) {
        if (!isThermal() && !unit.type().hasReservoir()) {
            return Double.POSITIVE_INFINITY;
        }
        double planned =
                running(step - 1) && running(step) ? direction.sign() * (position(step) - position(step - 1)) : 0;
        return Math.max(state.rampPerStep(step), planned);
    }

    /** L4: the most power on the running step next to a start (up) or a stop (down). A planned one may keep its own. */
    public double switchLimit(int step, Direction way) {
        int edge = StartStopRules.runningStep(step, way);
        double limit = state.switchLimit(edge, step);
        return switches(step, way) ? Math.max(limit, position(edge)) : limit;
    }

    /** Whether the position starts (up) or stops (down) on this step. */
    boolean switches(int step, Direction way) {
        return running(step) != running(step - 1) && running(step) == (way == Direction.UP);
    }

    /** Whether a solver could gain by buying a move up and a move down on the same step. */
    boolean pricesCross(int step) {
        return ladder(step, Direction.UP).leastWeight()
                        + ladder(step, Direction.DOWN).leastWeight()
                < 0;
    }

    /** The non-zero moves among one for each step of the window. */
    public SortedMap<Integer, Double> byStep(double[] moves) {
        var byStep = new TreeMap<Integer, Double>();
        for (int i = 0; i < moves.length; i++) {
            if (moves[i] != 0) {
                byStep.put(window.first() + i, moves[i]);
            }
        }
        return byStep;
    }

    /** What the independent checker finds wrong with these moves. */
    public List<Breach> breaches(double[] moves) {
        return Deliverability.check(state, window.gate(), byStep(moves));
    }
}
