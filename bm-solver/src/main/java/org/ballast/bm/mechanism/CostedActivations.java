package org.ballast.bm.mechanism;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ballast.bm.mechanism.internal.model.FleetMoves;
import org.ballast.bm.mechanism.internal.model.UnitMoveBounds;
import org.ballast.bm.mechanism.internal.model.Window;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.MechanismResult;
import org.ballast.model.decision.Solve;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.order.Direction;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitState;
import org.ballast.model.unit.UnitState.Mode;

/** M6: the activations of a solution and their real cost, worked out from the rounded moves alone. */
final class CostedActivations {
    private final Window window;
    private final Purposes purposes;
    private final double[] needs;
    private final double[] shortfalls;
    private final double[] costs;
    private final List<Activation> activations = new ArrayList<>();

    CostedActivations(Window window, List<UnitMoveBounds> fleet, double[] needs, FleetMoves moves, Purposes purposes) {
        this.window = window;
        this.purposes = purposes;
        this.needs = needs;
        shortfalls = new double[needs.length];
        costs = new double[needs.length];
        for (int i = 0; i < needs.length; i++) {
            double left = Amounts.power(moves.shortfall(needs, i));
            boolean isRounding = left != needs[i] && Math.abs(left) < Rounding.BALANCE_TOLERANCE_MW;
            shortfalls[i] = isRounding ? 0 : left;
            costs[i] = unservedMwh(i) * window.rules().voll()
                    + spilledMwh(i) * window.rules().spillCost();
        }
        for (int unit = 0; unit < fleet.size(); unit++) {
            activate(fleet.get(unit), fleet.get(unit).byStep(moves.mw()[unit]));
        }
    }

    /** Nothing is activated, and the whole need is unserved or spilled. */
    static CostedActivations idle(Window window, double[] needs) {
        return new CostedActivations(window, List.of(), needs, FleetMoves.NONE, Purposes.BALANCE);
    }

    private void activate(UnitMoveBounds bounds, SortedMap<Integer, Double> moves) {
        Unit unit = bounds.unit;
        var made = new TreeMap<Integer, Activation>();
        moves.forEach((step, mw) -> {
            double value =
                    bounds.ladder(step, mw > 0 ? Direction.UP : Direction.DOWN).value(Math.abs(mw));
            charge(step, Math.signum(mw) * value * window.hours());
            made.put(
                    step,
                    new Activation(
                            BalancingProcess.BM,
                            window.gate().frameStart(),
                            unit.name(),
                            unit.zone(),
                            window.grid().start(step),
                            window.grid().end(step),
                            mw,
                            Amounts.money(value / Math.abs(mw)),
                            ""));
        });
        if (bounds.isThermal() && !moves.isEmpty()) {
            var added = new ArrayDeque<Integer>();
            var spared = new ArrayDeque<Integer>();
            for (int step = moves.firstKey(); step <= moves.lastKey() + 1; step++) {
                int change = starts(bounds.state, moves, step) - starts(bounds.state, Map.of(), step);
                charge(step, unit.startupCost() * change);
                if (change != 0) {
                    boolean switched = runs(bounds.state, moves, step) != runs(bounds.state, Map.of(), step);
                    (change > 0 ? added : spared).add(switched ? step : step - 1);
                }
            }
            // V2: a start that is only moved earns nothing. Any other falls on the activation that causes or spares it.
            double each = Integer.signum(added.size() - spared.size()) * unit.startupCost();
            (added.size() > spared.size() ? added : spared)
                    .stream()
                            .skip(Math.min(added.size(), spared.size()))
                            .forEach(step -> made.computeIfPresent(
                                    step,
                                    (same, activation) ->
                                            activation.paying(Amounts.money(activation.startupCost() + each), 0)));
        }
        made.forEach((step, activation) -> activations.add(purposes.marked(
                activation, step - window.first(), step < window.end() ? needs[step - window.first()] : 0)));
    }

    /** 1 if the unit starts on this step, after these moves. */
    static int starts(UnitState state, Map<Integer, Double> moves, int step) {
        return runs(state, moves, step) && !runs(state, moves, step - 1) ? 1 : 0;
    }

    private static boolean runs(UnitState state, Map<Integer, Double> moves, int step) {
        return Mode.of(state.position(step) + moves.getOrDefault(step, 0.0), state.minPower(step)) == Mode.RUNNING;
    }

    /** What follows the frame is charged to its last step. */
    private void charge(int step, double cost) {
        costs[Math.min(step, window.end() - 1) - window.first()] += cost;
    }

    /** The MW left unserved on each step of the frame, negative where they are spilled. */
    double[] shortfalls() {
        return shortfalls;
    }

    private double unservedMwh(int i) {
        return Math.max(0, shortfalls[i]) * window.hours();
    }

    private double spilledMwh(int i) {
        return Math.max(0, -shortfalls[i]) * window.hours();
    }

    /** T4. */
    List<Double> hourlyCosts() {
        return Arrays.stream(costs)
                .mapToObj(cost -> Amounts.money(cost / window.hours()))
                .toList();
    }

    MechanismResult result(String area, Solve solve) {
        List<MechanismResult.Step> steps = IntStream.range(0, needs.length)
                .mapToObj(i -> new MechanismResult.Step(
                        window.grid().start(window.first() + i),
                        needs[i],
                        Amounts.power(unservedMwh(i)),
                        Amounts.power(spilledMwh(i)),
                        Amounts.money(costs[i])))
                .toList();
        return new MechanismResult(window.gate(), area, solve, steps, List.copyOf(activations));
    }
}
