package org.ballast.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.ballast.engine.Case.at;
import static org.ballast.engine.Case.battery;
import static org.ballast.engine.Case.imbalances;
import static org.ballast.engine.Case.paid;
import static org.ballast.engine.Case.positions;
import static org.ballast.engine.Case.thermal;
import static org.ballast.model.series.Series.FORECAST;
import static org.ballast.model.series.Series.MAX_POWER;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.Cut;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.input.Input;
import org.ballast.model.order.Coupling;
import org.ballast.model.order.Direction;
import org.ballast.model.order.Link;
import org.ballast.model.order.Order;
import org.ballast.model.order.OutsideOrders;
import org.ballast.model.position.UnitPositions;
import org.ballast.model.series.Series;
import org.ballast.model.settlement.Payment;
import org.ballast.model.settlement.UnitSettlement;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** X1, X2. The quarter hour from 10:15 has its TSO gate at 10:05, its results at 10:07:30 and its run of the mechanism at 10:10. */
class DirectActivationTest {
    private static Case coal(String... settings) {
        return new Case(Stream.concat(Stream.of("mfrr.direct.threshold=50"), Stream.of(settings))
                        .toArray(String[]::new))
                .unit(thermal("coal", 100, 300, 40), 300)
                .unit(Unit.builder("town", UnitType.LOAD, "north"), -300);
    }

    private static Case tripAt(String time, String... settings) {
        return coal(settings).at(time, "coal", MAX_POWER, time, "+00:00", 0);
    }

    private static List<Activation> direct(RunResults results) {
        return results.activations().stream().filter(Activation::direct).toList();
    }

    private static Order bid(String id, String unit, String from, double most, double price, boolean direct) {
        return new Order(
                id,
                Order.Party.BSP,
                unit,
                "north",
                Direction.UP,
                Order.Kind.PLAIN,
                "",
                0,
                at(from),
                at(from).plusSeconds(900),
                0,
                most,
                price,
                Order.Status.OFFERED,
                true,
                direct);
    }

    private static OutsideOrders bids(List<Coupling> couplings, List<Link> links, Order... orders) {
        return new OutsideOrders(BalancingProcess.MFRR, Input.OUTSET, List.of(orders), couplings, links);
    }

    @Test
    void aTripTwoMinutesAfterTheLastDecisionIsReplacedAtOnce() {
        RunResults results =
                tripAt("10:12").unit(thermal("engine", 0, 400, 200), 0).run();
        assertThat(direct(results))
                .extracting(Activation::id, Activation::start, Activation::end, Activation::mw, Activation::price)
                .containsExactly(
                        tuple(
                                "mfrr-direct-20300107T101930Z.20300107T101930Z.engine",
                                at("10:19:30"),
                                at("10:30"),
                                300.0,
                                200.0),
                        tuple(
                                "mfrr-direct-20300107T101930Z.20300107T1030Z.engine",
                                at("10:30"),
                                at("10:45"),
                                300.0,
                                200.0));
        assertThat(direct(results).get(0).reason())
                .isEqualTo("ordered at 2030-01-07T10:12:00Z for a shortage of 300 MW in north");
        // 4.5 of the quarter hour's 15 minutes stay uncovered, and the next auction buys nothing twice.
        assertThat(imbalances(results, "north")).containsExactly(60.0, 90.0, 0.0, 0.0);
        assertThat(positions(results, "engine")).containsExactly(0.0, 300.0, 300.0, 300.0);
        assertThat(results.settlements())
                .extracting(UnitSettlement::instructedMwh, UnitSettlement::deliveredMwh, UnitSettlement::payment)
                .containsExactly(tuple(52.5, 52.5, 10_500.0), tuple(75.0, 75.0, 15_000.0), tuple(75.0, 75.0, 15_000.0));
        assertThat(results.summary().cost()).isEqualTo(40_500);
    }

    @ParameterizedTest
    @ValueSource(strings = {"mfrr.direct.threshold=", "mfrr.direct.threshold=301"})
    void itIsOffWithoutAThresholdOrBelowIt(String setting) {
        RunResults results =
                tripAt("10:12", setting).unit(thermal("engine", 0, 400, 200), 0).run();
        assertThat(direct(results)).isEmpty();
        assertThat(imbalances(results, "north")).containsExactly(60.0, 300.0, 0.0, 0.0);
    }

