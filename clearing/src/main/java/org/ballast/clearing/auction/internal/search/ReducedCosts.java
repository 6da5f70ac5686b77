package org.ballast.clearing.auction.internal.search;

import org.ballast.clearing.auction.internal.model.Bid;
import org.ballast.clearing.auction.internal.model.Duals;
import org.ballast.clearing.auction.internal.model.OrderLot;
import org.ballast.clearing.auction.internal.model.WelfareModel;
import org.ballast.model.amount.Amounts;
import org.ballast.optimizer.Solution;

/** What orders cost, less what their energy is worth at some duals. */
final class ReducedCosts {
    private ReducedCosts() {}

    /** The most that a lot and its children gain when it is on. */
    static double gain(OrderLot lot, Duals duals) {
        double gain = ownGain(lot, duals);
        for (OrderLot child : lot.children) {
            gain += Math.max(0, ownGain(child, duals));
        }
        return gain;
    }

    /** Per MW and step when the lot is accepted in full: negative in the money. */
    static double margin(OrderLot lot, Duals duals) {
        double volume = 0;
        for (Bid bid : lot.bids) {
            volume += Amounts.megawatts(bid.maxKw) * bid.nodes.length;
        }
        return volume == 0 ? 0 : atExtent(lot, duals, lot.span) / volume;
    }

    /** Of a lot's share of a solution, which may be a fraction of it. */
    static double inSolution(OrderLot lot, WelfareModel welfare, Solution solution, Duals duals) {
        double atMinimum = atExtent(lot, duals, 0);
        return atMinimum * welfare.level(lot, solution)
                + atExtent(lot, duals, welfare.extent(lot, solution))
                - atMinimum;
    }

    private static double ownGain(OrderLot lot, Duals duals) {
        return -Math.min(atExtent(lot, duals, lot.floor()), atExtent(lot, duals, lot.span));
    }

    private static double atExtent(OrderLot lot, Duals duals, double extent) {
        double total = 0;
        for (Bid bid : lot.bids) {
            total += lot.volume(bid, extent) * duals.reducedCost(bid);
        }
        return total;
    }
}
