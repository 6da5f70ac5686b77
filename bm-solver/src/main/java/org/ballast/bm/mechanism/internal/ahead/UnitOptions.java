package org.ballast.bm.mechanism.internal.ahead;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.ballast.bm.mechanism.internal.model.Window;
import org.ballast.model.amount.Amounts;
import org.ballast.model.order.Direction;
import org.ballast.model.series.Profile;
import org.ballast.model.unit.Prices;
import org.ballast.model.unit.UnitMargins;
import org.ballast.model.unit.UnitState;
import org.ballast.model.unit.UnitType;

/** What one unit could give beyond the frame's answer: unaided, if the next run looks ahead, and if this one does. */
final class UnitOptions {

    final UnitState state;

    /** The frame's answer, on the frame and the horizon. */
    final double[] moves;

    private final Horizon horizon;
    private final Window window;
    private final FleetMargins.Member before;
    private final UnitMargins after;
    private final boolean switched;
    private final int noticedLater;
    private final Map<Direction, double[]> unaided = new EnumMap<>(Direction.class);
    private final Map<Direction, double[]> inFrame = new EnumMap<>(Direction.class);
    private final double[] startableLater;
    private final double[] startableUnaided;

    UnitOptions(Horizon horizon, FleetMargins.Member before, double[] answer) {
        this.horizon = horizon;
        this.window = horizon.window;
        this.before = before;
        state = before.state();
        moves = Arrays.copyOf(answer, horizon.size());
        boolean moved = Arrays.stream(answer).anyMatch(move -> move != 0);
        UnitState answered = moved ? moved(state, window.first(), answer) : state;
        after = moved ? new UnitMargins(answered, window.first(), window.horizon()) : before.margins();
        switched = moved
                && isThermal()
                && IntStream.range(window.first(), window.first() + answer.length)
                        .anyMatch(step -> answered.mode(step) != state.mode(step));
        noticedLater = after.noticed(horizon.nextDecision, horizon.nextFirst);
        startableLater = after.starts(
                        horizon.nextDecision, horizon.nextFirst, window.last() + horizon.nextFirst - window.first())
                .mw();
        startableUnaided = new double[horizon.size()];
        if (isThermal() && horizon.startsUnaided(state.unit())) {
            Arrays.setAll(
                    startableUnaided,
                    i -> Math.min(startableLater[i], state.switchLimit(window.first() + i, window.first() + i)));
        }
    }

    static UnitState moved(UnitState state, int first, double[] moves) {
        double[] positions = new double[state.to() - state.from()];
        double[] levels = new double[positions.length];
        double added = 0;
        for (int i = 0; i < positions.length; i++) {
            int step = state.from() + i;
            double was = state.position(step);
            positions[i] =
                    step >= first && step < first + moves.length ? Amounts.power(was + moves[step - first]) : was;
            added += state.unit().energyStored(positions[i], state.grid().hours())
                    - state.unit().energyStored(was, state.grid().hours());
            levels[i] = state.storedEnergy(step) + added;
        }
        return new UnitState(
                state.unit(),
                state.grid(),
                state.from(),
                state.to(),
                state.horizon(),
                state.bases(),
                Profile.of(state.from(), positions),
                state.planned(),
                Profile.of(state.from(), levels),
                state.activatedByRr(),
                state.activatedByMfrr(),
                state.series(),
                state.rules());
    }

    boolean isThermal() {
        return state.unit().type() == UnitType.THERMAL;
    }

    /** Whether the frame's answer starts or stops it. */
    boolean isSwitched() {
        return switched;
    }

    /** The first step that the next run can move. */
    int noticedLater() {
        return noticedLater;
    }

    /** The first step on which the next run can have it running, if it is off until then. */
    int warmLater() {
        return after.warm(horizon.nextDecision, horizon.nextFirst);
    }

    /** Adds what it gives on the i-th step with no looking ahead: on the frame from its position, and later from the frame's answer. */
    void offer(Direction way, int i, SupplyCurve.Builder curve) {
        if (horizon.isFrame(i)) {
            double prompt =
                    inFrame.computeIfAbsent(way, side -> before.margins().prompt(side, before.noticed()))[i];
            curve.add(before.margins().bands(way, i), Math.max(prompt, way.sign() * moves[i]), 0);
            return;
        }
        curve.add(after.bands(way, i), prompt(way)[i], 0);
        if (way == Direction.UP && startableUnaided[i] > 0) {
            double hours = window.hours()
                    * Math.max(1, window.grid().steps(state.unit().minimumTimeOn()));
            curve.add(
                    after.bands(way, i),
                    startableUnaided[i],
                    state.unit().startupCost() / (startableUnaided[i] * hours));
        }
    }

    private double[] prompt(Direction way) {
        return unaided.computeIfAbsent(way, side -> after.prompt(side, noticedLater));
    }

    /** What a MWh costs on the i-th step; negative if it earns. Infinite if the unit has no price. */
    double cost(Direction way, int i) {
        List<Prices.Band> bands = (way.sign() * moves[i] < 0 ? after : before.margins()).bands(way, i);
        return bands.isEmpty()
                ? Double.POSITIVE_INFINITY
                : way.sign() * bands.get(0).price();
    }

    /**
     * The MW that looking ahead now could add to what it gives unaided.
     *
     * @param lastResort the steps that are worth a stop, or all that is in a store
     */
    double[] extraNow(Direction way, IntPredicate lastResort) {
        double[] running = way == Direction.UP ? before.up() : before.down();
        double[] utmost = before.margins().ramped(way, before.noticed());
        double[] switching =
                way == Direction.UP ? before.starts().mw() : before.margins().stops(before.noticed());
        double[] extra = new double[horizon.size()];
        Arrays.setAll(
                extra,
                i -> beyondUnaided(
                        way,
                        i,
                        lastResort,
                        -way.sign() * moves[i]
                                + (lastResort.test(i)
                                        ? utmost[i] + switching[i]
                                        : running[i] + (way == Direction.UP ? switching[i] : 0))));
        return extra;
    }

    /** The same if it is left to the next run. */
    double[] extraLater(Direction way, IntPredicate lastResort) {
        double[] running = after.running(way, noticedLater);
        double[] switching = way == Direction.UP ? startableLater : after.stops(noticedLater);
        double[] extra = new double[horizon.size()];
        Arrays.setAll(
                extra,
                i -> lastResort.test(i) && after.isUncertain()
                        ? 0
                        : beyondUnaided(
                                way,
                                i,
                                lastResort,
                                running[i] + (way == Direction.UP || lastResort.test(i) ? switching[i] : 0)));
        return extra;
    }

    /** Where nothing else is left, a margin that D5 or D7 makes uncertain is not relied on. */
    private double beyondUnaided(Direction way, int i, IntPredicate lastResort, double mw) {
        boolean relied = !(lastResort.test(i) && after.isUncertain());
        return Math.max(0, relied ? mw - prompt(way)[i] - (way == Direction.UP ? startableUnaided[i] : 0) : mw);
    }

    /** Whether more power on the i-th step takes a start, or a stop called off. */
    boolean isOff(int i) {
        return isThermal() && state.mode(window.first() + i) != UnitState.Mode.RUNNING;
    }

    /** What running costs once: nothing if it can keep running, or start early for a planned run. */
    double startCost() {
        return IntStream.rangeClosed(-1, horizon.size()).allMatch(this::isOff)
                ? state.unit().startupCost()
                : 0;
    }
}