    /** Its mean over the quarter hour is 260 MW. Coal gives 2 minutes and the engine 5.5. */
    @Test
    void aTripWithinTheQuarterHourCountsWithAllItsPower() {
        RunResults results =
                tripAt("10:17").unit(thermal("engine", 0, 400, 200), 0).run();
        assertThat(direct(results))
                .extracting(Activation::start, Activation::mw)
                .containsExactly(tuple(at("10:24:30"), 300.0), tuple(at("10:30"), 300.0));
        assertThat(imbalances(results, "north")).containsExactly(0.0, 150.0, 0.0, 0.0);
    }

    @Test
    void whatIsDeliveredInFullEqualsWhatWasInstructedToTheLastDigit() {
        for (int second = 10; second < 30; second++) {
            RunResults results = coal("processes=[mfrr]")
                    .unit(thermal("engine", 0, 400, 200), 0)
                    .at("10:12:" + second, "town", FORECAST, "10:15", "10:30", -351.007)
                    .run();
            assertThat(results.settlements())
                    .isNotEmpty()
                    .allMatch(row -> row.deliveredMwh() == row.instructedMwh() && row.shortfallMwh() == 0);
        }
    }

    @Test
    void theWindowClosesAtTheNextTsoGate() {
        assertThat(direct(tripAt("10:19:59")
                        .unit(thermal("engine", 0, 400, 200), 0)
                        .run()))
                .hasSize(2);
        assertThat(direct(
                        tripAt("10:20").unit(thermal("engine", 0, 400, 200), 0).run()))
                .isEmpty();
    }

    @Test
    void aNeedBetweenTheGateAndItsResultsWaitsForThem() {
        RunResults results =
                tripAt("10:06").unit(thermal("engine", 0, 400, 200), 0).run();
        assertThat(direct(results)).extracting(Activation::start).containsExactly(at("10:15"), at("10:30"));
        assertThat(imbalances(results, "north")).containsExactly(180.0, 0.0, 0.0, 0.0);
    }

    /** Ordered at 10:08, it misses half a minute of the quarter hour. */
    @Test
    void theMechanismSeesTheEnergyThatIsStillMissing() {
        RunResults results =
                tripAt("10:08").unit(thermal("engine", 0, 400, 200), 0).run();
        assertThat(positions(results, "engine").get(1)).isEqualTo(310);
        assertThat(imbalances(results, "north")).containsExactly(140.0, 0.0, 0.0, 0.0);
    }

    @Test
    void onlyWhatCanBeHeldInTimeAndThroughBothQuarterHoursIsTaken() {
        RunResults results = tripAt("10:12")
                .unit(thermal("leaving", 0, 400, 50), 0)
                .known("leaving", MAX_POWER, "10:30", "+00:00", 30)
                .unit(thermal("slow", 0, 400, 60).ramp(4), 0)
                .unit(thermal("late", 0, 400, 45).notice(Duration.ofMinutes(8)), 0)
                .unit(thermal("turbine", 40, 100, 70).startupTime(Duration.ofSeconds(450)), 0)
                .unit(thermal("engine", 0, 400, 200), 0)
                .run();
        assertThat(direct(results))
                .filteredOn(each -> each.start().equals(at("10:19:30")))
                .extracting(Activation::unit, Activation::mw)
                .containsExactly(
                        tuple("engine", 110.0), tuple("leaving", 30.0), tuple("slow", 60.0), tuple("turbine", 100.0));
        assertThat(direct(results)).extracting(Activation::price).containsOnly(200.0);
        assertThat(results.cuts()).isEmpty();
    }

    /** 34 MWh last 25.5 minutes at 80 MW. */
    @Test
    void aStoreGivesAndLosesOnlyTheEnergyOfItsDelivery() {
        RunResults results = tripAt("10:12")
                .unit(battery(), 0)
                .known("battery", Series.STORED_ENERGY, "08:45", "09:00", 34)
                .unit(thermal("engine", 0, 400, 200), 0)
                .run();
        assertThat(positions(results, "battery")).containsExactly(0.0, 80.0, 80.0, 0.0);
        assertThat(results.positions().get("battery"))
                .extracting(UnitPositions.Step::storedMwh)
                .containsExactly(34.0, 20.0, 0.0, 0.0);
        assertThat(results.cuts()).isEmpty();
    }

