package org.ballast.clearing.auction;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import org.ballast.model.amount.Amounts;

/**
 * Turns a choice into volumes in whole kW. Blocks and orders of several steps keep their extent, rounded. The rest is
 * cleared by merit order, which is exact and settles the ties of C2.
 */
final class Dispatch {
    /** What rounding may leave of a zone's balance on one step. */
    private static final long RESIDUE_KW = 3;

    private Dispatch() {}

    private record Alike(int firstNode, int steps, int sign, double cost) {}

    /** The volumes, unless the choice cannot be made to balance. */
    static Optional<Volumes> of(Market market, Choice choice) {
        var exchange = new Exchange(market.network);
        long[] kw = new long[market.bids.size()];
        double[] roundedOff = new double[market.network.nodes()];
        var alike = new LinkedHashMap<Alike, List<Bid>>();
        for (Decision decision : market.decisions) {
            boolean on = choice.isOn(decision);
            double least = on ? choice.leastExtent(decision) : 0;
            for (Bid bid : decision.bids) {
                if (on) {
                    double mw = decision.volume(
                            bid, decision.isSingle() ? least : Math.max(least, choice.extent(decision)));
                    kw[bid.index] = Amounts.kilowatts(mw);
                    for (int node : bid.nodes) {
                        exchange.meritOrders.get(node).inject(bid.sign * kw[bid.index]);
                        roundedOff[node] += bid.sign * (mw - Amounts.megawatts(kw[bid.index]));
                    }
                }
                if (on && decision.isSingle()) {
                    exchange.meritOrders.get(bid.nodes[0]).offer(bid, bid.maxKw - kw[bid.index]);
                } else if (bid.simple && bid.nodes.length > 1 && decision.parents.isEmpty()) {
                    alike.computeIfAbsent(
                                    new Alike(bid.nodes[0], bid.nodes.length, bid.sign, bid.cost),
                                    key -> new ArrayList<>())
                            .add(bid);
                }
            }
        }
        for (List<Bid> tied : alike.values()) {
            MeritOrder.share(tied, tied.stream().mapToLong(bid -> kw[bid.index]).sum(), kw);
        }
        forgiveRounding(market.network, roundedOff, exchange);
        exchange.run();
        if (exchange.meritOrders.stream().anyMatch(meritOrder -> meritOrder.imbalance() > RESIDUE_KW)) {
            return Optional.empty();
        }
        exchange.meritOrders.forEach(meritOrder -> meritOrder.award(kw));
        return Optional.of(new Volumes(market, kw, exchange.flows));
    }

    /** C4: the kW that blocks lose to rounding are not bought from another order, which could then set the price. */
    private static void forgiveRounding(Network network, double[] roundedOff, Exchange exchange) {
        double carried = 0;
        for (int node = 0; node < roundedOff.length; node++) {
            carried = (node % network.zones.size() == 0 ? 0 : carried) + roundedOff[node];
            long kw =
                    Math.max(-RESIDUE_KW, Math.min(RESIDUE_KW, (long) (carried * 1000 + Math.copySign(0.49, carried))));
            exchange.meritOrders.get(node).inject(kw);
            carried -= Amounts.megawatts(kw);
        }
    }
}
