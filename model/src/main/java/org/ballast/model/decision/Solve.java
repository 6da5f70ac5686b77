package org.ballast.model.decision;

import java.util.List;

/**
 * How a solve ended.
 *
 * @param gap in money, between the solution and the best bound
 * @param detail why it failed, or why energy is left unserved; empty otherwise
 */
public record Solve(Status status, double gap, String detail) {
    private static final String SET_ASIDE = "Set aside, since the model fails on them: ";

    /** A solve stopped by its time limit is feasible, never optimal. A failed one activates nothing. */
    public enum Status {
        OPTIMAL,
        FEASIBLE,
        FAILED
    }

    public static Solve failed(String detail) {
        return new Solve(Status.FAILED, 0, detail);
    }

    /** The same, saying that it went on without some units since its model throws on them. */
    public Solve settingAside(List<String> units) {
        return new Solve(status, gap, (SET_ASIDE + String.join(", ", units) + ". " + detail).strip());
    }

    public boolean setsAside() {
        return detail.startsWith(SET_ASIDE);
    }
}
