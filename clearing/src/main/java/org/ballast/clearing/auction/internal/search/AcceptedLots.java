package org.ballast.clearing.auction.internal.search;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.List;
import org.ballast.clearing.auction.internal.model.Market;
import org.ballast.clearing.auction.internal.model.OrderLot;
import org.ballast.clearing.auction.internal.model.WelfareModel;
import org.ballast.model.amount.Amounts;
import org.ballast.optimizer.Solution;

/** Which lots are on, and how far. It obeys every coupling; {@link Dispatch} makes the zones balance. */
final class AcceptedLots {
    /** Less than this many MW is the solver's noise (C4). */
    private static final double NOISE = Amounts.TOLERANCE;

    private final Market market;
    private final boolean[] on;
    private final boolean[] taken;
    private final double[] extents;

    private AcceptedLots(Market market) {
        this.market = market;
        on = new boolean[market.lots.size()];
        taken = new boolean[market.exclusions.size()];
        extents = new double[on.length];
    }

    /**
     * Rounds a solution, which may be that of a relaxation. Divisible single orders that it leaves out are then put on
     * wherever the couplings allow, so that the merit order may use them.
     *
     * @param levels by lot, from 0 for off to 1 for on
     * @param extents by lot, in MW
     * @param spares the divisible single lots, the most promising first
     */
    static AcceptedLots of(Market market, double[] levels, double[] extents, List<OrderLot> spares) {
        var rounded = new AcceptedLots(market);
        List<OrderLot> waiting = market.lots.stream()
                .filter(lot -> lot.isDivisible() ? extents[lot.index] > NOISE : levels[lot.index] > 0.5)
                .sorted(Comparator.comparingDouble(lot -> -levels[lot.index]))
                .toList();
        for (OrderLot lot : waiting) {
            double extent = extents[lot.index] / (lot.hasMinimum ? levels[lot.index] : 1);
            rounded.extents[lot.index] = Math.max(lot.floor(), Math.min(lot.span, extent));
        }
        rounded.takeTogether(waiting);
        AcceptedLots accepted = rounded.withoutIdleParents();
        for (OrderLot spare : spares) {
            if (!accepted.on[spare.index] && accepted.isFree(spare) && accepted.isUnlocked(spare)) {
                accepted.take(spare);
            }
        }
        return accepted;
    }

    static AcceptedLots of(Market market, WelfareModel welfare, Solution solution, List<OrderLot> spares) {
        double[] levels = new double[market.lots.size()];
        double[] extents = new double[levels.length];
        for (OrderLot lot : market.lots) {
            levels[lot.index] = welfare.level(lot, solution);
            extents[lot.index] = welfare.extent(lot, solution);
        }
        return of(market, levels, extents, spares);
    }

    /** The divisible single lots of a market, in its order. */
    static List<OrderLot> spares(Market market) {
        return market.lots.stream()
                .filter(lot -> lot.isSingle() && lot.isDivisible() && !lot.isSelfExcluded())
                .toList();
    }

    boolean isOn(OrderLot lot) {
        return on[lot.index];
    }

    double extent(OrderLot lot) {
        return extents[lot.index];
    }

    /** The least extent that the lots which wait on this one leave it. */
    double leastExtent(OrderLot lot) {
        double least = 0;
        for (OrderLot child : lot.children) {
            if (on[child.index]) {
                boolean inFull = child.parents.contains(new OrderLot.Parent(lot, true));
                least = Math.max(least, inFull ? lot.span : lot.floor());
            }
        }
        return least;
    }

    /** Parents may form a ring, so all are taken first, and orphans are dropped afterwards. */
    private void takeTogether(List<OrderLot> wanted) {
        for (OrderLot lot : wanted) {
            if (isFree(lot) && !lot.isSelfExcluded()) {
                take(lot);
            }
        }
        var doubtful = new ArrayDeque<>(wanted);
        while (!doubtful.isEmpty()) {
            OrderLot lot = doubtful.remove();
            if (on[lot.index] && !lot.parents.stream().allMatch(this::holds)) {
                on[lot.index] = false;
                doubtful.addAll(lot.children);
            }
        }
    }

    /** Drops what is on only to unlock children that are all off. */
    private AcceptedLots withoutIdleParents() {
        var kept = new AcceptedLots(market);
        var needed = new ArrayDeque<OrderLot>();
        for (OrderLot lot : market.lots) {
            double token = Math.min(lot.floor(), Amounts.RESOLUTION);
            if (on[lot.index] && (lot.hasMinimum || extents[lot.index] > token + NOISE)) {
                needed.add(lot);
            }
        }
        while (!needed.isEmpty()) {
            OrderLot lot = needed.remove();
            if (!kept.on[lot.index]) {
                kept.take(lot);
                kept.extents[lot.index] = extents[lot.index];
                lot.parents.forEach(parent -> needed.add(parent.lot()));
            }
        }
        return kept;
    }

    private boolean holds(OrderLot.Parent parent) {
        OrderLot lot = parent.lot();
        return on[lot.index] && (!parent.inFull() || extents[lot.index] > lot.span - NOISE);
    }

    /** Whether it can be put on without binding a parent any further. */
    private boolean isUnlocked(OrderLot lot) {
        for (OrderLot.Parent parent : lot.parents) {
            OrderLot above = parent.lot();
            if (!on[above.index] || (parent.inFull() ? above.span > 0 : above.floor() > leastExtent(above))) {
                return false;
            }
        }
        return true;
    }

    private boolean isFree(OrderLot lot) {
        for (OrderLot.Exclusion exclusion : lot.exclusions) {
            if (taken[exclusion.index()]) {
                return false;
            }
        }
        return true;
    }

    private void take(OrderLot lot) {
        on[lot.index] = true;
        for (OrderLot.Exclusion exclusion : lot.exclusions) {
            taken[exclusion.index()] = true;
        }
    }
}
