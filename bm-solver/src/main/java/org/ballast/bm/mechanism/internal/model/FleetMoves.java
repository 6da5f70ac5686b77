package org.ballast.bm.mechanism.internal.model;

import java.util.stream.IntStream;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Solve;

/**
 * A solution of M1-M5.
 *
 * @param mw by unit and then by step of the window
 * @param bound no solution has a lower objective
 * @param status feasible if a time limit stopped the search
 */
public record FleetMoves(double[][] mw, double objective, double bound, Solve.Status status) {
    /** No unit is moved. */
    public static final FleetMoves NONE = new FleetMoves(new double[0][], 0, 0, Solve.Status.OPTIMAL);

    public boolean isOptimal() {
        return status == Solve.Status.OPTIMAL;
    }

    /** M2: the MW left unserved on a step of the frame, negative if they are spilled. */
    public double shortfall(double[] needs, int i) {
        double left = needs[i];
        for (double[] unit : mw) {
            left -= unit[i];
        }
        return left;
    }

    public boolean fallsShort(double[] needs) {
        return IntStream.range(0, needs.length).anyMatch(i -> Math.abs(shortfall(needs, i)) > Amounts.TOLERANCE);
    }
}
