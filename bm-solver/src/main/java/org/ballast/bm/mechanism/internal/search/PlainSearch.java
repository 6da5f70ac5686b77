package org.ballast.bm.mechanism.internal.search;

import java.util.List;
import org.ballast.bm.mechanism.internal.model.FleetMoves;
import org.ballast.bm.mechanism.internal.model.Formulation;
import org.ballast.bm.mechanism.internal.model.UnitMoveBounds;
import org.ballast.bm.mechanism.internal.model.Window;
import org.ballast.model.decision.Solve;
import org.ballast.optimizer.Deadline;
import org.ballast.optimizer.Options;
import org.ballast.optimizer.Solution;

/** Hands HiGHS the complete model: the baseline, the oracle and the fallback of {@link FastSearch}. */
public final class PlainSearch {
    private static final int BRIEF_NODES = 100;

    private PlainSearch() {}

    public static FleetMoves solve(Window window, List<UnitMoveBounds> fleet, double[] needs, Deadline deadline)
            throws SolveFailure {
        return solve(
                Formulation.complete(window, fleet, needs),
                window,
                deadline.options().gap(window.rules().gap()).with("mip_heuristic_run_feasibility_jump", false));
    }

    /** Solves a model of a few units. A count of nodes ends the search, so the result does not depend on the machine. */
    public static FleetMoves solveBriefly(Formulation few, Window window, double gap, Deadline deadline)
            throws SolveFailure {
        if (!deadline.hasPassed()) {
            FleetMoves moves = solve(
                    few,
                    window,
                    deadline.options()
                            .gap(gap)
                            .with("mip_max_nodes", BRIEF_NODES)
                            .with("mip_heuristic_run_feasibility_jump", false));
            if (moves.isOptimal() || !deadline.hasPassed()) {
                return moves;
            }
        }
        throw new SolveFailure("the time limit was reached");
    }

    private static FleetMoves solve(Formulation formulation, Window window, Options options) throws SolveFailure {
        try (var solver = new ModelSolver(formulation.model(), window)) {
            Solution solution = solver.solve(options);
            if (!solution.found()) {
                throw new SolveFailure("no solution was found: " + solution.detail());
            }
            return new FleetMoves(
                    solver.moves(
                            solution, formulation.units(), formulation.units().size()),
                    solution.objective(),
                    solution.bound(),
                    solution.status() == Solution.Status.OPTIMAL ? Solve.Status.OPTIMAL : Solve.Status.FEASIBLE);
        }
    }
}
