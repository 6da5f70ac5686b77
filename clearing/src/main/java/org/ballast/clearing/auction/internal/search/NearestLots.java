package org.ballast.clearing.auction.internal.search;

import java.util.Objects;
import java.util.stream.Stream;
import org.ballast.clearing.auction.internal.model.Bid;
import org.ballast.clearing.auction.internal.model.Network;
import org.ballast.clearing.auction.internal.model.OrderLot;

/** Of the lots that it is shown, keeps so many with the least margin on each side of each node. Of equals it keeps the first. */
final class NearestLots {
    private final int depth;
    private final OrderLot[] lots;
    private final double[] margins;
    private final int[] counts;

    NearestLots(int nodes, int depth) {
        this.depth = depth;
        counts = new int[2 * nodes];
        lots = new OrderLot[counts.length * depth];
        margins = new double[lots.length];
    }

    void show(OrderLot lot, double margin) {
        for (Bid bid : lot.bids) {
            for (int node : bid.nodes) {
                insert(Network.side(node, bid.sign), lot, margin);
            }
        }
    }

    private void insert(int side, OrderLot lot, double margin) {
        int first = side * depth;
        int place = first + counts[side];
        if (counts[side] < depth) {
            counts[side]++;
        } else if (Double.compare(margins[--place], margin) <= 0) {
            return;
        }
        for (; place > first && Double.compare(margins[place - 1], margin) > 0; place--) {
            lots[place] = lots[place - 1];
            margins[place] = margins[place - 1];
        }
        lots[place] = lot;
        margins[place] = margin;
    }

    /** A lot comes once for each place that it holds. */
    Stream<OrderLot> kept() {
        return Stream.of(lots).filter(Objects::nonNull);
    }
}
