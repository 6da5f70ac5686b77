package org.ballast.bsp.order;

import static org.assertj.core.api.Assertions.assertThat;
import static org.ballast.bsp.order.Plant.minutes;
import static org.ballast.bsp.order.Plant.order;
import static org.ballast.bsp.order.Plant.reasons;
import static org.ballast.bsp.order.Plant.thermal;
import static org.ballast.bsp.order.Plant.words;

import java.util.List;
import java.util.stream.Stream;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.order.Coupling;
import org.ballast.model.order.Offer;
import org.ballast.model.order.Order;
import org.ballast.model.series.Series;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitBuilder;
import org.ballast.model.unit.UnitType;
import org.junit.jupiter.api.Test;

class ThermalOrdersTest {
    private static Offer offer(UnitBuilder unit, double... plan) {
        return new Plant(unit).around(plan).mfrr();
    }

    private static void assertRefused(Offer offer, Order.Kind kind, String reason) {
        assertThat(offer.orders()).noneMatch(order -> order.kind() == kind);
        assertThat(reasons(offer)).contains(reason);
    }

    @Test
    void b8RunningUnitOffersItsRangeAndAStop() {
        assertThat(words(offer(thermal(), 50)))
                .containsExactly("up [0, 50] at 80", "down [0, 30] at 80", "stop 50 at 40");
    }

    @Test
    void b1ReserveNarrowsTheRangeAndForbidsTheStop() {
        Offer offer = new Plant(thermal()).around(50).set(Series.FCR_UP, 0, 10).mfrr();
        assertThat(words(offer)).containsExactly("up [0, 40] at 80", "down [0, 30] at 80");
        assertThat(reasons(offer))
                .containsExactly(
                        "B1 50 to 40: 10 MW of reserves are withheld", "B10 50 to 0: no stop while it holds a reserve");
    }

    @Test
    void b1WithholdsWhatTheOtherMarketHasNotYetActivated() {
        Plant plant = new Plant(thermal()).around(50).set(Series.RR_UP, 0, 30).set(Series.MFRR_UP, 0, 5);
        assertThat(words(plant.mfrr())).contains("up [0, 20] at 80");
        assertThat(words(plant.activate(BalancingProcess.RR, 0, 10).mfrr())).contains("up [0, 20] at 80");
        assertThat(order(plant.rr(), "u1").maxMw()).isEqualTo(45);
    }

    @Test
    void b1DropsStepsInsideTheNoticeAndS5ThoseWithNoPlan() {
        Offer offer = new Plant(thermal().notice(minutes(45)))
                .set(Series.PLAN, 0, 50, 50, Double.NaN, 50)
                .rr();
        assertThat(offer.orders())
                .extracting(order -> order.id().split("\\.", 2)[1])
                .containsExactly("u1", "d1", "x1", "u3", "d3", "x3");
        assertThat(reasons(offer))
                .contains("B1 50 to 0: inside the notice of 45 min", "S5 50 to 0: no plan is declared");
    }

    @Test
    void b3RampToTheNextStepForbidsGoingDown() {
        Offer offer = offer(thermal().ramp(2), 50, 50, 90);
        assertThat(words(offer)).containsExactly("up [0, 30] at 80", "stop 50 at 40");
        assertThat(reasons(offer))
                .containsExactly("B3 50 to 30: ramp of 30 MW a step", "B3 30 to 0: ramp of 30 MW a step");
    }

    @Test
    void b7AnHourHasTenBlocksAndTenExclusions() {
        Offer offer = new Plant(thermal()).around(50).rr();
        assertThat(offer.orders().stream().map(Order::block).distinct()).hasSize(30);
        assertThat(offer.couplings())
                .filteredOn(coupling -> coupling.type() == Coupling.Type.EXCLUSION)
                .hasSize(10);
        assertThat(words(order(offer, "x0-3.2"))).isEqualTo("stop 50 at 70");

        var single = Settings.of("rules=atlas", "areas.north=", "rr.blocks=false");
        assertThat(new Plant(thermal(), single).around(50).rr().orders()).hasSize(12);
    }

