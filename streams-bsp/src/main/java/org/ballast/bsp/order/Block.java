package org.ballast.bsp.order;

import java.util.List;
import org.ballast.model.order.Order;

/**
 * The orders of one move.
 *
 * @param parts stacked from the position outwards, each with one order for each step
 */
record Block(Move move, List<List<Order>> parts) {
    /** The order that stands for the block in exclusions: no other can be accepted without it. */
    Order head() {
        return parts.get(0).get(0);
    }
}
