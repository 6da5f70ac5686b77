package org.ballast.clearing.auction;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.ballast.model.amount.Amounts;

/**
 * What is accepted or rejected as one: an order, or all the orders at an identical ratio. When it is on, each order has
 * its minimum and the same share of its range. A decision with no order stands for one direction of an area's own needs.
 */
final class Decision {
    final int index;
    final String name;
    final List<Bid> bids;
    final List<Parent> parents = new ArrayList<>(0);
    final List<Decision> children = new ArrayList<>(0);
    final List<Exclusion> exclusions = new ArrayList<>(0);

    /** The widest range among its orders. Its extent runs from 0 to this, in MW. */
    final double span;

    final boolean hasMinimum;

    /** What must be on, and perhaps accepted in full, for a decision to be on. */
    record Parent(Decision decision, boolean inFull) {}

    /** At most one member is on. One that is listed twice never is. */
    record Exclusion(int index, String name, List<Decision> members) {}

    Decision(int index, String name, List<Bid> bids) {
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

    void requires(Decision parent, boolean inFull) {
        var link = new Parent(parent, inFull);
        if ((parent.index != index || inFull) && !parents.contains(link)) {
            parents.add(link);
            parent.children.add(this);
        }
    }

    /** One order on one step, whose volume the merit order can settle. */
    boolean isSingle() {
        return bids.size() == 1 && bids.get(0).nodes.length == 1;
    }

    /** Whether any small part of it can be accepted, and nothing waits on it. */
    boolean isDivisible() {
        return !hasMinimum && children.isEmpty();
    }

    boolean isSelfExcluded() {
        for (Exclusion exclusion : exclusions) {
            if (Collections.frequency(exclusion.members(), this) > 1) {
                return true;
            }
        }
        return false;
    }

    /** The least extent when on: an order at 0 MW is not accepted, so it cannot unlock a child. */
    double floor() {
        double floor = 0;
        for (Bid bid : bids) {
            if (bid.minKw == 0 && !children.isEmpty()) {
                floor = Math.max(floor, span / (double) bid.maxKw);
            }
        }
        return floor;
    }

    /** The MW of one of its orders at an extent. */
    double volume(Bid bid, double extent) {
        return bid.minMw() + (span == 0 ? 0 : bid.rangeMw() * extent / span);
    }

    /** Its reduced cost when it is on at an extent. */
    double reducedCost(double[] duals, double extent) {
        double total = 0;
        for (Bid bid : bids) {
            total += volume(bid, extent) * bid.reducedCost(duals);
        }
        return total;
    }

    /** The most that it and its children gain at these duals when it is on. */
    double gain(double[] duals) {
        double gain = -Math.min(reducedCost(duals, floor()), reducedCost(duals, span));
        for (Decision child : children) {
            gain += Math.max(
                    0, -Math.min(child.reducedCost(duals, child.floor()), child.reducedCost(duals, child.span)));
        }
        return gain;
    }

    /** Its reduced cost per MW and step when accepted in full: negative in the money. */
    double margin(double[] duals) {
        double volume = 0;
        for (Bid bid : bids) {
            volume += Amounts.megawatts(bid.maxKw) * bid.nodes.length;
        }
        return volume == 0 ? 0 : reducedCost(duals, span) / volume;
    }

    @Override
    public String toString() {
        return name;
    }
}
