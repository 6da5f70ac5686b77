package org.ballast.clearing.auction.internal.search;

import java.util.List;
import java.util.stream.Stream;
import org.ballast.clearing.auction.internal.model.Network;

/**
 * The cheapest trade between the zones' merit orders: a minimum-cost flow on each step, by successive shortest paths.
 */
final class MinimumCostFlow {
    final List<MeritOrder> meritOrders;

    /** Signed kW by arc. */
    final long[] flows;

    private final Network network;

    /** By node: the cheapest way to bring it one more kW, and the arc by which that arrives, or -1. */
    private final long[] costs;

    private final int[] arrivals;

    MinimumCostFlow(Network network) {
        this.network = network;
        meritOrders = Stream.generate(() -> new MeritOrder(network.zones.size()))
                .limit(network.nodes())
                .toList();
        flows = new long[network.arcs.size()];
        costs = new long[network.nodes()];
        arrivals = new int[network.nodes()];
    }

    /** Trades until no trade pays. Call it once, when the merit orders are filled. */
    void run() {
        meritOrders.forEach(MeritOrder::close);
        for (int step = 0; step < network.steps; step++) {
            for (int buyer = bestBuyer(step); buyer >= 0; buyer = bestBuyer(step)) {
                supply(buyer);
            }
        }
    }

    /** What one more MWh would cost at a node. */
    double marginalPrice(int node) {
        return meritOrders.get(node).price(costs[node]);
    }

    private int bestBuyer(int step) {
        int first = step * network.zones.size();
        int end = first + network.zones.size();
        for (int node = first; node < end; node++) {
            costs[node] = meritOrders.get(node).nextCost();
            arrivals[node] = -1;
        }
        List<Network.Arc> arcs = network.arcsOn(step);
        boolean changed = true;
        while (changed) {
            changed = false;
            for (Network.Arc arc : arcs) {
                changed |= relax(arc, arc.from(), arc.to());
                changed |= relax(arc, arc.to(), arc.from());
            }
        }
        int best = -1;
        long bestGain = 0;
        for (int node = first; node < end; node++) {
            long gain = meritOrders.get(node).lastCost() - costs[node];
            if (gain > bestGain) {
                best = node;
                bestGain = gain;
            }
        }
        return best;
    }

    private boolean relax(Network.Arc arc, int from, int to) {
        long cost = costs[from] + (towards(arc, to) < 0 ? -1 : 1);
        if (cost >= costs[to] || room(arc, to) == 0) {
            return false;
        }
        costs[to] = cost;
        arrivals[to] = arc.index();
        return true;
    }

    private void supply(int buyer) {
        long kw = meritOrders.get(buyer).lastKw();
        int seller = buyer;
        for (; arrivals[seller] >= 0; seller = previous(seller)) {
            kw = Math.min(kw, room(network.arcs.get(arrivals[seller]), seller));
        }
        kw = Math.min(kw, meritOrders.get(seller).nextKw());
        for (int node = buyer; node != seller; node = previous(node)) {
            flows[arrivals[node]] += network.arcs.get(arrivals[node]).to() == node ? kw : -kw;
        }
        meritOrders.get(seller).move(kw);
        meritOrders.get(buyer).move(-kw);
    }

    private int previous(int node) {
        Network.Arc arc = network.arcs.get(arrivals[node]);
        return arc.to() == node ? arc.from() : arc.to();
    }

    private long towards(Network.Arc arc, int node) {
        return arc.to() == node ? flows[arc.index()] : -flows[arc.index()];
    }

    /** How many more kW can reach a node over an arc at the same cost: undoing a flow saves, and adding one costs. */
    private long room(Network.Arc arc, int node) {
        long flow = towards(arc, node);
        return flow < 0 ? -flow : (arc.to() == node ? arc.maxKw() : -arc.minKw()) - flow;
    }
}