    @Test
    void b7TwelveStepsHaveAllTheirBlocksAndLongerFramesOnlyShortOnes() {
        Offer hour = new Plant(thermal(), Settings.of("rules=atlas", "areas.north=", "step=PT5M"))
                .around(50)
                .rr();
        assertThat(hour.orders().stream().map(Order::block).distinct()).hasSize(3 * 78);

        Offer day = new Plant(thermal(), Settings.of("rules=atlas", "areas.north=", "rr.frame=PT24H"))
                .around(50)
                .rr();
        assertThat(day.orders()).hasSize(3 * (96 + 2 * 95));
        assertThat(reasons(day)).containsOnly("B7 0 to 0: in so long a frame, no block has more than 2 steps");
    }

    @Test
    void b7BlockSharesTheSmallestRoomAndTheMeanCost() {
        Offer offer = new Plant(thermal())
                .set(Series.PLAN, 0, 50, 70, 0)
                .set(Series.VARIABLE_COST, 0, 80, 90)
                .rr();
        assertThat(List.of(words(order(offer, "u0-1.0")), words(order(offer, "u0-1.1"))))
                .containsOnly("up [0, 30] at 85");
        assertThat(words(order(offer, "x0-1.1"))).isEqualTo("stop 70 at 85.83");
        assertThat(offer.orders()).noneMatch(order -> order.block().endsWith("1-2"));
    }

    @Test
    void b8DeclaredBandsPriceEachPartOfABlock() {
        Plant plant = new Plant(thermal())
                .set(Series.UP_BAND_1, 0, 30)
                .set(Series.UP_PRICE_1, 0, 60)
                .set(Series.UP_BAND_2, 0, 40)
                .set(Series.UP_PRICE_2, 0, 90);
        assertThat(words(plant.around(50).mfrr())).containsExactly("up [0, 30] at 60", "up [0, 20] at 90");
        assertThat(words(plant.around(0).mfrr()))
                .containsExactly("start 20 at 160", "start_top [0, 10] at 60", "start_top [0, 40] at 90");
    }

    @Test
    void b9BetweenRunningNeighbours() {
        assertThat(words(offer(thermal().ramp(2), 40, 0, 60)))
                .containsExactly("start 30 at 13.33", "start_top [0, 40] at 80");
        assertRefused(
                offer(thermal().ramp(2), 20, 0, 100),
                Order.Kind.START,
                "B9 50 to 0: it cannot reach the 70 MW at which it would have to run");
    }

    @Test
    void b9AfterARunningNeighbour() {
        assertThat(words(offer(thermal(), 50, 0, 0))).containsExactly("start [50, 100] at 80");
        UnitBuilder unit =
                thermal().minimumTimeOff(minutes(30)).startupTime(minutes(60)).ramp(2);
        assertThat(words(offer(unit, 50, 50, 50, 0, 0, 0, 50))).containsExactly("start [50, 80] at 80");
        assertRefused(
                offer(unit, 50, 50, 0, 0, 50),
                Order.Kind.START,
                "B9 100 to 0: no start that leaves it off for under 30 min");
    }

    @Test
    void b9BeforeARunningNeighbour() {
        assertThat(words(offer(thermal().ramp(2), 0, 0, 40))).containsExactly("start [40, 70] at 80");
        assertRefused(
                offer(thermal().startupTime(minutes(8)), 0, 0, 40),
                Order.Kind.START,
                "B9 100 to 0: no start inside the start-up time of 8 min");
        assertRefused(
                offer(thermal().minimumTimeOff(minutes(30)), 40, 0, 0, 40, 40),
                Order.Kind.START,
                "B9 100 to 0: no start that leaves it off for under 30 min");
    }

    @Test
    void b9BetweenOffNeighbours() {
        assertThat(words(offer(thermal(), 0))).containsExactly("start 20 at 180", "start_top [0, 80] at 80");
        Plant slow = new Plant(thermal().minimumTimeOn(minutes(60))).around(0);
        assertRefused(
                slow.mfrr(), Order.Kind.START, "B9 100 to 0: no start for less than its minimum time on of 60 min");
        assertThat(words(slow.rr())).hasSize(8).containsOnly("start 20 at 105", "start_top [0, 80] at 80");
        assertThat(slow.rr().orders().stream().map(Order::block).distinct()).hasSize(1);
    }

