package org.ballast.model.delivery;

import java.time.Instant;
import org.ballast.model.amount.Amounts;

/**
 * A bound that moves break, or break further.
 *
 * @param rule D1 to D7, or S5 or S6 for a move on a step with no plan or no known level
 * @param start the step, or the first step of the stretch
 * @param before how far the position already was beyond the bound; 0 if it was within
 * @param after how far the moves leave it
 * @param measure the unit of those two figures: MW, MWh or steps
 * @param detail the bound in words, with its figures
 */
public record Breach(String rule, Instant start, double before, double after, String measure, String detail) {
    @Override
    public String toString() {
        return rule + " at " + start + ": " + detail + ", by " + Amounts.text(after) + " " + measure
                + (before > 0 ? " (" + Amounts.text(before) + " before the move)" : "");
    }
}
