package org.ballast.clearing.auction;

import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Solve;

/** The volumes that a search ended with, and how good they are. */
record Found(Volumes volumes, Solve solve) {
    /** @param bound no volumes cost less, in cents */
    static Found of(Volumes volumes, double bound, boolean optimal) {
        return new Found(
                volumes,
                new Solve(
                        optimal ? Solve.Status.OPTIMAL : Solve.Status.FEASIBLE,
                        Amounts.money(Math.max(0, volumes.cost() - bound) / Market.CENTS),
                        ""));
    }
}
