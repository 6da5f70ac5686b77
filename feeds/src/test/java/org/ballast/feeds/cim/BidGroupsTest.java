package org.ballast.feeds.cim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.List;
import org.ballast.feeds.format.Samples;
import org.ballast.model.order.Coupling;
import org.ballast.model.order.Direction;
import org.ballast.model.order.Order;
import org.junit.jupiter.api.Test;

class BidGroupsTest {
    private static Order order(String id, Order.Kind kind, double min, double max, double price) {
        return new Order(
                id,
                Order.Party.BSP,
                "u",
                "north",
                Direction.UP,
                kind,
                "",
                0,
                Samples.at("10:00"),
                Samples.at("10:15"),
                min,
                max,
                price,
                Order.Status.OFFERED,
                false);
    }

    private static Order order(String id, double min, double max) {
        return order(id, Order.Kind.PLAIN, min, max, id.charAt(0));
    }

    private static Coupling tie(Coupling.Type type, String... ids) {
        return new Coupling(String.join("", ids), type, List.of(ids));
    }

    @Test
    void rangeShrinksAndAnOrderWithNoWholeNumberTakesItsBlockAlong() {
        var groups = new BidGroups(
                List.of(order("a", 10.2, 19.9), order("b", 50.4, 50.4), order("c", 50, 50), order("d", 0, 0.9)),
                List.of(tie(Coupling.Type.IDENTICAL_RATIO, "b", "c")));
        assertThat(groups.orders()).containsExactly(order("a", 11, 19));
    }

    @Test
    void startStaysWithinItsRangeAndItsChildNeverGoesAlone() {
        var groups = new BidGroups(
                List.of(order("p", Order.Kind.START, 20.4, 20.4, 180), order("c", Order.Kind.START_TOP, 0, 79.6, 80)),
                List.of(tie(Coupling.Type.PARENT_CHILDREN, "p", "c")));
        assertThat(groups.orders())
                .extracting(Order::minMw, Order::maxMw, groups::inclusive)
                .containsExactly(tuple(21.0, 21.0, "c"), tuple(0.0, 79.0, "c"));
    }

    @Test
    void partsThatTheFormatWouldFreeAreLeftOut() {
        List<Order> parts = List.of(order("a", 0, 5), order("b", 0, 5.5), order("c", 0, 5));
        assertThat(new BidGroups(parts, List.of(tie(Coupling.Type.MULTIPART, "a", "b", "c"))).orders())
                .extracting(Order::id)
                .containsExactly("a", "b");
        assertThat(new BidGroups(parts, List.of(tie(Coupling.Type.MULTIPART, "c", "a"))).orders())
                .extracting(Order::id)
                .containsExactly("b", "c");
    }

    @Test
    void overlappingExclusionsBecomeOneGroupThatRemembersItsSets() {
        var groups = new BidGroups(
                List.of(order("a", 0, 5), order("b", 0, 5), order("c", 0, 5)),
                List.of(tie(Coupling.Type.EXCLUSION, "a", "b"), tie(Coupling.Type.EXCLUSION, "b", "c")));
        assertThat(groups.orders())
                .extracting(groups::exclusive, groups::exclusionSets)
                .containsExactly(tuple("a", List.of(1)), tuple("a", List.of(1, 2)), tuple("a", List.of(2)));
    }
}
