package org.ballast.clearing.auction.internal.search;

import org.ballast.clearing.auction.internal.model.Market;
import org.ballast.clearing.auction.internal.model.Volumes;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Solve;

/** The volumes that a search ended with, and how good they are. */
public record SolvedVolumes(Volumes volumes, Solve solve) {
    /** @param bound no volumes cost less, in cents */
    static SolvedVolumes of(Volumes volumes, double bound, Solve.Status status) {
        return new SolvedVolumes(
                volumes, new Solve(status, Amounts.money(Math.max(0, volumes.cost() - bound) / Market.CENTS), ""));
    }
}
