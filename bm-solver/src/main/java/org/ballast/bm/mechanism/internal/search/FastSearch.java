package org.ballast.bm.mechanism.internal.search;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.ballast.bm.mechanism.internal.model.FleetMoves;
import org.ballast.bm.mechanism.internal.model.UnitModel;
import org.ballast.bm.mechanism.internal.model.UnitMoveBounds;
import org.ballast.bm.mechanism.internal.model.Window;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Solve;
import org.ballast.model.order.Direction;
import org.ballast.optimizer.Deadline;
import org.ballast.optimizer.Options;
import org.ballast.optimizer.Solution;

/**
 * Finds the optimum of the complete model while giving the solver only the units that can matter. Every unit left out
 * is accounted for in the bound, so the gap means what it does in the complete model. One search can serve several
 * needs, and keeps its model from one to the next.
 */
public final class FastSearch implements AutoCloseable {
    static final double NOISE = 1e-5;
    static final int SMALLEST_BATCH = 12;
    private static final int PRIMAL_SIMPLEX = 4;

    private final Window window;
    private final List<UnitGainBounds> fleet;
    private final CoreModel core;

    public FastSearch(Window window, List<UnitMoveBounds> units) {
        this.window = window;
        fleet = units.stream().map(UnitGainBounds::new).toList();
        core = new CoreModel(window, fleet);
    }

    public FleetMoves solve(double[] needs, Deadline deadline) throws SolveFailure {
        var merit = new MeritOrder(window, fleet, needs);
        Optional<FleetMoves> simple = merit.provenOptimal();
        if (simple.isPresent()) {
            return simple.get();
        }
        core.balance.setNeeds(needs);
        core.admit(core.outside().filter(merit::moves).boxed().toList());
        core.admit(attracted(merit.worth(), needs));
        Solution relaxation = relax(needs, deadline);
        List<UnitModel> whole = core.units().stream()
                .filter(unit -> ModelSolver.isWhole(unit, relaxation.values()))
                .toList();
        if (whole.size() == core.units().size()) {
            return core.moves(relaxation, relaxation.objective(), Solve.Status.OPTIMAL);
        }
        return new Branching(core, needs, relaxation, whole, deadline).solve();
    }

    /** The linear relaxation over the whole fleet: units are let in until none outside would gain at its prices. */
    private Solution relax(double[] needs, Deadline deadline) throws SolveFailure {
        boolean nearlySolved = false;
        while (true) {
            // After a few more units the last basis is still feasible, which suits the primal method.
            Options options = deadline.options().relaxed();
            Solution relaxation =
                    core.solver.solve(nearlySolved ? options.with("simplex_strategy", PRIMAL_SIMPLEX) : options);
            if (relaxation.status() != Solution.Status.OPTIMAL) {
                throw new SolveFailure("no solution was found: " + relaxation.detail());
            }
            List<Integer> attracted = attracted(core.balance.marginalWeights(relaxation), needs);
            if (attracted.isEmpty()) {
                return relaxation;
            }
            nearlySolved = attracted.size() * 8 < core.units().size();
            core.admit(attracted);
        }
    }

    /** The outside units that would gain most per MW at these prices, enough of them to cover the need. */
    private List<Integer> attracted(double[] worth, double[] needs) {
        double[] gain = new double[fleet.size()];
        double[] size = new double[fleet.size()];
        core.outside().forEach(unit -> {
            UnitGainBounds candidate = fleet.get(unit);
            gain[unit] = -Math.min(candidate.netKeeping(worth), candidate.netSwitching(worth));
            for (int i = 0; gain[unit] > NOISE && i < needs.length; i++) {
                size[unit] += candidate.mostRoom(i, needs[i] < 0 ? Direction.DOWN : Direction.UP);
            }
        });
        List<Integer> ranked = core.outside()
                .filter(unit -> gain[unit] > NOISE)
                .boxed()
                .sorted(Comparator.comparingDouble(unit -> -gain[unit] / (size[unit] + Amounts.RESOLUTION)))
                .toList();
        double wanted = Arrays.stream(needs).map(Math::abs).sum();
        int count = 0;
        while (count < ranked.size()
                && (wanted > 0 || count < Math.max(SMALLEST_BATCH, core.units().size() / 4))) {
            wanted -= size[ranked.get(count++)];
        }
        return ranked.subList(0, count);
    }

    @Override
    public void close() {
        core.close();
    }
}
