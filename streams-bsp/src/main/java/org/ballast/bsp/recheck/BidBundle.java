package org.ballast.bsp.recheck;

import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.ballast.model.amount.Amounts;
import org.ballast.model.order.Order;
import org.ballast.model.time.Grid;

/**
 * Outside bids of one unit that are accepted at one ratio, and the range of ratios that is left to them.
 *
 * @param low from 0, each order's minimum, to 1, its maximum
 */
record BidBundle(List<Order> orders, double low, double high) {

    /**
     * Nothing is accepted below the resolution, so that is the least that an order with no minimum gives. Only beside one
     * that has a minimum can it be accepted and give nothing.
     */
    private double volume(Order order, double ratio) {
        if (ratio == 0 && order.minMw() == 0 && orders.stream().anyMatch(other -> other.minMw() > 0)) {
            return 0;
        }
        return Math.max(
                Math.min(Amounts.RESOLUTION, order.maxMw()),
                Amounts.powerTowardZero(order.minMw() + ratio * (order.maxMw() - order.minMw())));
    }

    void addTo(PowerPath path, double ratio) {
        Grid grid = path.state.grid();
        for (Order order : orders) {
            for (int step = grid.floor(order.start()); step < grid.ceil(order.end()); step++) {
                path.set(step, path.power(step) + order.direction().sign() * volume(order, ratio));
            }
        }
    }

    /** Signed MW on a step. */
    double mw(Instant start, double ratio) {
        return orders.stream()
                .filter(order -> !order.start().isAfter(start) && order.end().isAfter(start))
                .mapToDouble(order -> order.direction().sign() * volume(order, ratio))
                .sum();
    }

    BidBundle within(double from, double to) {
        return new BidBundle(orders, from, to);
    }

    /** An order that is cut to nothing is no order, and the others would be accepted without it. */
    boolean leavesEveryOrderSome() {
        return orders.stream().allMatch(order -> order.maxMw() == 0 || volume(order, high) > 0);
    }

    /**
     * Whether volumes that are each rounded to a kW can add up to something that neither end of its range gives.
     *
     * @param exactLevels whether two steps must also be equal to the kW (D5)
     */
    boolean roundsUnevenly(boolean exactLevels) {
        List<Order> divisible =
                orders.stream().filter(order -> order.minMw() < order.maxMw()).toList();
        return divisible.stream()
                .anyMatch(one -> divisible.stream()
                        .filter(other -> Amounts.power(one.maxMw() - one.minMw())
                                != Amounts.power(other.maxMw() - other.minMw()))
                        .anyMatch(other -> (one.direction() != other.direction()
                                        && one.start().isBefore(other.end())
                                        && other.start().isBefore(one.end()))
                                || (exactLevels
                                        && !(one.start().equals(other.start())
                                                && one.end().equals(other.end())))));
    }

    String id() {
        return orders.get(0).id();
    }

    /** Its orders, cut to its ratios. */
    Stream<Order> bounded() {
        return orders.stream().map(order -> {
            double min = low == 0 ? order.minMw() : volume(order, low);
            double max = high == 1 ? order.maxMw() : volume(order, high);
            return min == order.minMw() && max == order.maxMw() ? order : order.resized(min, max, Order.Status.REDUCED);
        });
    }
}
