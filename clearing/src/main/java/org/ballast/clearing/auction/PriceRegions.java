package org.ballast.clearing.auction;

import java.util.List;
import java.util.stream.IntStream;
import org.ballast.clearing.auction.internal.model.GridRow;
import org.ballast.clearing.auction.internal.model.Market;
import org.ballast.clearing.auction.internal.model.Network;
import org.ballast.clearing.auction.internal.model.Volumes;
import org.ballast.model.internal.DisjointSets;

/** C3: how the borders group the nodes of each step, once the flows are known. A group is named by its first node. */
final class PriceRegions {
    private final int[] islands;
    private final int[] priceGroups;

    /** G4: the rows that bind. On their steps each zone has a price of its own. */
    final List<GridRow> bindingDomain;

    PriceRegions(Market market, Volumes volumes) {
        Network network = market.network;
        bindingDomain = market.gridRows.stream()
                .filter(row -> row.domain != null && row.binds(volumes))
                .toList();
        var connected = new DisjointSets(network.nodes());
        var samePrice = new DisjointSets(network.nodes());
        for (Network.Arc arc : network.arcs) {
            if (arc.hasCapacity()) {
                connected.join(arc.from(), arc.to());
            }
            if (arc.minKw() < volumes.flowKw(arc)
                    && volumes.flowKw(arc) < arc.maxKw()
                    && !isSplitByDomain(arc.step())) {
                samePrice.join(arc.from(), arc.to());
            }
        }
        islands = IntStream.range(0, network.nodes()).map(connected::find).toArray();
        priceGroups = IntStream.range(0, network.nodes()).map(samePrice::find).toArray();
    }

    boolean isSplitByDomain(int step) {
        return bindingDomain.stream().anyMatch(row -> row.step == step);
    }

    /** The zones that borders with any capacity connect. */
    int island(int node) {
        return islands[node];
    }

    /** The zones that borders which are not full connect. */
    int priceGroup(int node) {
        return priceGroups[node];
    }
}
