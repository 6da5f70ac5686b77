package org.ballast.clearing.auction;

import org.ballast.clearing.auction.internal.model.DisjointSets;
import org.ballast.clearing.auction.internal.model.Network;
import org.ballast.clearing.auction.internal.model.Volumes;

/** C3: how the borders group the nodes of each step, once the flows are known. A group is named by its first node. */
final class PriceRegions {
    private final DisjointSets connected;
    private final DisjointSets samePrice;

    PriceRegions(Network network, Volumes volumes) {
        connected = new DisjointSets(network.nodes());
        samePrice = new DisjointSets(network.nodes());
        for (Network.Arc arc : network.arcs) {
            if (arc.hasCapacity()) {
                connected.join(arc.from(), arc.to());
            }
            if (arc.minKw() < volumes.flowKw(arc) && volumes.flowKw(arc) < arc.maxKw()) {
                samePrice.join(arc.from(), arc.to());
            }
        }
    }

    /** The zones that borders with any capacity connect. */
    int island(int node) {
        return connected.find(node);
    }

    /** The zones that borders which are not full connect. */
    int priceGroup(int node) {
        return samePrice.find(node);
    }
}
