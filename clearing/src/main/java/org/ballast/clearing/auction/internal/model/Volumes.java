package org.ballast.clearing.auction.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.ballast.model.amount.Amounts;
import org.jspecify.annotations.Nullable;

/** What each order gets and each border carries, in whole kW. */
public final class Volumes {
    /** The bids that get anything, in their order. */
    public final List<Bid> accepted = new ArrayList<>();

    private final Market market;
    final long[] kw;
    private final long[] flows;
    private final double cost;
    private @Nullable List<List<Bid>> acceptedFamilies;

    /** By lot, once asked for: the accepted lot that shuts out it or its parent. */
    private @Nullable OrderLot @Nullable [] rivals;

    public Volumes(Market market, long[] kw, long[] flows) {
        this.market = market;
        this.kw = kw;
        this.flows = flows;
        for (int bid = 0; bid < kw.length; bid++) {
            if (kw[bid] > 0) {
                accepted.add(market.bids[bid]);
            }
        }
        cost = accepted.stream()
                        .mapToDouble(bid -> bid.cost * mw(bid) * bid.nodes.length)
                        .sum()
                + market.flowCost
                        * Amounts.megawatts(Arrays.stream(flows).map(Math::abs).sum());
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
        return lot.bids.length == 0 && Stream.of(lot.children).anyMatch(this::isAccepted);
    }

    /** The accepted lot that shuts out this order or its parent. */
    public @Nullable OrderLot rival(Bid bid) {
        if (rivals == null) {
            rivals = findRivals();
        }
        return rivals[bid.lot];
    }

    private @Nullable OrderLot[] findRivals() {
        var winners = new OrderLot[market.exclusions.size()];
        for (Bid bid : accepted) {
            OrderLot lot = market.lotOf(bid);
            win(lot, winners);
            for (OrderLot.Parent parent : lot.parents) {
                if (parent.lot().bids.length == 0) {
                    win(parent.lot(), winners);
                }
            }
        }
        var contested = new BitSet();
        for (int exclusion = 0; exclusion < winners.length; exclusion++) {
            if (winners[exclusion] != null) {
                for (OrderLot member : market.exclusions.get(exclusion).members()) {
                    contested.set(member.index);
                    for (OrderLot child : member.children) {
                        contested.set(child.index);
                    }
                }
            }
        }
        var found = new OrderLot[market.lots.length];
        for (int index = contested.nextSetBit(0); index >= 0; index = contested.nextSetBit(index + 1)) {
            OrderLot lot = market.lots[index];
            found[index] = rival(lot, winners);
            for (int i = 0; found[index] == null && i < lot.parents.length; i++) {
                found[index] = rival(lot.parents[i].lot(), winners);
            }
        }
        return found;
    }

    private static @Nullable OrderLot rival(OrderLot lot, OrderLot[] winners) {
        for (OrderLot.Exclusion exclusion : lot.exclusions) {
            OrderLot winner = winners[exclusion.index()];
            if (winner != null && winner.index != lot.index) {
                return winner;
            }
        }
        return null;
    }

    private static void win(OrderLot lot, OrderLot[] winners) {
        for (OrderLot.Exclusion exclusion : lot.exclusions) {
            winners[exclusion.index()] = lot;
        }
    }

    /** C3: the accepted orders, with those of a block and its children together. */
    public List<List<Bid>> acceptedFamilies() {
        if (acceptedFamilies == null) {
            int[] firsts = new int[market.lots.length];
            Arrays.fill(firsts, -1);
            var families = new TreeMap<Integer, List<Bid>>();
            for (Bid bid : accepted) {
                if (firsts[bid.lot] < 0) {
                    markFamily(market.lotOf(bid), firsts);
                }
                families.computeIfAbsent(firsts[bid.lot], first -> new ArrayList<>())
                        .add(bid);
            }
            acceptedFamilies = List.copyOf(families.values());
        }
        return acceptedFamilies;
    }

    /** Gives each lot of a family the index of the first. A lot that has no order joins no others. */
    private static void markFamily(OrderLot start, int[] firsts) {
        var family = new ArrayList<>(List.of(start));
        int first = start.index;
        firsts[start.index] = first;
        for (int next = 0; next < family.size(); next++) {
            OrderLot lot = family.get(next);
            first = Math.min(first, lot.index);
            for (int i = 0; i < lot.parents.length + lot.children.length; i++) {
                OrderLot kin = i < lot.parents.length ? lot.parents[i].lot() : lot.children[i - lot.parents.length];
                if (kin.bids.length > 0 && firsts[kin.index] < 0) {
                    firsts[kin.index] = first;
                    family.add(kin);
                }
            }
        }
        for (OrderLot lot : family) {
            firsts[lot.index] = first;
        }
    }
}
