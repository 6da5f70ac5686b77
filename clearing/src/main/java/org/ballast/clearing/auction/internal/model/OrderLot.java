package org.ballast.clearing.auction.internal.model;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * What is accepted or rejected as one: an order, or all the orders at an identical ratio. When it is on, each order has
 * its minimum and the same share of its range. A lot with no order stands for one direction of an area's own needs.
 */
public final class OrderLot {
    public final int index;
    public final String name;
    public final List<Bid> bids;
    public final List<Parent> parents = new ArrayList<>(0);
    public final List<OrderLot> children = new ArrayList<>(0);
    public final List<Exclusion> exclusions = new ArrayList<>(0);

    /** The widest range among its orders. Its extent runs from 0 to this, in MW. */
    public final double span;

    public final boolean hasMinimum;

    /** What must be on, and perhaps accepted in full, for a lot to be on. */
    public record Parent(OrderLot lot, boolean inFull) {}

    /** At most one member is on. One that is listed twice never is. */
    public record Exclusion(int index, String name, List<OrderLot> members) {}

    OrderLot(int index, String name, List<Bid> bids) {
        this.index = index;
        this.name = name;
        this.bids = bids;
        double widest = 0;
        boolean minimum = false;
        for (Bid bid : bids) {
            widest = Math.max(widest, bid.rangeMw());
            minimum |= bid.minKw > 0;
        }
        span = widest;
        hasMinimum = minimum;
    }

    void requires(OrderLot parent, boolean inFull) {
        var link = new Parent(parent, inFull);
        if ((parent.index != index || inFull) && !parents.contains(link)) {
            parents.add(link);
            parent.children.add(this);
        }
    }

    /** One order on one step, whose volume the merit order can settle. */
    public boolean isSingle() {
        return bids.size() == 1 && bids.get(0).nodes.length == 1;
    }

    /** Whether any small part of it can be accepted, and nothing waits on it. */
    public boolean isDivisible() {
        return !hasMinimum && children.isEmpty();
    }

    public boolean isSelfExcluded() {
        for (Exclusion exclusion : exclusions) {
            if (Collections.frequency(exclusion.members(), this) > 1) {
                return true;
            }
        }
        return false;
    }

    /** The least extent when on: an order at 0 MW is not accepted, so it cannot unlock a child. */
    public double floor() {
        double floor = 0;
        for (Bid bid : bids) {
            if (bid.minKw == 0 && !children.isEmpty()) {
                floor = Math.max(floor, span / (double) bid.maxKw);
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
