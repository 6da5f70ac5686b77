package org.ballast.clearing.auction;

/** Admits decisions until each side of each node has so many. */
final class Quota {
    private final int[] counts;
    private final int depth;

    Quota(int nodes, int depth) {
        counts = new int[2 * nodes];
        this.depth = depth;
    }

    /** Numbers the sides: adding energy to a node, and taking some from it. */
    static int side(int node, int sign) {
        return 2 * node + (sign > 0 ? 0 : 1);
    }

    /** @param direction 1 if more of the decision might be accepted, -1 if less */
    boolean admits(Decision decision, int direction) {
        boolean room = false;
        for (Bid bid : decision.bids) {
            for (int node : bid.nodes) {
                room |= counts[side(node, direction * bid.sign)]++ < depth;
            }
        }
        return room;
    }
}
