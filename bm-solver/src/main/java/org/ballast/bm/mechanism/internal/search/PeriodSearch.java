package org.ballast.bm.mechanism.internal.search;

import java.util.stream.IntStream;
import org.ballast.bm.mechanism.internal.model.Formulation;
import org.ballast.bm.mechanism.internal.model.Window;
import org.ballast.optimizer.Options;
import org.ballast.optimizer.Solution;

/**
 * L7: searches a model that is too large to be solved at once. The relaxation gives the bound. Holding every binary that
 * it leaves whole gives a good solution quickly, and the complete model is searched on from there while the gap is open.
 */
public final class PeriodSearch {

    private static final int FIRST_NODES = 200;

    private PeriodSearch() {}

    /**
     * @param values of every variable; none if the time ended before there was a solution
     * @param proven whether the gap is closed
     */
    public record Found(double[] values, double bound, boolean proven) {}

    /**
     * @param gapShare a solution within this share of the bound, or within {@code bm.gap}, is optimal
     */
    public static Found solve(Formulation period, Window window, double gapShare, Deadline deadline)
            throws SolveFailure {
        try (var solver = new ModelSolver(period.model(), window)) {
            Solution relaxation = solver.solve(deadline.options().relaxed());
            if (relaxation.status() != Solution.Status.OPTIMAL) {
                throw new SolveFailure("no bound was found: " + relaxation.detail());
            }
            double[] values = relaxation.values();
            double bound = relaxation.objective();
            double gap = Math.max(window.rules().gap(), gapShare * Math.abs(bound));
            IntStream whole = ModelSolver.binaries(period.units().values())
                    .filter(binary -> Math.abs(values[binary] - Math.rint(values[binary])) < ModelSolver.WHOLE);
            Solution best = solver.solveFixing(
                    whole, values, deadline.options().gap(gap / 10).with("mip_max_nodes", FIRST_NODES));
            if (best.objective() - bound > gap && !deadline.hasPassed()) {
                Options options = deadline.options().gap(gap);
                Solution complete = solver.solve(best.found() ? options.startingFrom(best.values()) : options);
                bound = Math.max(bound, complete.bound());
                best = complete.objective() < best.objective() ? complete : best;
            }
            return new Found(
                    best.found() ? solver.whole(best.values(), period.units().values()) : new double[0],
                    bound,
                    best.objective() - bound <= gap + FastSearch.NOISE);
        }
    }
}
