package org.ballast.model.delivery;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.ballast.model.amount.Amounts;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.order.Direction;
import org.ballast.model.time.Durations;
import org.ballast.model.time.Grid;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitState;
import org.ballast.model.unit.UnitState.Mode;
import org.ballast.model.unit.UnitType;

/**
 * D1-D7: judges moves by comparing the position with and without them. It shares no logic with the orders or the
 * mechanism that it checks. Moves are rounded to 0.001 MW first.
 *
 * <p>Each side of a bound is measured on its own, so trading an excess on one side for an excess on the other is a
 * new breach.
 *
 * <ul>
 *   <li>D1, on each moved step: MW above the upper bound and MW below the lower one, with 0.0005 MW of slack. Pmin and
 *       Pmax bind wind, solar and flexible load too, next to their forecast. A thermal step that ends up off or in a
 *       phase has no range, but must not have been running with a reserve. It may be moved into a phase only by the
 *       mechanism, to the k Pmin / a of M4 (the Pmin of that step or of the running step), within Pmax, with only
 *       phase steps between it and the running step.
 *   <li>D2, for thermal, hydro and storage units: MW of rise and MW of fall beyond the later step's G, with 0.0005 MW
 *       of slack for each moved step of the two. Two thermal steps that were not both running had no excess.
 *   <li>D2 with L4: MW above Pmin + G on the running step next to a start or a stop, G being that of the later step.
 *       Only the same start or stop, on the same step, can have had an excess.
 *   <li>D4: any move on a step that begins before t_ex + notice; and a thermal step that begins before t_ex + start-up
 *       time, was not running, now is, and follows a step that now is not.
 *   <li>D6: MWh beyond each limit at the end of each step from the first move to the horizon. The slack is the energy
 *       of 0.0005 MW on each step moved so far. With energy limits, a move on a step of unknown level breaches S6.
 *   <li>D3, D5 and D7 count missing steps; see {@link Stretches}.
 * </ul>
 */
public final class Deliverability {
    private static final double NOISE = 1e-6;

    private final UnitState state;
    private final Unit unit;
    private final Grid grid;
    private final Gate gate;
    private final NavigableMap<Integer, Double> moves;
    private final Trajectory before;
    private final Trajectory after;
    private final List<Breach> breaches = new ArrayList<>();

    private Deliverability(UnitState state, Gate gate, NavigableMap<Integer, Double> moves) {
        this.state = state;
        this.unit = state.unit();
        this.grid = state.grid();
        this.gate = gate;
        this.moves = moves;
        this.before = new Trajectory(state, Map.of());
        this.after = new Trajectory(state, moves);
    }

    /**
     * The breaches that signed moves in MW create or worsen, by time and then by rule.
     *
     * @param before the state known at the gate, whose process decides which reserves are withheld
     * @throws IllegalArgumentException if a move is not a finite number
     */
    public static List<Breach> check(UnitState before, Gate gate, Map<Integer, Double> movesByStep) {
        var moves = new TreeMap<Integer, Double>();
        movesByStep.forEach((step, mw) -> {
            if (!Double.isFinite(mw)) {
                throw new IllegalArgumentException(before.unit().name() + " is moved by " + mw + " MW");
            }
            if (Amounts.power(mw) != 0) {
                moves.put(step, Amounts.power(mw));
            }
        });
        return moves.isEmpty() ? List.of() : new Deliverability(before, gate, moves).breaches();
    }

    private List<Breach> breaches() {
        for (int step : moves.keySet()) {
            if (state.isRefused(step)) {
                forbidden("X3", step, "moved on a step for which its provider is unavailable");
            } else if (!state.hasPlan(step)) {
                forbidden("S5", step, "moved on a step with no plan");
            }
            range(step);
            lead(step);
            ramp(step);
            if (!moves.containsKey(step + 1)) {
                ramp(step + 1);
            }
        }
        if (state.hasEnergyLimits()) {
            energy();
        }
        breaches.addAll(new Stretches(before, after, moves.firstKey(), moves.lastKey()).breaches());
        breaches.sort(Comparator.comparing(Breach::start).thenComparing(Breach::rule));
        return breaches;
    }

    private void range(int step) {
        if (!unit.type().moves()) {
            forbidden("D1", step, "moved although its type cannot move");
            return;
        }
        if (unit.type() == UnitType.THERMAL && !after.running(step)) {
            notRunning(step);
            return;
        }
        double low = state.minPower(step);
        double high = state.maxPower(step);
        if (unit.type().isWeatherDriven()) {
            low = Math.max(low, state.forecast(step) * (1 - unit.curtailment()));
            high = Math.min(high, state.forecast(step));
        } else if (unit.type() == UnitType.FLEXIBLE_LOAD) {
            low = Math.max(low, state.forecast(step));
            high = Math.min(high, 0);
        }
        low += state.withheld(gate.process(), Direction.DOWN, step);
        high -= state.withheld(gate.process(), Direction.UP, step);
        boolean bound = unit.type() != UnitType.THERMAL || before.running(step);
        double was = before.power(step);
        double now = after.power(step);
        compare("D1", step, bound ? was - high : 0, now - high, Amounts.TOLERANCE, "power is above", high);
        compare("D1", step, bound ? low - was : 0, low - now, Amounts.TOLERANCE, "power is below", low);
    }

