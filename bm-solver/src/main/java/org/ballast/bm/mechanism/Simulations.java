package org.ballast.bm.mechanism;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Set;
import org.ballast.bm.mechanism.internal.model.FleetMoves;
import org.ballast.bm.mechanism.internal.model.UnitMoveBounds;
import org.ballast.bm.mechanism.internal.model.Window;
import org.ballast.bm.mechanism.internal.search.FastSearch;
import org.ballast.bm.mechanism.internal.search.SolveFailure;
import org.ballast.model.amount.Amounts;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.need.SimulatedCost;
import org.ballast.model.settings.Area;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.UnitState;
import org.ballast.model.unit.UnitType;
import org.ballast.optimizer.Deadline;

/** T4 with the alternative {@code bm}: what the mechanism would pay to cover a quantity. Nothing is activated. */
public final class Simulations {
    private Simulations() {}

    /**
     * Solves the mechanism over the market's frame, with no tail, once for each quantity held on every step.
     *
     * @param quantities signed MW; positive for a shortage
     * @param timeLimit shared by all the quantities
     * @return a cost for each quantity, in their order
     */
    public static List<SimulatedCost> run(
            Gate tsoGate,
            Area area,
            List<Double> quantities,
            List<UnitState> units,
            Settings settings,
            Duration timeLimit) {
        Deadline deadline = Deadline.after(timeLimit);
        return FaultyUnits.solve(
                units, some -> run(tsoGate, area, quantities, some, settings, deadline), (costs, names) -> costs);
    }

    private static List<SimulatedCost> run(
            Gate tsoGate,
            Area area,
            List<Double> quantities,
            List<UnitState> units,
            Settings settings,
            Deadline deadline) {
        var gate = new Gate(
                Gate.Kind.MECHANISM,
                BalancingProcess.BM,
                tsoGate.time(),
                tsoGate.frameStart(),
                tsoGate.start(),
                tsoGate.end(),
                tsoGate.execution());
        Window window = Window.frame(
                gate, settings, quantities.stream().mapToDouble(Math::abs).max().orElse(0));
        Set<String> drawn = FleetDraw.thermal(units, window.first(), area, settings.seed());
        var fleet = new ArrayList<UnitMoveBounds>();
        for (UnitState state : UnitMoveBounds.movable(units)) {
            if (state.unit().type() != UnitType.THERMAL) {
                fleet.add(new UnitMoveBounds(state, window, area.bmShare()));
            } else if (drawn.contains(state.unit().name())) {
                fleet.add(new UnitMoveBounds(state, window, 1));
            }
        }
        // Outwards from 0, so that each model holds most of the units that the next one needs.
        List<Double> ordered = quantities.stream()
                .distinct()
                .sorted(Comparator.<Double>comparingDouble(Math::abs).thenComparing(Comparator.naturalOrder()))
                .toList();
        var costs = new HashMap<Double, List<Double>>();
        try (var up = new FastSearch(window, fleet);
                var down = new FastSearch(window, fleet)) {
            for (double quantity : ordered) {
                double[] needs = new double[window.frameSize()];
                Arrays.fill(needs, Amounts.power(quantity));
                // A hard quantity may take twice its even share, and never all that is left to the others.
                Deadline share = deadline.share(2.0 / (ordered.size() - costs.size() + 1));
                costs.put(quantity, hourlyCosts(quantity < 0 ? down : up, window, fleet, needs, area, share));
            }
        }
        return quantities.stream()
                .map(quantity -> new SimulatedCost(quantity, requireNonNull(costs.get(quantity))))
                .toList();
    }

    private static List<Double> hourlyCosts(
            FastSearch search,
            Window window,
            List<UnitMoveBounds> fleet,
            double[] needs,
            Area area,
            Deadline deadline) {
        if (needs[0] == 0) {
            return CostedActivations.idle(window, needs).hourlyCosts();
        }
        try {
            FleetMoves moves =
                    DeliveryCheck.passed(window, fleet, search.solve(needs, deadline), needs, area.name(), null);
            return new CostedActivations(window, fleet, needs, moves, Purposes.BALANCE).hourlyCosts();
        } catch (SolveFailure e) {
            return List.of();
        }
    }
}
