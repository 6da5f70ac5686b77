package org.ballast.bm.mechanism.internal.search;

import java.time.Duration;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ballast.bm.mechanism.internal.model.Window;
import org.ballast.optimizer.Deadline;
import org.ballast.optimizer.Model;
import org.ballast.optimizer.Solution;

/**
 * L7 for a period whose relaxation alone would take too long: a day at a time, each solved with the next in sight. The
 * schedule hands each day's values on to the next. The bound hands on the prices of its rows instead. Any prices give a
 * bound on the whole period (Lagrangian duality), so it holds however short the sight is.
 */
final class Pieces {
    private static final Duration PIECE = Duration.ofDays(1);
    private static final int MOST_AT_ONCE = 3;
    private static final double ANY_GAP = 1e15;

    private final Model period;
    private final Window window;
    private final int steps;
    private final int count;
    private final int[] firstSteps;
    private final int[] lastSteps;

    Pieces(Model period, Window window) {
        this.period = period;
        this.window = window;
        steps = window.grid().steps(PIECE);
        count = (window.frameSize() - 1) / steps;
        firstSteps = new int[period.rowCount()];
        lastSteps = new int[period.rowCount()];
        Arrays.fill(firstSteps, Integer.MAX_VALUE);
        IntStream.range(0, period.rowCount())
                .forEach(row -> period.forEachTerm(row, (factor, variable) -> {
                    firstSteps[row] = Math.min(firstSteps[row], period.index(variable));
                    lastSteps[row] = Math.max(lastSteps[row], period.index(variable));
                }));
    }

    static boolean suit(Window window) {
        return window.frameSize() > MOST_AT_ONCE * window.grid().steps(PIECE);
    }

    /** The last piece decides all that it sees. */
    private int end(int piece, int ahead) {
        return piece == count - 1 ? Integer.MAX_VALUE : (piece + 1 + ahead) * steps;
    }

    private double[] costs() {
        return IntStream.range(0, period.variableCount())
                .mapToDouble(period::cost)
                .toArray();
    }

    double bound(Deadline deadline) throws SolveFailure {
        double[] costs = costs();
        double bound = period.offset();
        for (int i = 0; i < count; i++) {
            var piece = new Piece(period, costs, i * steps, end(i, 0), end(i, 1));
            for (int row = 0; row < firstSteps.length; row++) {
                if (firstSteps[row] >= i * steps && firstSteps[row] < end(i, 1)) {
                    piece.add(row, new double[0]);
                }
            }
            Solution relaxation = PeriodSearch.requireBound(
                    piece.model.solve(deadline.options().relaxed()));
            for (int place = 0; place < piece.rows.size(); place++) {
                int row = piece.rows.get(place);
                double price = relaxation.dual(place);
                double side = price > 0 ? period.rowLower(row) : period.rowUpper(row);
                if (firstSteps[row] < end(i, 0) && Double.isFinite(side)) {
                    bound += price * side;
                    period.forEachTerm(row, (factor, variable) -> costs[variable] -= price * factor);
                }
            }
            for (int place = 0; place < piece.variables.length; place++) {
                int variable = piece.variables[place];
                double side = costs[variable] > 0 ? period.lower(variable) : period.upper(variable);
                if (piece.decides(place)) {
                    // With no bound on its side, what is left of a cost is within the solver's tolerance of 0.
                    bound += costs[variable] * (Double.isFinite(side) ? side : relaxation.value(place));
                }
            }
        }
        return bound;
    }

    /** A value for every variable, or none if a piece has no solution in time. */
    double[] schedule(double gapShare, Deadline deadline) {
        double[] costs = costs();
        double[] values = new double[costs.length];
        for (int i = 0; i < count; i++) {
            var piece = new Piece(period, costs, i * steps, end(i, 0), end(i, 1));
            for (int row = 0; row < firstSteps.length; row++) {
                if (lastSteps[row] >= i * steps && firstSteps[row] < end(i, 1)) {
                    piece.add(row, values);
                }
            }
            double[] found = solve(piece, gapShare, deadline.share(1.0 / (count - i + 1)), deadline);
            if (found.length == 0) {
                return found;
            }
            IntStream.range(0, found.length).forEach(place -> values[piece.variables[place]] = found[place]);
        }
        return values;
    }

    /** @param own past this moment it uses the later pieces' time, and so takes the first solution */
    private double[] solve(Piece piece, double gapShare, Deadline own, Deadline deadline) {
        try (var solver = new ModelSolver(piece.model, window)) {
            Solution relaxation = solver.solve(deadline.options().relaxed());
            if (relaxation.status() != Solution.Status.OPTIMAL) {
                return new double[0];
            }
            double gap = PeriodSearch.gap(window, gapShare, relaxation.objective());
            Solution best = PeriodSearch.round(solver, piece.binaries(), relaxation.values(), gap, own);
            if (!best.found()) {
                best = PeriodSearch.round(solver, piece.binaries(), relaxation.values(), ANY_GAP, deadline);
            }
            if (!best.found()) {
                best = solver.solve(deadline.options().gap(ANY_GAP));
            }
            return best.found() ? solver.whole(best.values(), piece.binaries().toArray()) : best.values();
        }
    }
}