    @Test
    void b9AndB10StayClearOfPhases() {
        assertRefused(
                offer(thermal(), 0, 0, 10), Order.Kind.START, "B9 100 to 0: no block next to a start or stop phase");
        assertRefused(
                offer(thermal(), 10, 50, 50), Order.Kind.STOP, "B10 50 to 0: no block next to a start or stop phase");
        assertThat(offer(thermal(), 0, 10, 50).orders()).isEmpty();
    }

    @Test
    void b10BetweenOffNeighbours() {
        assertThat(words(offer(thermal(), 0, 50, 0))).contains("stop 50 at 120");
        assertRefused(
                new Plant(thermal())
                        .around(0, 50, 0)
                        .set(Series.MFRR_DOWN, 0, 1)
                        .mfrr(),
                Order.Kind.STOP,
                "B10 50 to 0: no stop while it holds a reserve");
    }

    @Test
    void b10BeforeARunningNeighbour() {
        UnitBuilder unit = thermal().minimumTimeOn(minutes(30));
        assertThat(words(offer(unit, 0, 0, 0, 50, 50, 50, 0))).contains("stop 50 at 80");
        assertRefused(
                offer(unit, 0, 0, 50, 50, 0),
                Order.Kind.STOP,
                "B10 50 to 0: no stop that leaves it running for under 30 min");
    }

    @Test
    void b10AfterARunningNeighbour() {
        UnitBuilder unit = thermal().minimumTimeOn(minutes(30));
        assertThat(words(offer(unit, 0, 50, 50, 50, 0, 0, 0))).contains("stop 50 at 80");
        assertRefused(
                offer(unit, 0, 50, 50, 0, 0),
                Order.Kind.STOP,
                "B10 50 to 0: no stop that leaves it running for under 30 min");
    }

    @Test
    void b10BetweenRunningNeighbours() {
        assertThat(words(offer(thermal().startupTime(minutes(15)).minimumTimeOff(minutes(15)), 50)))
                .contains("stop 50 at 40");
        assertRefused(
                offer(thermal().startupTime(minutes(16)), 50),
                Order.Kind.STOP,
                "B10 50 to 0: no stop and restart with a start-up time of 16 min");
        assertRefused(
                offer(thermal().minimumTimeOff(minutes(16)), 50),
                Order.Kind.STOP,
                "B10 50 to 0: no stop for less than its minimum time off of 16 min");
    }

    @Test
    void b11ShortBlockOnlyExtendsANeighboursLevel() {
        UnitBuilder unit = thermal().minimumTimeStable(minutes(30));
        assertThat(words(offer(unit, 50, 50, 20, 20, 20))).containsExactly("up 30 at 80", "stop 20 at -20");
        assertThat(words(offer(unit, 50))).containsExactly("stop 50 at 40");
        assertThat(words(offer(unit, 40, 40, 0, 60, 60))).containsExactly("start 40 at 30");
        assertThat(words(offer(unit, 0, 0, 0, 60, 60))).containsExactly("start 60 at 80");
        assertThat(offer(unit, 0).orders()).isEmpty();
        assertThat(offer(unit, 40, 50, 20, 20, 20).orders()).isEmpty();
        assertThat(words(order(new Plant(unit).around(50).rr(), "u1-2.1"))).isEqualTo("up [0, 50] at 80");
    }

    @Test
    void pricesAreCappedAndSmallOffersDropped() {
        var settings = Settings.of("rules=atlas", "areas.north=", "mfrr.price_cap=100", "min_quantity=5");
        Offer offer = new Plant(thermal().maxPower(24), settings).around(0).mfrr();
        assertThat(words(offer)).containsExactly("start 20 at 100");
        assertThat(reasons(offer)).containsExactly("B14 4 to 0: under the minimum quantity of 5 MW");
    }

    @Test
    void idsHoldNoBarAndDifferWhateverTheNames() {
        List<String> ids = Stream.of("a|b", "a%7Cb", "a", "a:r", "a.u0")
                .map(name -> Unit.builder(name, UnitType.THERMAL, "north")
                        .minPower(20)
                        .maxPower(100))
                .flatMap(unit -> new Plant(unit).around(50).rr().orders().stream())
                .map(Order::id)
                .toList();
        assertThat(ids).hasSize(300).doesNotHaveDuplicates().noneMatch(id -> id.contains("|"));
    }
}
