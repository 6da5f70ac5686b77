package org.ballast.bm.mechanism.internal.search;

import java.util.Collection;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ballast.bm.mechanism.internal.model.BalanceRows;
import org.ballast.bm.mechanism.internal.model.FleetMoves;
import org.ballast.bm.mechanism.internal.model.UnitModel;
import org.ballast.bm.mechanism.internal.model.Window;
import org.ballast.model.decision.Solve;
import org.ballast.optimizer.Model;
import org.ballast.optimizer.Solution;
import org.ballast.optimizer.Sum;

/** The model over the units that have been let in so far, with stand-ins for the others. It only grows. */
final class CoreModel implements AutoCloseable {
    final Window window;
    final List<UnitGainBounds> fleet;
    final StandIns standIns;
    final BalanceRows balance;
    final ModelSolver solver;

    private final Model model = new Model();
    private final SortedMap<Integer, UnitModel> admitted = new TreeMap<>();
    /** For each step, the variable that will carry the moves of the units let in next. It is 0 until then. */
    private final int[] later;

    CoreModel(Window window, List<UnitGainBounds> fleet) {
        this.window = window;
        this.fleet = fleet;
        solver = new ModelSolver(model, window);
        later = new int[window.frameSize()];
        standIns = new StandIns(model, fleet, window.frameSize(), unit -> !admitted.containsKey(unit));
        balance = new BalanceRows(model, window, i -> newCarrier(i).plus(1, standIns.move(i)));
    }

    /**
     * Lets in those of these units that are still outside. Only rows and variables are added, so the solver keeps its
     * basis: {@code carrier(t) = the new units' moves + next carrier(t)}.
     */
    void admit(Collection<Integer> units) {
        var batch = new TreeMap<Integer, UnitModel>();
        for (int unit : units) {
            if (!admitted.containsKey(unit)) {
                UnitGainBounds candidate = fleet.get(unit);
                var freedom = candidate.canSwitch() ? UnitModel.Commitment.FREE : UnitModel.Commitment.AS_PLANNED;
                batch.put(unit, new UnitModel(model, candidate.bounds, freedom));
            }
        }
        if (batch.isEmpty()) {
            return;
        }
        for (int i = 0; i < later.length; i++) {
            int carrier = later[i];
            model.setBounds(carrier, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
            model.row("laterUnits", "", i)
                    .plus(newCarrier(i))
                    .plus(UnitModel.totalMove(batch.values(), window.first() + i))
                    .minus(carrier)
                    .equalTo(0);
        }
        admitted.putAll(batch);
    }

    private Sum newCarrier(int i) {
        later[i] = model.continuous("later", "", i, 0, 0);
        return Sum.of(later[i]);
    }

    Collection<UnitModel> units() {
        return admitted.values();
    }

    IntStream outside() {
        return IntStream.range(0, fleet.size()).filter(unit -> !admitted.containsKey(unit));
    }

    /** A unit's weight in the objective of a solution, less the worth of its moves; 0 if it is outside. */
    double net(int unit, Solution solution, double[] worth) {
        UnitModel part = admitted.get(unit);
        if (part == null) {
            return 0;
        }
        double net = part.weight(solution.values());
        for (int i = 0; i < worth.length; i++) {
            net -= worth[i] * part.move(window.first() + i).at(solution.values());
        }
        return net;
    }

    /** Whether a solution changes the unit's starts or stops, even by a fraction. */
    boolean switches(int unit, Solution solution) {
        return commitments(unit)
                .anyMatch(binary -> binary < solution.values().length && solution.value(binary) > ModelSolver.WHOLE);
    }

    /** The binaries that say where a unit runs; none if it is outside. */
    IntStream commitments(int unit) {
        UnitModel part = admitted.get(unit);
        return part == null ? IntStream.empty() : part.commitments.stream().mapToInt(Integer::intValue);
    }

    FleetMoves moves(Solution solution, double bound, Solve.Status status) {
        return new FleetMoves(solver.moves(solution, admitted, fleet.size()), solution.objective(), bound, status);
    }

    @Override
    public void close() {
        solver.close();
    }
}
