package org.ballast.dashboard.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.ballast.model.order.Coupling;
import org.junit.jupiter.api.Test;

class OrderViewTest {
    @Test
    void blocksThatBeginAlikeAreToldApart() {
        List<OrderRow> orders = List.of(
                Rows.up("plain", "short", 0, 40, "offered"),
                Rows.up("plain", "long", 0, 40, "offered"),
                Rows.up("plain", "long", 1, 20, "offered"));
        var exclusion = new Coupling("c", Coupling.Type.EXCLUSION, List.of("shortplain0", "longplain0"));

        assertThat(OrderView.tie(exclusion, orders).orders())
                .extracting(OrderView.Tied::wholeBlock)
                .containsExactly(
                        new OrderView.Block(Rows.step(0), Rows.step(2), 0, 15, 0),
                        new OrderView.Block(Rows.step(0), Rows.step(1), 0, 10, 0));
    }
}
