package org.ballast.bm.mechanism.internal.search;

import java.util.List;
import org.ballast.bm.mechanism.internal.model.FleetMoves;
import org.ballast.bm.mechanism.internal.model.Formulation;
import org.ballast.bm.mechanism.internal.model.UnitMoveBounds;
import org.ballast.bm.mechanism.internal.model.Window;
import org.ballast.model.decision.Solve;
import org.ballast.optimizer.Solution;

/** Hands HiGHS the complete model: the baseline, the oracle and the fallback of {@link FastSearch}. */
public final class PlainSearch {
    private PlainSearch() {}

    public static FleetMoves solve(Window window, List<UnitMoveBounds> fleet, double[] needs, Deadline deadline)
            throws SolveFailure {
        Formulation complete = Formulation.complete(window, fleet, needs);
        try (var solver = new ModelSolver(complete.model(), window)) {
            Solution solution =
                    solver.solve(deadline.options().gap(window.rules().gap()));
            if (!solution.found()) {
                throw new SolveFailure("no solution was found: " + solution.detail());
            }
            return new FleetMoves(
                    solver.moves(solution, complete.units(), fleet.size()),
                    solution.objective(),
                    solution.bound(),
                    solution.status() == Solution.Status.OPTIMAL ? Solve.Status.OPTIMAL : Solve.Status.FEASIBLE);
        }
    }
}
