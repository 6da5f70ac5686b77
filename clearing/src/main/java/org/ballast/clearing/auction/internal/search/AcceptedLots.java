package org.ballast.clearing.auction.internal.search;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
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
        on = new boolean[market.lots.length];
        taken = new boolean[market.exclusions.size()];
        extents = new double[on.length];
    }

    /** Nothing but the spares, as {@link #of} takes them. */
    static AcceptedLots ofSpares(Market market, List<OrderLot> spares) {
        return new AcceptedLots(market).with(spares);
    }

    /**
     * Rounds a solution, which may be that of a relaxation. Divisible single orders that it leaves out are then put on
     * wherever the couplings allow, so that the merit order may use them.
     *
     * @param spares the divisible single lots; of those that exclude each other, the most promising first
     */
    static AcceptedLots of(Market market, WelfareModel welfare, Solution solution, List<OrderLot> spares) {
        var rounded = new AcceptedLots(market);
        List<OrderLot> waiting = Ranking.byDouble(
                welfare.present().stream()
                        .filter(lot -> lot.isDivisible()
                                ? welfare.extent(lot, solution) > NOISE
                                : welfare.level(lot, solution) > 0.5)
                        .toList(),
                lot -> -welfare.level(lot, solution));
        for (OrderLot lot : waiting) {
            double extent = welfare.extent(lot, solution) / (lot.hasMinimum ? welfare.level(lot, solution) : 1);
            rounded.extents[lot.index] = Math.max(lot.floor(), Math.min(lot.span, extent));
        }
        rounded.takeTogether(waiting);
        return rounded.withoutIdleParents(waiting).with(spares);
    }

    private AcceptedLots with(List<OrderLot> spares) {
        for (OrderLot spare : spares) {
            if (!on[spare.index] && isFree(spare) && isUnlocked(spare)) {
                take(spare);
            }
        }
        return this;
    }

    static boolean isSpare(OrderLot lot) {
        return lot.isSingle() && lot.isDivisible() && !lot.isSelfExcluded();
    }

    /** The divisible single lots of a market, in its order. */
    static List<OrderLot> spares(Market market) {
        return Stream.of(market.lots).filter(AcceptedLots::isSpare).toList();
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
                boolean inFull = child.waitsOn(lot, true);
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
            if (on[lot.index] && !Stream.of(lot.parents).allMatch(this::holds)) {
                on[lot.index] = false;
                Collections.addAll(doubtful, lot.children);
            }
        }
    }

    /** Drops what is on only to unlock children that are all off. */
    private AcceptedLots withoutIdleParents(List<OrderLot> wanted) {
        var kept = new AcceptedLots(market);
        var needed = new ArrayDeque<OrderLot>();
        for (OrderLot lot : wanted) {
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
                for (OrderLot.Parent parent : lot.parents) {
                    needed.add(parent.lot());
                }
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
