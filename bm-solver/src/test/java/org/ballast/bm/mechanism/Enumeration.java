package org.ballast.bm.mechanism;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.MechanismResult;
import org.ballast.model.delivery.Deliverability;
import org.ballast.model.gate.Gate;
import org.ballast.model.order.Direction;
import org.ballast.model.unit.Prices;
import org.ballast.model.unit.UnitState;
import org.ballast.model.unit.UnitState.Mode;
import org.ballast.model.unit.UnitType;

/**
 * M1-M5 and L1 by brute force, for tiny cases: lists every schedule in whole MW, keeps those that the deliverability checker
 * and the mechanism's own rules allow, and takes the best combination. It shares no code with the model.
 */
final class Enumeration {
    private static final double FORBIDDEN = Double.POSITIVE_INFINITY;
    private static final double HOURS = 0.25;

    private final Case given;
    private final Gate gate;
    private final double[] needs;
    private final int first;
    private final int end;
    private final int horizon;
    private final int last;

    /** Whether moves are free, so that only shortfalls count. */
    private final boolean free;

    Enumeration(Case given, boolean withTail) {
        this(
                given,
                given.gate,
                DoubleStream.concat(Arrays.stream(given.needs), Arrays.stream(given.later))
                        .toArray(),
                withTail,
                false);
    }

    /** @param needs from the gate's frame to the end of the case's horizon */
    Enumeration(Case given, Gate gate, double[] needs, boolean withTail, boolean free) {
        this.given = given;
        this.gate = gate;
        this.needs = needs;
        this.free = free;
        first = given.settings.grid().floor(gate.start());
        end = given.first + given.needs.length;
        horizon = first + needs.length;
        last = horizon
                + (withTail
                        ? given.settings.grid().steps(given.settings.mechanism().tail())
                        : 0);
    }

    double optimum() {
        Map<List<Integer>, Double> best = Map.of(Collections.nCopies(needs.length, 0), 0.0);
        for (UnitState unit : given.states(gate)) {
            var options = new HashMap<List<Integer>, Double>();
            list(unit, new TreeMap<>(), first, options);
            var next = new HashMap<List<Integer>, Double>();
            best.forEach((sum, cost) -> options.forEach((moves, more) -> next.merge(
                    IntStream.range(0, sum.size())
                            .mapToObj(i -> sum.get(i) + moves.get(i))
                            .toList(),
                    cost + more,
                    Math::min)));
            best = next;
        }
        return best.entrySet().stream()
                .mapToDouble(entry ->
                        entry.getValue() + shortfall(i -> entry.getKey().get(i)))
                .min()
                .orElseThrow();
    }

    /** The objective of a result, or infinity if it breaks a rule. */
    double score(MechanismResult result) {
        double[] sums = new double[end - first];
        double cost = 0;
        for (UnitState unit : given.states()) {
            SortedMap<Integer, Double> moves = given.moves(result, unit.unit().name());
            moves.headMap(end).forEach((step, mw) -> sums[step - first] += mw);
            cost += moves.tailMap(last).isEmpty() ? cost(unit, moves) : FORBIDDEN;
        }
        return cost + shortfall(i -> sums[i]);
    }

    private double shortfall(IntToDoubleFunction moved) {
        return IntStream.range(0, needs.length)
                .mapToDouble(i -> shortfall(first + i, needs[i] - moved.applyAsDouble(i)))
                .sum();
    }

    /** What so many MW left unserved on a step weigh; negative if they are spilled. */
    double shortfall(int step, double mw) {
        double rate = mw < 0 && given.later.length > 0 ? 0.9 * 26_000 : 26_000;
        return (step < end ? rate : 0.95 * (rate - penalty(end - 1)) + penalty(step)) * HOURS * Math.abs(mw);
    }

    private double penalty(int step) {
        return Math.min(given.settings.mechanism().redispatchPenalty(), step < end ? FORBIDDEN : 10);
    }

    private void list(UnitState unit, SortedMap<Integer, Double> moves, int step, Map<List<Integer>, Double> options) {
        if (step == last) {
            double cost = cost(unit, moves);
            if (cost < FORBIDDEN) {
                options.merge(
                        IntStream.range(first, horizon)
                                .mapToObj(t -> moves.getOrDefault(t, 0.0).intValue())
                                .toList(),
                        free ? 0 : cost,
                        Math::min);
            }
            return;
        }
        for (double power = Math.min(0, unit.minPower(step)); power <= unit.maxPower(step); power++) {
            if (power != unit.position(step)) {
                moves.put(step, power - unit.position(step));
            }
            list(unit, moves, step + 1, options);
            moves.remove(step);
        }
    }

