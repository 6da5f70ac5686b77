package org.ballast.bm.mechanism.internal.search;

import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.ballast.bm.mechanism.internal.model.Formulation;
import org.ballast.bm.mechanism.internal.model.Window;
import org.ballast.optimizer.Deadline;
import org.ballast.optimizer.Model;
import org.ballast.optimizer.Options;
import org.ballast.optimizer.Solution;

/**
 * L7: searches a model that is too large to be solved at once. The relaxation gives the bound. Holding every binary that
 * it leaves whole gives a good solution quickly, and the complete model is searched on from there while the gap is open.
 * A long period gets its bound and its first solution from {@link Pieces}.
 */
public final class PeriodSearch {

    private static final int FIRST_NODES = 200;

    /** The complete model of a long period is tried only up to this size, about that of three days of RTS-GMLC. */
    private static final int MOST_VARIABLES = 100_000;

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
        Model model = period.model();
        try (var solver = new ModelSolver(model, window)) {
            double bound;
            double[] best;
            if (Pieces.suit(window)) {
                var pieces = new Pieces(model, window);
                var schedule = CompletableFuture.supplyAsync(() -> pieces.schedule(gapShare, deadline));
                try {
                    bound = pieces.bound(deadline);
                } finally {
                    best = schedule.join();
                }
            } else {
                Solution relaxation =
                        requireBound(solver.solve(deadline.options().relaxed()));
                bound = relaxation.objective();
                IntStream binaries = ModelSolver.binaries(period.units().values());
                best = round(solver, binaries, relaxation.values(), gap(window, gapShare, bound), deadline)
                        .values();
            }
            double gap = gap(window, gapShare, bound);
            boolean hopeless = Pieces.suit(window) && model.variableCount() > MOST_VARIABLES;
            if (cost(model, best) - bound > gap && !hopeless && !deadline.hasPassed()) {
                Options options = deadline.options().gap(gap);
                Solution complete = solver.solve(best.length > 0 ? options.startingFrom(best) : options);
                bound = Math.max(bound, complete.bound());
                best = complete.objective() < cost(model, best) ? complete.values() : best;
            }
            return new Found(
                    best.length > 0 ? solver.whole(best, period.units().values()) : best,
                    bound,
                    cost(model, best) - bound <= gap + FastSearch.NOISE);
        }
    }

    static Solution requireBound(Solution relaxation) throws SolveFailure {
        if (relaxation.status() != Solution.Status.OPTIMAL) {
            throw new SolveFailure("no bound was found: " + relaxation.detail());
        }
        return relaxation;
    }

    static double gap(Window window, double share, double bound) {
        return Math.max(window.rules().gap(), share * Math.abs(bound));
    }

    /** A short search over the binaries that a relaxation has left fractional. */
    static Solution round(ModelSolver solver, IntStream binaries, double[] relaxed, double gap, Deadline deadline) {
        return solver.solveFixing(
                binaries.filter(binary -> ModelSolver.isWhole(relaxed[binary])),
                relaxed,
                deadline.options().gap(gap / 10).with("mip_max_nodes", FIRST_NODES));
    }

    private static double cost(Model model, double[] values) {
        return values.length == 0
                ? Double.POSITIVE_INFINITY
                : model.offset()
                        + IntStream.range(0, values.length)
                                .mapToDouble(variable -> model.cost(variable) * values[variable])
                                .sum();
    }
}
