package org.ballast.clearing.auction.internal.search;

import org.ballast.clearing.auction.internal.model.Bid;
import org.ballast.clearing.auction.internal.model.Network;
import org.ballast.clearing.auction.internal.model.OrderLot;

/** Admits lots until each side of each node has so many. */
final class DepthQuota {
    private final int[] counts;
    private final int depth;
    private int openSides;

    DepthQuota(int nodes, int depth) {
        counts = new int[2 * nodes];
        this.depth = depth;
        openSides = counts.length;
    }

    /** @param direction 1 if more of the lot might be accepted, -1 if less */
    boolean admits(OrderLot lot, int direction) {
        if (openSides == 0) {
            return false;
        }
        boolean room = false;
        for (Bid bid : lot.bids) {
            for (int node : bid.nodes) {
                int count = ++counts[Network.side(node, direction * bid.sign)];
                room |= count <= depth;
                openSides -= count == depth ? 1 : 0;
            }
        }
        return room;
    }
}
