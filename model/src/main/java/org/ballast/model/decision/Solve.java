package org.ballast.model.decision;

/**
 * How a solve ended.
 *
 * @param gap in money, between the solution and the best bound
 * @param detail why it failed, or why energy is left unserved; empty otherwise
 */
public record Solve(Status status, double gap, String detail) {
    /** A solve stopped by its time limit is feasible, never optimal. A failed one activates nothing. */
    public enum Status {
        OPTIMAL,
        FEASIBLE,
        FAILED
    }

    public static Solve failed(String detail) {
        return new Solve(Status.FAILED, 0, detail);
    }
}
