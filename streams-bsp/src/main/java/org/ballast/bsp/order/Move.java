package org.ballast.bsp.order;

import org.ballast.model.order.Direction;
import org.ballast.model.order.Order;

/** One thing that a unit might offer: a plain move, a start or a stop on the steps [from, to). */
record Move(Order.Kind kind, Direction direction, int from, int to) {
    static Move plain(Direction direction, int from, int to) {
        return new Move(Order.Kind.PLAIN, direction, from, to);
    }

    int length() {
        return to - from;
    }

    boolean covers(int step) {
        return from <= step && step < to;
    }
}
