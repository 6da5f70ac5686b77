package org.ballast.bsp.order;

import static org.assertj.core.api.Assertions.assertThat;
import static org.ballast.bsp.order.Plant.battery;
import static org.ballast.bsp.order.Plant.minutes;
import static org.ballast.bsp.order.Plant.order;
import static org.ballast.bsp.order.Plant.thermal;

import java.util.Map;
import java.util.stream.Stream;
import org.ballast.model.delivery.Breach;
import org.ballast.model.order.Offer;
import org.ballast.model.series.Series;
import org.junit.jupiter.api.Test;

/** B12. Each rule has a pair of orders that breaches a rule if bought together, which only that rule forbids. */
class CouplingsTest {
    private static void assertExcluded(Plant plant, String one, String other, String rule) {
        Offer offer = plant.rr();
        var buyer = new Buyer(offer);
        var both = buyer.with(
                buyer.with(Map.of(), order(offer, one).id(), 1),
                order(offer, other).id(),
                1);
        assertThat(buyer.breaches(plant.state(offer.gate()), both))
                .extracting(Breach::rule)
                .contains(rule);
        assertThat(buyer.isAllowed(both)).isFalse();
    }

    private static boolean isAllowed(Offer offer, String one, String other) {
        var buyer = new Buyer(offer);
        return buyer.isAllowed(buyer.with(
                buyer.with(Map.of(), order(offer, one).id(), 1),
                order(offer, other).id(),
                1));
    }

    @Test
    void blocksThatOverlap() {
        assertExcluded(new Plant(thermal()).around(50), "u0-1.0", "u1-2.1", "D1");
        assertExcluded(new Plant(thermal()).around(20).set(Series.FCR_UP, 0, 1), "u0-1.0", "u1-2.1", "D1");
    }

    /** With one step, no boundary's set can stand in for that of the step. */
    @Test
    void blocksThatOverlapInOppositeDirections() {
        assertThat(isAllowed(new Plant(thermal()).around(50).mfrr(), "u0", "d0"))
                .isFalse();
    }

    @Test
    void upThenDown() {
        assertExcluded(new Plant(thermal().ramp(2)).around(50), "u0", "d1", "D2");
    }

    @Test
    void downThenUp() {
        assertExcluded(new Plant(thermal().ramp(2)).around(50), "d0-1.0", "u2", "D2");
    }

    @Test
    void twoStarts() {
        assertExcluded(new Plant(thermal().minimumTimeOff(minutes(60))).around(0), "s0", "t3", "D3");
    }

    @Test
    void twoStops() {
        assertExcluded(new Plant(thermal().minimumTimeOn(minutes(60))).around(50), "x0", "x3", "D3");
    }

    @Test
    void twoBlocksUnderStablePower() {
        Plant plant = new Plant(thermal().minimumTimeStable(minutes(30))).set(Series.PLAN, -1, 60, 50, 50, 50, 50, 60);
        assertExcluded(plant, "u0", "u2-3.2", "D5");
    }

    @Test
    void reversalPastTheRampOfAStore() {
        assertExcluded(new Plant(battery().ramp(2)).around(0), "u1", "d2", "D2");
        assertExcluded(new Plant(battery().ramp(2)).around(0), "d1", "u2", "D2");
    }

    @Test
    void reversalWithinTheRestOfPumpedHydro() {
        Plant plant = new Plant(battery().transitionTime(minutes(30))).around(0);
        assertExcluded(plant, "d0", "u2", "D7");
        assertThat(isAllowed(plant.rr(), "d0", "u3")).isTrue();
    }

    @Test
    void whatCanBeDeliveredTogetherStaysFree() {
        Offer offer = new Plant(thermal().ramp(2)).around(50).rr();
        assertThat(isAllowed(offer, "u0-1.0", "u2-3.2")).isTrue();
        assertThat(isAllowed(offer, "u0", "d2")).isTrue();
        assertThat(new Plant(battery().ramp(14)).around(0).rr().couplings()).isEmpty();
    }

    @Test
    void startIsBoughtWholeAndItsTopOnlyWithIt() {
        Offer offer = new Plant(thermal()).around(0).rr();
        assertThat(new Buyer(offer)
                        .with(Map.of(), order(offer, "t1-2.1").id(), 1)
                        .keySet())
                .containsExactlyElementsOf(Stream.of("s1-2.1", "s1-2.2", "t1-2.1", "t1-2.2")
                        .map(suffix -> order(offer, suffix).id())
                        .toList());
    }
}
