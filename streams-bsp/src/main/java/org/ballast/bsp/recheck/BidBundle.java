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

    /** Nothing is accepted below the resolution, so that is the least that an order with no minimum gives. */
    static double volume(Order order, double ratio) {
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
