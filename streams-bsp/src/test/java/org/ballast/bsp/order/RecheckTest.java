package org.ballast.bsp.order;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.ballast.bsp.order.Plant.order;
import static org.ballast.bsp.order.Plant.reasons;
import static org.ballast.bsp.order.Plant.thermal;
import static org.ballast.bsp.order.Plant.words;

import java.util.stream.Stream;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.order.Offer;
import org.ballast.model.order.Order;
import org.ballast.model.series.Series;
import org.junit.jupiter.api.Test;

class RecheckTest {
    @Test
    void tripWithdrawsEveryOrderAndSaysWhy() {
        Plant plant = new Plant(thermal()).around(50);
        Offer original = plant.rr();
        Offer offer = plant.set(Series.MAX_POWER, 0, 0).recheck(original);
        assertThat(offer.gate().kind()).isEqualTo(Gate.Kind.TSO);
        assertThat(offer.orders()).hasSize(60).allMatch(order -> order.status() == Order.Status.WITHDRAWN);
        assertThat(offer.couplings()).isEmpty();
        assertThat(reasons(offer)).contains("B13 50 to 0: changed since the BSP gate: now at 0 of 0 MW");
    }

    @Test
    void capacityThatAnotherProcessTookIsNotSoldTwice() {
        Plant plant = new Plant(thermal()).around(50);
        Offer original = plant.rr();
        Offer offer = plant.activate(BalancingProcess.MFRR, 1, 20)
                .set(Series.VARIABLE_COST, 0, 99)
                .recheck(original);
        assertThat(Stream.of("u0", "u1", "u0-3.3", "d1", "x1").map(id -> order(offer, id)))
                .extracting(Plant::words, Order::status)
                .containsExactly(
                        tuple("up [0, 50] at 80", Order.Status.OFFERED),
                        tuple("up [0, 30] at 80", Order.Status.REDUCED),
                        tuple("up [0, 30] at 80", Order.Status.REDUCED),
                        tuple("down [0, 30] at 80", Order.Status.OFFERED),
                        tuple("stop 50 at 40", Order.Status.WITHDRAWN));
        assertThat(order(offer, "x0-1.0").status()).isEqualTo(Order.Status.WITHDRAWN);
    }

    @Test
    void newReserveShrinksTheTopOfAStartAndIsNamed() {
        Plant plant = new Plant(thermal()).around(0);
        Offer original = plant.mfrr();
        Offer offer = plant.set(Series.FCR_UP, 0, 10).recheck(original);
        assertThat(words(offer)).containsExactly("start 20 at 180", "start_top [0, 70] at 80");
        assertThat(reasons(offer))
                .containsExactly(
                        "B13 80 to 70: changed since the BSP gate: now at 0 of 100 MW; B1: 10 MW of reserves are withheld");
    }

    @Test
    void topFallsWithItsStart() {
        Plant plant = new Plant(thermal()).around(0);
        Offer original = plant.mfrr();
        assertThat(plant.set(Series.MIN_POWER, 0, 30).recheck(original).orders())
                .extracting(Order::status)
                .containsExactly(Order.Status.WITHDRAWN, Order.Status.WITHDRAWN);
    }
}
