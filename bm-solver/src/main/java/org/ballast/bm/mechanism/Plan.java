package org.ballast.bm.mechanism;

import java.util.stream.IntStream;
import org.ballast.model.amount.Amounts;

/**
 * A solution of M1-M5.
 *
 * @param moves MW, by unit and then by step of the window
 * @param bound no solution has a lower objective
 * @param optimal false if a time limit stopped the search
 */
record Plan(double[][] moves, double objective, double bound, boolean optimal) {
    /** M2: the MW left unserved on a step of the frame, negative if they are spilled. */
    double shortfall(double[] needs, int i) {
        double left = needs[i];
        for (double[] unit : moves) {
            left -= unit[i];
        }
        return left;
    }

    boolean fallsShort(double[] needs) {
        return IntStream.range(0, needs.length).anyMatch(i -> Math.abs(shortfall(needs, i)) > Amounts.TOLERANCE);
    }
}
