package org.ballast.dashboard.api;

import java.time.Duration;
import java.time.Instant;

/** Orders for tests, on the quarter hours from 10:00. */
final class Rows {
    private Rows() {}

    static Instant step(int number) {
        return Instant.parse("2030-01-07T10:00:00Z").plus(Duration.ofMinutes(15L * number));
    }

    static OrderRow bsp(String unit, String direction, String block, double mw, double price, double accepted) {
        return new OrderRow(
                unit + block + price,
                "bsp",
                unit,
                "north",
                direction,
                "plain",
                block,
                step(0),
                step(1),
                0,
                mw,
                price,
                "offered",
                accepted,
                accepted > 0 ? "accepted" : "out_of_the_money",
                "",
                0,
                0);
    }

    static OrderRow tso(String direction, double mw, double price) {
        return new OrderRow(
                "tso" + price,
                "tso",
                "",
                "north",
                direction,
                "plain",
                "",
                step(0),
                step(1),
                0,
                mw,
                price,
                "offered",
                null,
                null,
                "",
                0,
                -1);
    }

    static OrderRow up(String kind, String block, int step, double mw, String status) {
        return new OrderRow(
                block + kind + step,
                "bsp",
                "coal",
                "north",
                "up",
                kind,
                block,
                step(step),
                step(step + 1),
                0,
                mw,
                80,
                status,
                null,
                null,
                "",
                0,
                0);
    }
}
