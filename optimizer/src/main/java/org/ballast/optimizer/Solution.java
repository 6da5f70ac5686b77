package org.ballast.optimizer;

/**
 * How a solve ended. The arrays are empty unless a solution was {@link #found}.
 *
 * @param bound no solution costs less; minus infinity if nothing was proved
 * @param duals by row, how the objective grows with the row's bound; empty unless a linear programme was solved
 * @param reducedCosts the same by variable
 * @param detail why it is not optimal
 */
public record Solution(
        Status status,
        double objective,
        double bound,
        double[] values,
        double[] duals,
        double[] reducedCosts,
        String detail) {
    /** A solve that a limit stopped is feasible if it has a solution, and has failed if it has none. */
    public enum Status {
        OPTIMAL,
        FEASIBLE,
        INFEASIBLE,
        FAILED
    }

    static Solution none(Status status, String detail) {
        double[] empty = {};
        return new Solution(status, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, empty, empty, empty, detail);
    }

    public boolean found() {
        return status == Status.OPTIMAL || status == Status.FEASIBLE;
    }

    public double gap() {
        return Math.max(0, objective - bound);
    }

    public double value(int variable) {
        return values[variable];
    }

    public double dual(int row) {
        return duals[row];
    }

    public double reducedCost(int variable) {
        return reducedCosts[variable];
    }
}
