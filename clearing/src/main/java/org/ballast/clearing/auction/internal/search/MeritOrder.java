package org.ballast.clearing.auction.internal.search;

import java.util.Arrays;
import java.util.List;
import org.ballast.clearing.auction.internal.model.Bid;

/**
 * One node's divisible volumes as a rising supply curve, in whole kW. A buyer counts as served at first, and offers to
 * give its energy back. Costs are whole numbers that rank by price, then need served, then BSP volume, then flow (C2).
 */
final class MeritOrder {
    /** The curve ends, on both sides, in imbalance at a cost above any order's. */
    private static final long IMBALANCE_COST = 2_000_000_000_000_000_000L;

    private static final long ENDLESS = Long.MAX_VALUE / 4;
    private static final double TICKS = 10_000;

    /** More than any path of borders costs, at 1 a border. */
    private final long bspWeight;

    // The offers, as they came.
    private Bid[] bids = new Bid[16];
    private long[] signedKw = new long[16];
    private long[] costs = new long[16];
    private int offers;

    /** The offers by cost. */
    private int[] ranked = {};

    // A level is the offers that cost the same. Those of the one before it end where its own begin.
    private long[] levelCosts = {};
    private long[] levelKw = {};
    private int[] levelEnds = {};
    private int levels;

    private long injection;
    private int at;
    private long used;

    MeritOrder(int zones) {
        bspWeight = zones + 1L;
    }

    /** Adds kW that flow into the node whatever the price. */
    void inject(long kw) {
        injection += kw;
    }

    /** Offers up to so many kW of a bid. */
    void offer(Bid bid, long kw) {
        if (kw > 0) {
            long tie = bid.bsp ? 1 : -4;
            if (offers == bids.length) {
                bids = Arrays.copyOf(bids, 2 * offers);
                signedKw = Arrays.copyOf(signedKw, 2 * offers);
                costs = Arrays.copyOf(costs, 2 * offers);
            }
            bids[offers] = bid;
            signedKw[offers] = bid.sign * kw;
            costs[offers++] = (Math.round(bid.price * TICKS) * 16 + bid.sign * tie) * bspWeight;
            injection -= bid.sign < 0 ? kw : 0;
        }
    }

    /** Ends the offers, and balances the node on its own. */
    void close() {
        ranked = Ranking.places(costs, offers);
        levelCosts = new long[offers + 2];
        levelKw = new long[offers + 2];
        levelEnds = new int[offers + 2];
        addLevel(-IMBALANCE_COST, ENDLESS, 0);
        for (int end = 0; end < offers; ) {
            long cost = costs[ranked[end]];
            long kw = 0;
            while (end < offers && costs[ranked[end]] == cost) {
                kw += Math.abs(signedKw[ranked[end++]]);
            }
            addLevel(cost, kw, end);
        }
        addLevel(IMBALANCE_COST, ENDLESS, offers);
        at = 1;
        move(-injection);
    }

    private void addLevel(long cost, long kw, int end) {
        levelCosts[levels] = cost;
        levelKw[levels] = kw;
        levelEnds[levels++] = end;
    }

    /** Supplies so many kW more, or fewer. */
    void move(long kw) {
        used += kw;
        while (used < 0) {
            used += levelKw[--at];
        }
        while (used >= levelKw[at]) {
            used -= levelKw[at++];
        }
    }

    long nextCost() {
        return levelCosts[at];
    }

    long nextKw() {
        return levelKw[at] - used;
    }

    long lastCost() {
        return levelCosts[used > 0 ? at : at - 1];
    }

    long lastKw() {
        return used > 0 ? used : levelKw[at - 1];
    }

    /** The kW by which the node fails to balance. */
    long imbalance() {
        return at == 0 ? ENDLESS - used : at == levels - 1 ? used : 0;
    }

    /** A cost of this curve as a price per MWh. */
    double price(long cost) {
        return (double) cost / (16 * TICKS * (double) bspWeight);
    }

    /** Adds what each bid gets. At the margin, simple orders come first and share pro rata; others follow by id. */
    void award(long[] kwByBid) {
        for (int level = 1; level < levels - 1; level++) {
            int first = levelEnds[level - 1];
            long supplied = level < at ? levelKw[level] : level == at ? used : 0;
            long left = signedKw[ranked[first]] > 0 ? supplied : levelKw[level] - supplied;
            if (level == at) {
                left -= share(
                        Arrays.stream(ranked, first, levelEnds[level])
                                .filter(this::shares)
                                .mapToObj(offer -> bids[offer])
                                .toList(),
                        left,
                        kwByBid);
            }
            for (int i = first; left > 0 && i < levelEnds[level]; i++) {
                int offer = ranked[i];
                if (level != at || !shares(offer)) {
                    long kw = Math.min(left, Math.abs(signedKw[offer]));
                    kwByBid[bids[offer].index] += kw;
                    left -= kw;
                }
            }
        }
    }

    /** Whether the whole of a simple order is open. */
    private boolean shares(int offer) {
        return bids[offer].simple && Math.abs(signedKw[offer]) == bids[offer].maxKw;
    }

    /** C2: shares out as much as simple orders can take, pro rata, and returns that much. */
    static long share(List<Bid> bids, long kw, long[] kwByBid) {
        long offered = bids.stream().mapToLong(bid -> bid.maxKw).sum();
        long shared = Math.min(kw, offered);
        long left = shared;
        for (Bid bid : bids) {
            kwByBid[bid.index] = Math.round((double) left * (double) bid.maxKw / (double) offered);
            left -= kwByBid[bid.index];
            offered -= bid.maxKw;
        }
        return shared;
    }
}
