package org.ballast.clearing.auction.internal.search;

import java.util.ArrayList;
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

    private List<Entry> entries = new ArrayList<>();
    private final List<Level> levels = new ArrayList<>();
    private long injection;
    private int at;
    private long used;

    private record Entry(Bid bid, long kw, long cost) {
        /** Whether the whole of a simple order is open. */
        boolean shares() {
            return bid.simple && kw == bid.maxKw;
        }
    }

    /** The entries from {@code first} up to {@code end}, which cost the same. */
    private record Level(long cost, long kw, int first, int end) {}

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
            entries.add(new Entry(bid, kw, (Math.round(bid.order.price() * TICKS) * 16 + bid.sign * tie) * bspWeight));
            injection -= bid.sign < 0 ? kw : 0;
        }
    }

    /** Ends the offers, and balances the node on its own. */
    void close() {
        entries = Ranking.byLong(entries, Entry::cost);
        levels.add(new Level(-IMBALANCE_COST, ENDLESS, 0, 0));
        for (int first = 0, end = 0; first < entries.size(); first = end) {
            long kw = 0;
            while (end < entries.size()
                    && entries.get(end).cost() == entries.get(first).cost()) {
                kw += entries.get(end++).kw();
            }
            levels.add(new Level(entries.get(first).cost(), kw, first, end));
        }
        levels.add(new Level(IMBALANCE_COST, ENDLESS, 0, 0));
        at = 1;
        move(-injection);
    }

    /** Supplies so many kW more, or fewer. */
    void move(long kw) {
        used += kw;
        while (used < 0) {
            used += levels.get(--at).kw();
        }
        while (used >= levels.get(at).kw()) {
            used -= levels.get(at++).kw();
        }
    }

    long nextCost() {
        return levels.get(at).cost();
    }

    long nextKw() {
        return levels.get(at).kw() - used;
    }

    long lastCost() {
        return levels.get(used > 0 ? at : at - 1).cost();
    }

    long lastKw() {
        return used > 0 ? used : levels.get(at - 1).kw();
    }

    /** The kW by which the node fails to balance. */
    long imbalance() {
        return at == 0 ? ENDLESS - used : at == levels.size() - 1 ? used : 0;
    }

    /** A cost of this curve as a price per MWh. */
    double price(long cost) {
        return (double) cost / (16 * TICKS * (double) bspWeight);
    }

    /** Adds what each bid gets. At the margin, simple orders come first and share pro rata; others follow by id. */
    void award(long[] kwByBid) {
        for (int i = 1; i < levels.size() - 1; i++) {
            Level level = levels.get(i);
            List<Entry> tied = entries.subList(level.first(), level.end());
            long supplied = i < at ? level.kw() : i == at ? used : 0;
            long left = tied.get(0).bid().sign > 0 ? supplied : level.kw() - supplied;
            if (i == at) {
                left -= share(
                        tied.stream().filter(Entry::shares).map(Entry::bid).toList(), left, kwByBid);
            }
            for (Entry entry : tied) {
                if (i != at || !entry.shares()) {
                    long kw = Math.min(left, entry.kw());
                    kwByBid[entry.bid().index] += kw;
                    left -= kw;
                }
            }
        }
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
