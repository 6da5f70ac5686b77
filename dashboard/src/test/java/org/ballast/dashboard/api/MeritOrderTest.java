package org.ballast.dashboard.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.ballast.dashboard.api.Rows.bsp;
import static org.ballast.dashboard.api.Rows.tso;

import java.util.List;
import java.util.stream.IntStream;
import org.ballast.dashboard.api.MeritOrder.Point;
import org.ballast.model.order.Direction;
import org.junit.jupiter.api.Test;

class MeritOrderTest {
    @Test
    void upwardOffersRiseAndAUnitCountsForOneOfItsBlocks() {
        List<OrderRow> orders = List.of(
                bsp("gas", "up", "short", 50, 90, 0),
                bsp("gas", "up", "long", 80, 90, 0),
                bsp("coal", "up", "short", 20, 40, 20),
                bsp("coal", "up", "long", 60, 40, 0),
                bsp("dam", "up", "", 10, 40, 10),
                bsp("dam", "up", "", 10, 55, 5),
                bsp("wind", "down", "", 99, 0, 0),
                tso("up", 15, 60),
                tso("up", 20, 10_000));

        MeritOrder curves = MeritOrder.of(orders, Direction.UP);

        assertThat(curves.offered()).containsExactly(new Point(30, 40), new Point(40, 55), new Point(120, 90));
        assertThat(curves.accepted()).containsExactly(new Point(30, 40), new Point(35, 55));
        assertThat(curves.demand()).containsExactly(new Point(20, 10_000), new Point(35, 60));
    }

    @Test
    void downwardOffersStartFromTheHighestPrice() {
        List<OrderRow> orders = List.of(bsp("wind", "down", "", 30, 0, 0), bsp("gas", "down", "", 10, 90, 0));

        assertThat(MeritOrder.of(orders, Direction.DOWN).offered())
                .containsExactly(new Point(10, 90), new Point(40, 0));
    }

    @Test
    void aLongCurveIsThinnedButKeepsItsStartAndItsEnd() {
        List<OrderRow> orders = IntStream.rangeClosed(1, 20_000)
                .mapToObj(i -> bsp("unit" + i, "up", "", 1, i, 0))
                .toList();

        assertThat(MeritOrder.of(orders, Direction.UP).offered())
                .hasSizeLessThan(700)
                .startsWith(new Point(1, 1), new Point(2, 2))
                .endsWith(new Point(20_000, 20_000));
    }
}
