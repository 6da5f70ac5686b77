package org.ballast.bm.mechanism.internal.model;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.ballast.model.order.Direction;
import org.ballast.optimizer.Model;
import org.ballast.optimizer.Solution;
import org.ballast.optimizer.Sum;

/**
 * M2: on each step of the frame, and of the horizon if there is one (L1), the moves cover the need. What they leave is charged as in M1.
 *
 * <pre>{@code
 * sum over u of A(u,t) + unserved(t) - spilled(t) = need(t)
 * }</pre>
 */
public final class BalanceRows {
    private final Model model;
    private final int[] rows;

    /** @param moves the MW that serve the need on the i-th step of the window */
    public BalanceRows(Model model, Window window, IntFunction<Sum> moves) {
        this.model = model;
        rows = new int[window.balancedSize()];
        for (int i = 0; i < rows.length; i++) {
            int unserved = model.continuous("unserved", "", i, 0, Double.POSITIVE_INFINITY);
            int spilled = model.continuous("spilled", "", i, 0, Double.POSITIVE_INFINITY);
            model.setCost(unserved, window.shortfallWeight(Direction.UP, window.first() + i));
            model.setCost(spilled, window.shortfallWeight(Direction.DOWN, window.first() + i));
            rows[i] = model.row("balance", "", i)
                    .plus(moves.apply(i))
                    .plus(unserved)
                    .minus(spilled)
                    .equalTo(0);
        }
    }

    public void setNeeds(double[] needs) {
        for (int i = 0; i < rows.length; i++) {
            model.setRowBounds(rows[i], needs[i], needs[i]);
        }
    }

    /** What one more MW of need on each step would add to the objective of a relaxation. */
    public double[] marginalWeights(Solution relaxation) {
        return Arrays.stream(rows).mapToDouble(relaxation::dual).toArray();
    }
}
