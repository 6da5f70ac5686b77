package org.ballast.clearing.auction.internal.search;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.ballast.clearing.auction.internal.model.Bid;
import org.ballast.clearing.auction.internal.model.Market;
import org.ballast.clearing.auction.internal.model.Network;
import org.ballast.clearing.auction.internal.model.OrderLot;
import org.ballast.clearing.auction.internal.model.Volumes;
import org.ballast.model.amount.Amounts;

/**
 * Turns the accepted lots into volumes in whole kW. Blocks and orders of several steps keep their extent, rounded. The
 * rest is cleared by merit order, which is exact and settles the ties of C2. Merit order knows no lines, so on a step with a limit of the grid it
 * only chooses which way each volume is rounded.
 */
final class Dispatch {
    /** What rounding may leave of a zone's balance on one step. */
    private static final long RESIDUE_KW = 3;

    /** A volume this near to a whole kW is not rounded the other way, which would activate a kW for nothing. */
    private static final double NOISE_KW = 0.25;

    private Dispatch() {}

    private record Alike(int firstNode, int steps, int sign, double cost) {}

    /** The volumes, unless the lots cannot be made to balance or break a limit of the grid. */
    static Optional<Volumes> of(Market market, AcceptedLots accepted) {
        var trade = new MinimumCostFlow(market.network);
        long[] kw = new long[market.bids.length];
        double[] roundedOff = new double[market.network.nodes()];
        var alike = new LinkedHashMap<Alike, List<Bid>>();
        var limited = new BitSet();
        market.gridRows.forEach(row -> limited.set(row.step));
        for (OrderLot lot : market.lots) {
            boolean on = accepted.isOn(lot);
            if (!on && lot.exclusions.length > 0) {
                continue;
            }
            double least = on ? accepted.leastExtent(lot) : 0;
            for (Bid bid : lot.bids) {
                boolean held = !limited.isEmpty() && limited.get(market.network.step(bid.nodes[0]));
                if (on && lot.isSingle()) {
                    double wanted = 1000 * lot.volume(bid, Math.max(least, accepted.extent(lot)));
                    double mw = lot.volume(bid, least);
                    kw[bid.index] = Math.max(held ? (long) (wanted + NOISE_KW) : 0, Amounts.kilowatts(mw));
                    MeritOrder meritOrder = trade.meritOrders.get(bid.nodes[0]);
                    meritOrder.inject(bid.sign * kw[bid.index]);
                    meritOrder.offer(
                            bid,
                            (held ? Math.min(bid.maxKw, (long) Math.ceil(wanted - NOISE_KW)) : bid.maxKw)
                                    - kw[bid.index]);
                    roundedOff[bid.nodes[0]] += bid.sign * (mw - Amounts.power(mw));
                } else if (on) {
                    double mw = lot.volume(bid, Math.max(least, accepted.extent(lot)));
                    kw[bid.index] = Amounts.kilowatts(mw);
                    for (int node : bid.nodes) {
                        trade.meritOrders.get(node).inject(bid.sign * kw[bid.index]);
                        roundedOff[node] += bid.sign * (mw - Amounts.megawatts(kw[bid.index]));
                    }
                }
                if (bid.simple && (held || bid.nodes.length > 1) && lot.parents.length == 0) {
                    alike.computeIfAbsent(
                                    new Alike(bid.nodes[0], bid.nodes.length, bid.sign, bid.cost),
                                    key -> new ArrayList<>())
                            .add(bid);
                }
            }
        }
        forgiveRounding(market.network, roundedOff, trade);
        trade.run();
        if (trade.meritOrders.stream().anyMatch(meritOrder -> meritOrder.imbalance() > RESIDUE_KW)) {
            return Optional.empty();
        }
        trade.meritOrders.forEach(meritOrder -> meritOrder.award(kw));
        for (List<Bid> tied : alike.values()) {
            if (tied.size() > 1 && tied.stream().anyMatch(bid -> kw[bid.index] > 0)) {
                tied.stream()
                        .collect(Collectors.groupingBy(bid -> market.gridRows.stream()
                                .map(row -> row.effect(bid) + 0.0)
                                .toList()))
                        .values()
                        .forEach(same -> MeritOrder.share(
                                same,
                                same.stream().mapToLong(bid -> kw[bid.index]).sum(),
                                kw));
            }
        }
        return Optional.of(new Volumes(market, kw, trade.flows))
                .filter(volumes -> market.gridRows.stream().noneMatch(row -> row.isBrokenBy(volumes)));
    }

    /** C4: the kW that blocks lose to rounding are not bought from another order, which could then set the price. */
    private static void forgiveRounding(Network network, double[] roundedOff, MinimumCostFlow trade) {
        double carried = 0;
        for (int node = 0; node < roundedOff.length; node++) {
            carried = (node % network.zones.size() == 0 ? 0 : carried) + roundedOff[node];
            long kw =
                    Math.max(-RESIDUE_KW, Math.min(RESIDUE_KW, (long) (carried * 1000 + Math.copySign(0.49, carried))));
            trade.meritOrders.get(node).inject(kw);
            carried -= Amounts.megawatts(kw);
        }
    }
}