    private void notRunning(int step) {
        double power = after.power(step);
        if (before.running(step) && state.holdsReserve(step)) {
            forbidden("D1", step, "stopped while it holds a reserve");
        }
        if (after.mode(step) == Mode.OFF) {
            compare("D1", step, 0, -power, Amounts.TOLERANCE, "power is below", 0);
        } else if (isPhase(step, 1, unit.startupTime()) || isPhase(step, -1, unit.shutdownTime())) {
            double high = state.maxPower(step);
            compare("D1", step, 0, power - high, Amounts.TOLERANCE, "a phase is above", high);
        } else {
            double low = state.minPower(step);
            compare("D1", step, 0, low - power, 0, "power is in no start or stop phase, yet below", low);
        }
    }

    /** M4: whether the step is a rung of the ladder to the running step that lies one way from it. */
    private boolean isPhase(int step, int way, Duration time) {
        long rungs = gate.process() == BalancingProcess.BM ? time.toMillis() / grid.millis() : 0;
        for (int distance = 1; distance < rungs; distance++) {
            int other = step + way * distance;
            if (after.mode(other) != Mode.IN_PHASE) {
                double share = (double) (rungs - distance) / rungs;
                double miss = Math.min(
                        Math.abs(after.power(step) - share * state.minPower(step)),
                        Math.abs(after.power(step) - share * state.minPower(other)));
                return after.running(other) && miss <= Amounts.TOLERANCE + NOISE;
            }
        }
        return false;
    }

    private void ramp(int step) {
        boolean thermal = unit.type() == UnitType.THERMAL;
        if (thermal && state.rules().startRamp() && after.running(step - 1) != after.running(step)) {
            startRamp(step);
        }
        if (thermal
                ? !(after.running(step - 1) && after.running(step))
                : !unit.type().hasReservoir()) {
            return;
        }
        boolean bound = !thermal || (before.running(step - 1) && before.running(step));
        double was = bound ? before.power(step) - before.power(step - 1) : 0;
        double now = after.power(step) - after.power(step - 1);
        double limit = state.rampPerStep(step);
        double slack = Amounts.TOLERANCE * moves.subMap(step - 1, step + 1).size();
        compare("D2", step, was - limit, now - limit, slack, "power rises by more than", limit);
        compare("D2", step, -was - limit, -now - limit, slack, "power falls by more than", limit);
    }

    private void startRamp(int step) {
        boolean starts = after.running(step);
        int edge = starts ? step : step - 1;
        boolean planned = before.running(step) == starts && before.running(step - 1) != starts;
        double limit = state.minPower(edge) + state.rampPerStep(step);
        compare(
                "D2",
                edge,
                planned ? before.power(edge) - limit : 0,
                after.power(edge) - limit,
                Amounts.TOLERANCE,
                "its " + (starts ? "first" : "last") + " running step is above",
                limit);
    }

    private void lead(int step) {
        Duration ahead = Duration.between(gate.execution(), gate.deliveryStart(grid, step));
        if (ahead.compareTo(unit.notice()) < 0) {
            forbidden("D4", step, "moved" + tooSoon(ahead, "notice", unit.notice()));
        }
        if (unit.type() == UnitType.THERMAL
                && after.running(step)
                && !after.running(step - 1)
                && !before.running(step)
                && ahead.compareTo(unit.startupTime()) < 0) {
            forbidden("D4", step, "started" + tooSoon(ahead, "start-up time", unit.startupTime()));
        }
    }

    private static String tooSoon(Duration ahead, String name, Duration needed) {
        return " " + Amounts.text(Durations.minutes(ahead)) + " min after the results, inside its " + name + " of "
                + Amounts.text(Durations.minutes(needed)) + " min";
    }

    private void energy() {
        for (int step : moves.keySet()) {
            if (Double.isNaN(state.storedEnergy(step))) {
                forbidden("S6", step, "moved with energy limits but no declared level");
            }
        }
        double added = 0;
        double slack = 0;
        for (int step = moves.firstKey(); step < state.horizon(); step++) {
            if (moves.containsKey(step)) {
                double hours = grid.hours() * gate.share(grid, step);
                added += unit.energyStored(after.power(step), hours) - unit.energyStored(before.power(step), hours);
                slack -= unit.energyStored(Amounts.TOLERANCE, grid.hours());
            }
            double level = state.storedEnergy(step);
            double high = state.maxEnergy(step);
            double low = state.minEnergy(step);
            compare("D6", step, level - high, level + added - high, slack, "stored energy is above", high);
            compare("D6", step, low - level, low - level - added, slack, "stored energy is below", low);
        }
    }

    private void compare(String rule, int step, double was, double now, double slack, String words, double bound) {
        double tolerated = Math.max(0, was);
        if (now > tolerated + slack + NOISE) {
            String measure = rule.equals("D6") ? "MWh" : "MW";
            String detail = words + " " + Amounts.text(bound) + " " + measure;
            breaches.add(new Breach(rule, grid.start(step), tolerated, now, measure, detail));
        }
    }

    private void forbidden(String rule, int step, String words) {
        breaches.add(new Breach(rule, grid.start(step), 0, Math.abs(moves.getOrDefault(step, 0.0)), "MW", words));
    }
}