    /** It owes 10 MWh to the auction and 10.5 to the direct activation, and turns out to hold 6. */
    @Test
    void aStoreThatIsEmptierThanThoughtIsCutByTheEnergyOfEachActivation() {
        RunResults results = coal("processes=[mfrr]")
                .unit(battery(), 0)
                .known("battery", Series.STORED_ENERGY, "08:45", "09:00", 100)
                .at("10:01", "town", FORECAST, "10:15", "10:30", -340)
                .at("10:12", "town", FORECAST, "10:15", "10:30", -400)
                .at("10:13", "battery", Series.STORED_ENERGY, "09:45", "10:00", 6)
                .run();
        assertThat(results.cuts())
                .filteredOn(cut -> cut.start().equals(at("10:15")))
                .extracting(Cut::fromMw, Cut::toMw)
                .containsExactly(tuple(60.0, 0.0), tuple(40.0, 24.0));
    }

    @Test
    void ordersAreThoseOfTheAuctionLessWhatItTook() {
        RunResults results = tripAt("10:12")
                .unit(thermal("gas", 0, 150, 80), 0)
                .unit(thermal("engine", 0, 400, 200), 0)
                .at("10:01", "town", FORECAST, "10:15", "10:30", -400)
                .at("10:02", "gas", MAX_POWER, "10:00", "+00:00", 500)
                .at("10:11", "engine", Series.VARIABLE_COST, "10:00", "+00:00", 900)
                .unit(thermal("newcomer", 0, 400, 5).issuedAt(at("10:11")), 0)
                .run();
        assertThat(direct(results))
                .filteredOn(each -> each.start().equals(at("10:19:30")))
                .extracting(Activation::unit, Activation::mw, Activation::price)
                .containsExactly(tuple("engine", 250.0, 200.0), tuple("gas", 50.0, 200.0));
    }

    /** The area bids for 100 MW more than it needs, which is no surplus that has appeared. */
    @Test
    void whatTheAuctionLeftOnPurposeIsNotTraded() {
        RunResults results = coal(
                        "processes=[mfrr]",
                        "areas.north.strategy=risk_averse",
                        "areas.north.alternative=bm",
                        "areas.north.error_quantiles=[100,100,100,100,100,100,100,100,100,100,100]")
                .unit(thermal("engine", 0, 400, 20), 0)
                .at("10:12", "town", FORECAST, "10:15", "10:30", -301)
                .run();
        assertThat(imbalances(results, "north").get(1)).isEqualTo(-99);
        assertThat(direct(results)).isEmpty();
    }

    @Test
    void aSurplusIsTakenDownward() {
        RunResults results =
                coal().at("10:12", "town", FORECAST, "10:15", "11:00", -200).run();
        assertThat(direct(results))
                .extracting(Activation::mw, Activation::price)
                .containsOnly(tuple(-100.0, 40.0));
        assertThat(imbalances(results, "north")).containsExactly(0.0, -30.0, 0.0, 0.0);
    }

    private static Case besideSouth() {
        return tripAt("10:12", "processes=[mfrr]", "areas.south=", "borders.link.from=south", "borders.link.to=north")
                .known("link", Series.MAX_FLOW, "10:00", "11:00", 200)
                .unit(
                        Unit.builder("hydro", UnitType.THERMAL, "south")
                                .maxPower(500)
                                .variableCost(60),
                        0);
    }

    @Test
    void aNeighbourHelpsAsFarAsTheBorderCarriesThePower() {
        RunResults results = besideSouth().run();
        assertThat(direct(results)).extracting(Activation::mw).containsOnly(200.0);
        assertThat(imbalances(results, "north")).containsExactly(60.0, 160.0, 100.0, 100.0);
        assertThat(imbalances(results, "south")).containsOnly(0.0);
    }

    @ParameterizedTest
    @CsvSource({"250,100", "150,60"})
    void zonesShareAPriceUnlessTheirBorderIsFull(double capacity, double price) {
        RunResults results = besideSouth()
                .known("link", Series.MAX_FLOW, "10:00", "11:00", capacity)
                .known("hydro", MAX_POWER, "10:00", "11:00", 200)
                .unit(thermal("gas", 0, 400, 100), 0)
                .run();
        assertThat(direct(results))
                .filteredOn(each -> each.unit().equals("hydro"))
                .extracting(Activation::price)
                .containsExactly(price, price);
    }

    @Test
    void aBorderThatIsLostTakesBackOnlyTheEnergyThatItWasToCarry() {
        RunResults results = besideSouth()
                .at("10:21", "link", Series.MAX_FLOW, "10:15", "10:30", 0)
                .run();
        assertThat(imbalances(results, "north").get(1)).isEqualTo(300);
        assertThat(imbalances(results, "south").get(1)).isEqualTo(-140);
    }

