package org.ballast.dashboard.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.ballast.dashboard.api.Rows.step;
import static org.ballast.dashboard.api.Rows.up;

import java.util.List;
import org.ballast.model.order.Direction;
import org.ballast.model.order.Limit;
import org.ballast.model.order.Order;
import org.junit.jupiter.api.Test;

class OrderLimitsTest {
    private static Limit limit(String rule, Order.Kind kind, int from, int to, double fromMw, double toMw) {
        return new Limit(rule, Direction.UP, kind, step(from), step(to), fromMw, toMw, "");
    }

    @Test
    void aBlockGetsItsOwnCutsAndNotThoseOfABlockThatOverlapsIt() {
        OrderRow single = up("plain", "a", 0, 30, "offered");
        OrderRow longer = up("plain", "b", 0, 10, "offered");
        OrderRow free = up("plain", "c", 1, 40, "offered");
        List<OrderRow> orders = List.of(single, longer, up("plain", "b", 1, 10, "offered"), free);
        Limit reserves = limit("B1", Order.Kind.PLAIN, 0, 2, 50, 40);
        Limit rampOfSingle = limit("B3", Order.Kind.PLAIN, 0, 1, 40, 30);
        Limit rampOfLonger = limit("B3", Order.Kind.PLAIN, 0, 2, 40, 10);
        List<Limit> limits = List.of(reserves, rampOfSingle, rampOfLonger);

        assertThat(OrderLimits.of(single, orders, limits)).containsExactly(reserves, rampOfSingle);
        assertThat(OrderLimits.of(longer, orders, limits)).containsExactly(reserves, rampOfLonger);
        assertThat(OrderLimits.of(free, orders, limits)).containsExactly(reserves);
    }

    @Test
    void aStartAndItsTopShareACutAndOnlyTheReducedOneHasTheRecheck() {
        OrderRow parent = up("start", "a", 0, 30, "offered");
        OrderRow top = up("start_top", "a", 0, 15, "reduced");
        Limit ramp = limit("B9", Order.Kind.START, 0, 1, 100, 70);
        Limit recheck = limit("B13", Order.Kind.START_TOP, 0, 1, 40, 15);

        assertThat(OrderLimits.of(parent, List.of(parent, top), List.of(ramp, recheck)))
                .containsExactly(ramp);
        assertThat(OrderLimits.of(top, List.of(parent, top), List.of(ramp, recheck)))
                .containsExactly(ramp, recheck);
    }

    @Test
    void aFragmentGetsEveryCutOfItsStepAndItsOwnWithdrawal() {
        OrderRow fragment = up("plain", "", 1, 12, "withdrawn");
        Limit energy = limit("B4", Order.Kind.PLAIN, 0, 4, 90, 32);
        Limit own = limit("B13", Order.Kind.PLAIN, 1, 2, 12, 0);
        List<Limit> limits = List.of(
                energy, limit("B3", Order.Kind.PLAIN, 0, 1, 32, 20), limit("B13", Order.Kind.PLAIN, 1, 2, 20, 0), own);

        assertThat(OrderLimits.of(fragment, List.of(fragment), limits)).containsExactly(energy, own);
    }
}
