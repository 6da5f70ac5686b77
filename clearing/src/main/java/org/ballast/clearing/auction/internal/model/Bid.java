package org.ballast.clearing.auction.internal.model;

import org.ballast.model.amount.Amounts;
import org.ballast.model.order.Order;

/** An order that takes part, in the terms of the solvers. It repeats the figures that they read, so that they need not fetch the order. */
public final class Bid {
    public final int index;
    public final Order order;
    public final String id;
    public final double price;

    /** Shared among bids, and never changed. */
    public final int[] nodes;

    /** 1 if it adds energy to its zone, -1 if it takes some. */
    public final int sign;

    public final long minKw;
    public final long maxKw;
    public final boolean bsp;

    /** T3: a need at the cap. */
    public final boolean inelastic;

    /** C2: fully divisible and uncoupled. */
    public final boolean simple;

    /** What one MW on one step adds to the objective. */
    public final double cost;

    /** The index of its lot. */
    int lot;

    Bid(int index, Order order, Network network, boolean coupled, double priceCap) {
        this.index = index;
        this.order = order;
        id = order.id();
        price = order.price();
        nodes = network.nodes(order);
        sign = order.sells() ? 1 : -1;
        minKw = Amounts.kilowatts(order.minMw());
        maxKw = Amounts.kilowatts(order.maxMw());
        bsp = order.party() == Order.Party.BSP;
        inelastic = !bsp && -sign * price >= priceCap;
        simple = minKw == 0 && !coupled;
        cost = (sign * price + (bsp ? Market.BSP_TIE : -Market.NEED_TIE)) * network.hours * Market.CENTS;
    }

    public double minMw() {
        return Amounts.megawatts(minKw);
    }

    public double rangeMw() {
        return Amounts.megawatts(maxKw - minKw);
    }

    /** What it gains per MWh at these prices by node, summed over its steps. Not a number where there is no price. */
    public double surplus(double[] prices) {
        double total = 0;
        for (int node : nodes) {
            total += sign * (prices[node] - price);
        }
        return total;
    }
}