    /** Gas is ordered directly at 80. The next auction needs the engine as well, and clears at 200. */
    @ParameterizedTest
    @CsvSource({"dearer,200", "direct,80"})
    void eachQuarterHourPaysTheDearerOfItsScheduledPriceAndTheDearestDirectOrder(String method, double second) {
        RunResults results = tripAt("10:12", "mfrr.direct.price=" + method, "processes=[mfrr]")
                .unit(thermal("gas", 0, 300, 80), 0)
                .unit(thermal("engine", 0, 400, 200), 0)
                .at("10:13", "town", FORECAST, "10:30", "10:45", -350)
                .run();
        assertThat(results.settlements())
                .filteredOn(row -> row.unit().equals("gas"))
                .flatMap(UnitSettlement::payments)
                .extracting(Payment::price)
                .startsWith(80.0, second);
    }

    @Test
    void aLaterAndDearerOrderRaisesTheQuarterHoursPrice() {
        RunResults results = coal("processes=[mfrr]")
                .unit(thermal("gas", 0, 100, 80), 0)
                .unit(thermal("engine", 0, 400, 200), 0)
                .at("10:12", "town", FORECAST, "10:15", "10:45", -400)
                .at("10:14", "town", FORECAST, "10:15", "10:45", -460)
                .run();
        assertThat(direct(results))
                .extracting(Activation::unit, Activation::mw)
                .containsExactly(
                        tuple("gas", 100.0), tuple("gas", 100.0), tuple("engine", 60.0), tuple("engine", 60.0));
        assertThat(paid(results, "gas")).isEqualTo(42.5 * 200);
    }

    @Test
    void outsideBidsTakePartIfTheyAllowItAndBlockTheirLinkedBid() {
        RunResults results = tripAt("10:12", "processes=[mfrr]")
                .unit(thermal("engine", 0, 400, 200), 0)
                .unit(thermal("gas", 0, 70, 80), 0)
                .add(bids(
                        List.of(),
                        List.of(new Link("next", "both", true, false, Link.Counts.DIRECT)),
                        bid("scheduled-only", "a", "10:15", 100, 45, false),
                        bid("both", "b", "10:15", 100, 50, true),
                        bid("known", "gas", "10:15", 100, 60, true),
                        bid("next", "b", "10:30", 100, 50, true)))
                .at("10:13", "town", FORECAST, "10:30", "10:45", -340)
                .run();
        assertThat(results.activations())
                .filteredOn(each -> each.start().equals(at("10:30")))
                .extracting(Activation::unit, Activation::outsideOrder, Activation::mw)
                .containsExactly(
                        tuple("b", "both", 100.0),
                        tuple("engine", "", 130.0),
                        tuple("gas", "known", 70.0),
                        tuple("engine", "", 40.0));
        assertThat(imbalances(results, "north")).containsExactly(60.0, 90.0, 0.0, 0.0);
        assertThat(paid(results, "b")).isEqualTo(42.5 * 200);
    }

    @Test
    void aBidThatExcludesOneAlreadyTakenStaysOut() {
        RunResults results = tripAt("10:12", "processes=[mfrr]")
                .unit(thermal("engine", 0, 400, 200), 0)
                .at("10:01", "town", FORECAST, "10:15", "10:30", -340)
                .add(bids(
                        List.of(new Coupling("either", Coupling.Type.EXCLUSION, List.of("first", "second"))),
                        List.of(),
                        bid("first", "a", "10:15", 100, 45, true),
                        bid("second", "b", "10:15", 100, 50, true)))
                .run();
        assertThat(direct(results))
                .filteredOn(each -> each.start().equals(at("10:19:30")))
                .extracting(Activation::unit, Activation::mw)
                .containsExactly(tuple("a", 60.0), tuple("engine", 240.0));
    }

    @Test
    void withStepsOfFiveMinutesDeliveryBeginsInALaterStep() {
        RunResults results = tripAt("10:15", "step=PT5M")
                .unit(thermal("engine", 0, 400, 200), 0)
                .run();
        assertThat(direct(results))
                .extracting(Activation::start)
                .containsExactly(at("10:22:30"), at("10:25"), at("10:30"), at("10:35"), at("10:40"));
        assertThat(imbalances(results, "north"))
                .containsExactly(0.0, 0.0, 0.0, 300.0, 150.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0);
    }
}
