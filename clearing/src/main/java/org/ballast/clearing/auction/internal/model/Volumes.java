package org.ballast.clearing.auction.internal.model;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.ballast.model.amount.Amounts;
import org.jspecify.annotations.Nullable;

/** What each order gets and each border carries, in whole kW. */
public final class Volumes {
    private final Market market;
    final long[] kw;
    private final long[] flows;
    private final double cost;
    private @Nullable List<List<Bid>> acceptedFamilies;

    /** By exclusion: its member that is accepted. */
    private final @Nullable OrderLot[] winners;

    public Volumes(Market market, long[] kw, long[] flows) {
        this.market = market;
        this.kw = kw;
        this.flows = flows;
        cost = market.bids.stream()
                        .mapToDouble(bid -> bid.cost * mw(bid) * bid.nodes.length)
                        .sum()
                + market.flowCost
                        * Amounts.megawatts(Arrays.stream(flows).map(Math::abs).sum());
        winners = new OrderLot[market.exclusions.size()];
        for (OrderLot lot : market.lots) {
            if (!lot.exclusions.isEmpty() && isAccepted(lot)) {
                lot.exclusions.forEach(exclusion -> winners[exclusion.index()] = lot);
            }
        }
    }

    public long kw(Bid bid) {
        return kw[bid.index];
    }

    public double mw(Bid bid) {
        return Amounts.megawatts(kw[bid.index]);
    }

    public long flowKw(Network.Arc arc) {
        return flows[arc.index()];
    }

    /** The value of the market's objective. */
    public double cost() {
        return cost;
    }

    public boolean isAccepted(OrderLot lot) {
        for (Bid bid : lot.bids) {
            if (kw[bid.index] > 0) {
                return true;
            }
        }
        return lot.bids.isEmpty() && lot.children.stream().anyMatch(this::isAccepted);
    }

    /** The accepted lot that shuts out this order or its parent. */
    public Optional<OrderLot> rival(Bid bid) {
        OrderLot lot = market.lotOf(bid);
        OrderLot rival = rival(lot);
        for (int i = 0; rival == null && i < lot.parents.size(); i++) {
            rival = rival(lot.parents.get(i).lot());
        }
        return Optional.ofNullable(rival);
    }

    private @Nullable OrderLot rival(OrderLot lot) {
        for (OrderLot.Exclusion exclusion : lot.exclusions) {
            OrderLot winner = winners[exclusion.index()];
            if (winner != null && winner.index != lot.index) {
                return winner;
            }
        }
        return null;
    }

    /** C3: the accepted orders, with those of a block and its children together. */
    public List<List<Bid>> acceptedFamilies() {
        if (acceptedFamilies == null) {
            acceptedFamilies = findAcceptedFamilies();
        }
        return acceptedFamilies;
    }

    private List<List<Bid>> findAcceptedFamilies() {
        var families = new DisjointSets(market.bids.size());
        for (OrderLot lot : market.lots) {
            for (Bid bid : lot.bids) {
                families.join(lot.bids.get(0).index, bid.index);
                for (OrderLot.Parent parent : lot.parents) {
                    if (!parent.lot().bids.isEmpty()) {
                        families.join(parent.lot().bids.get(0).index, bid.index);
                    }
                }
            }
        }
        return List.copyOf(market.bids.stream()
                .filter(bid -> kw(bid) > 0)
                .collect(Collectors.groupingBy(bid -> families.find(bid.index), TreeMap::new, Collectors.toList()))
                .values());
    }
}
