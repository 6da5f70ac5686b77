package org.ballast.clearing.auction;

import java.util.function.IntToDoubleFunction;
import org.ballast.model.amount.Amounts;
import org.ballast.model.order.Order;

/** An order that takes part, in the terms of the solvers. */
final class Bid {
    final int index;
    final Order order;
    final int[] nodes;

    /** 1 if it adds energy to its zone, -1 if it takes some. */
    final int sign;

    final long minKw;
    final long maxKw;
    final boolean bsp;

    /** T3: a need at the cap. */
    final boolean inelastic;

    /** C2: fully divisible and uncoupled. */
    final boolean simple;

    /** What one MW on one step adds to the objective. */
    final double cost;

    Bid(int index, Order order, Network network, boolean coupled, double priceCap) {
        this.index = index;
        this.order = order;
        nodes = network.nodes(order);
        sign = order.sells() ? 1 : -1;
        minKw = Amounts.kilowatts(order.minMw());
        maxKw = Amounts.kilowatts(order.maxMw());
        bsp = order.party() == Order.Party.BSP;
        inelastic = !bsp && -sign * order.price() >= priceCap;
        simple = minKw == 0 && !coupled;
        cost = (sign * order.price() + (bsp ? Market.BSP_TIE : -Market.NEED_TIE)) * network.hours * Market.CENTS;
    }

    double minMw() {
        return Amounts.megawatts(minKw);
    }

    double rangeMw() {
        return Amounts.megawatts(maxKw - minKw);
    }

    /** The cost of one MW over all its steps, less what that is worth at the nodes' duals. */
    double reducedCost(double[] duals) {
        double total = 0;
        for (int node : nodes) {
            total += cost - sign * duals[node];
        }
        return total;
    }

    /** What it gains per MWh at these prices, summed over its steps. Not a number where there is no price. */
    double surplus(IntToDoubleFunction priceAtNode) {
        double total = 0;
        for (int node : nodes) {
            total += sign * (priceAtNode.applyAsDouble(node) - order.price());
        }
        return total;
    }
}
