package org.ballast.clearing.auction.internal.model;

import java.util.Arrays;

/**
 * What is accepted or rejected as one: an order, or all the orders at an identical ratio. When it is on, each order has
 * its minimum and the same share of its range. A lot with no order stands for one direction of an area's own needs.
 * Only its {@link Market} changes it, while that is built.
 */
public final class OrderLot {
    private static final Parent[] NO_PARENTS = {};
    private static final OrderLot[] NO_CHILDREN = {};
    private static final Exclusion[] NO_EXCLUSIONS = {};

    public final int index;
    public final String name;
    public final Bid[] bids;
    public Parent[] parents = NO_PARENTS;
    public OrderLot[] children = NO_CHILDREN;
    public Exclusion[] exclusions = NO_EXCLUSIONS;

    /** The widest range among its orders. Its extent runs from 0 to this, in MW. */
    public final double span;

    public final boolean hasMinimum;
    private final boolean single;
    private boolean selfExcluded;
    private int childCount;
    private int exclusionCount;

    /** What must be on, and perhaps accepted in full, for a lot to be on. */
    public record Parent(OrderLot lot, boolean inFull) {}

    /** At most one member is on. One that is listed twice never is. */
    public record Exclusion(int index, String name, OrderLot[] members) {}

    OrderLot(int index, String name, Bid... bids) {
        this.index = index;
        this.name = name;
        this.bids = bids;
        double widest = 0;
        boolean minimum = false;
        for (Bid bid : bids) {
            widest = Math.max(widest, bid.rangeMw());
            minimum |= bid.minKw > 0;
            bid.lot = index;
        }
        span = widest;
        hasMinimum = minimum;
        single = bids.length == 1 && bids[0].nodes.length == 1;
    }

    void requires(OrderLot parent, boolean inFull) {
        if ((parent.index != index || inFull) && !waitsOn(parent, inFull)) {
            parents = Arrays.copyOf(parents, parents.length + 1);
            parents[parents.length - 1] = new Parent(parent, inFull);
            if (parent.childCount == parent.children.length) {
                parent.children = Arrays.copyOf(parent.children, grown(parent.childCount));
            }
            parent.children[parent.childCount++] = this;
        }
    }

    /** An exclusion's members join it one after another. */
    void join(Exclusion exclusion) {
        selfExcluded |= exclusionCount > 0 && exclusions[exclusionCount - 1].index == exclusion.index;
        if (exclusionCount == exclusions.length) {
            exclusions = Arrays.copyOf(exclusions, grown(exclusionCount));
        }
        exclusions[exclusionCount++] = exclusion;
    }

    private static int grown(int length) {
        return Math.max(1, 2 * length);
    }

    /** Drops the room that was kept for more ties. */
    void trim() {
        children = childCount == children.length ? children : Arrays.copyOf(children, childCount);
        exclusions = exclusionCount == exclusions.length ? exclusions : Arrays.copyOf(exclusions, exclusionCount);
    }

    public boolean waitsOn(OrderLot parent, boolean inFull) {
        for (Parent link : parents) {
            if (link.lot.index == parent.index && link.inFull == inFull) {
                return true;
            }
        }
        return false;
    }

    /** One order on one step, whose volume the merit order can settle. */
    public boolean isSingle() {
        return single;
    }

    /** Whether any small part of it can be accepted, and nothing waits on it. */
    public boolean isDivisible() {
        return !hasMinimum && childCount == 0;
    }

    public boolean isSelfExcluded() {
        return selfExcluded;
    }

    /** The least extent when on: an order at 0 MW is not accepted, so it cannot unlock a child. */
    public double floor() {
        double floor = 0;
        for (int i = 0; childCount > 0 && i < bids.length; i++) {
            if (bids[i].minKw == 0) {
                floor = Math.max(floor, span / (double) bids[i].maxKw);
            }
        }
        return floor;
    }

    /** The MW of one of its orders at an extent. */
    public double volume(Bid bid, double extent) {
        return bid.minMw() + (span == 0 ? 0 : bid.rangeMw() * extent / span);
    }

    @Override
    public String toString() {
        return name;
    }
}