    private double cost(UnitState unit, SortedMap<Integer, Double> moves) {
        IntToDoubleFunction power = step -> Amounts.power(unit.position(step) + moves.getOrDefault(step, 0.0));
        boolean thermal = unit.unit().type() == UnitType.THERMAL;
        if (!moves.isEmpty()
                && (!(thermal ? keepsPhases(unit, moves, power) : keepsModes(unit, power))
                        || !Deliverability.check(unit, gate, moves).isEmpty())) {
            return FORBIDDEN;
        }
        double cost = thermal ? startCosts(unit, power) : 0;
        for (var move : moves.entrySet()) {
            double left = Math.abs(move.getValue());
            double tailRate = 0;
            for (Prices.Band band :
                    Prices.bands(unit, move.getKey(), move.getValue() > 0 ? Direction.UP : Direction.DOWN)) {
                tailRate = Math.max(tailRate, Math.abs(band.price()) + 1);
                double rate = Math.signum(move.getValue()) * band.price() + penalty(move.getKey());
                cost += Math.min(left, band.mw()) * (move.getKey() < horizon ? rate : tailRate) * HOURS;
                left -= Math.min(left, band.mw());
            }
            cost += left > 1e-9 ? FORBIDDEN : 0;
        }
        return cost;
    }

    private double startCosts(UnitState unit, IntToDoubleFunction power) {
        int added = 0;
        int cancelledByFrame = 0;
        for (int step = first; step <= last; step++) {
            boolean ranBefore = mode(unit, power, step - 1) == Mode.RUNNING;
            boolean starts = !ranBefore && mode(unit, power, step) == Mode.RUNNING;
            boolean planned = unit.mode(step - 1) != Mode.RUNNING && unit.mode(step) == Mode.RUNNING;
            added += (starts ? 1 : 0) - (planned ? 1 : 0);
            cancelledByFrame += planned && (step < horizon ? !starts : step == horizon && ranBefore) ? 1 : 0;
        }
        return unit.unit().startupCost() * Math.max(added, -cancelledByFrame);
    }

    /** M4. */
    private boolean keepsPhases(UnitState unit, Map<Integer, Double> moves, IntToDoubleFunction power) {
        var rungs = new HashSet<Integer>();
        for (int step = first - 1; step <= last; step++) {
            for (int side : new int[] {-1, 1}) {
                if (unit.mode(step) == Mode.IN_PHASE && (moves.containsKey(step) || moves.containsKey(step + side))) {
                    return false;
                }
                long parts = (side < 0 ? unit.unit().startupTime() : unit.unit().shutdownTime()).toMinutes() / 15;
                boolean switches =
                        mode(unit, power, step) == Mode.RUNNING && mode(unit, power, step + side) != Mode.RUNNING;
                if (!switches || (unit.mode(step) == Mode.RUNNING && unit.mode(step + side) != Mode.RUNNING)) {
                    continue;
                }
                for (int k = 0; k < parts && parts > 1; k++) {
                    if (power.applyAsDouble(step + side * k) != Amounts.power(unit.minPower(step) * (parts - k) / parts)
                            || (k > 0
                                    && (!moves.containsKey(step + side * k)
                                            || mode(unit, power, step + side * k) != Mode.IN_PHASE))) {
                        return false;
                    }
                    rungs.add(step + side * k);
                }
                if (mode(unit, power, step + side * (int) Math.max(1, parts)) != Mode.OFF) {
                    return false;
                }
            }
        }
        return moves.keySet().stream()
                .allMatch(step -> mode(unit, power, step) != Mode.IN_PHASE || rungs.contains(step));
    }

    /** M3, for pumped hydro. A rest that is planned too short may stay, but not move. */
    private boolean keepsModes(UnitState unit, IntToDoubleFunction power) {
        int rest = (int) unit.unit().transitionTime().toMinutes() / 15;
        boolean frozen = IntStream.range(first, end).anyMatch(step -> unit.position(step) > 0)
                && IntStream.range(first, end).anyMatch(step -> unit.position(step) < 0);
        for (int step = first; rest > 0 && step < last; step++) {
            if (frozen || power.applyAsDouble(step) * unit.position(step) < 0) {
                return false;
            }
            for (int other = step - rest; other <= step + rest; other++) {
                if (power.applyAsDouble(step) * power.applyAsDouble(other) < 0
                        && unit.position(step) * unit.position(other) == 0
                        && IntStream.range(Math.min(step, other) + 1, Math.max(step, other))
                                .noneMatch(between ->
                                        (between < first || between >= last) && unit.position(between) != 0)) {
                    return false;
                }
            }
        }
        return true;
    }

    private static Mode mode(UnitState unit, IntToDoubleFunction power, int step) {
        return Mode.of(power.applyAsDouble(step), unit.minPower(step));
    }
}
