package org.ballast.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.ballast.engine.Case.at;
import static org.ballast.engine.Case.imbalances;
import static org.ballast.engine.Case.paid;
import static org.ballast.engine.Case.thermal;
import static org.ballast.model.series.Series.BALANCE;
import static org.ballast.model.series.Series.DAY_AHEAD_PRICE;
import static org.ballast.model.series.Series.FORECAST;
import static org.ballast.model.series.Series.MAX_FLOW;
import static org.ballast.model.series.Series.MAX_POWER;
import static org.ballast.model.series.Series.METERED;

import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.ballast.model.decision.Rejection;
import org.ballast.model.series.Series;
import org.ballast.model.settlement.AreaBalance;
import org.ballast.model.settlement.Payment;
import org.ballast.model.settlement.PortfolioImbalance;
import org.ballast.model.settlement.UnitSettlement;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** V1-V5. */
class SettlementTest {
    /** RR buys 100 MW of gas at 80 for the hour. */
    private static Case gasSold(String... settings) {
        return new Case(settings).shortBy(100).unit(thermal("gas", 0, 150, 80).portfolio("alder"), 0);
    }

    private static PortfolioImbalance first(RunResults results, String portfolio) {
        return results.imbalances().stream()
                .filter(row -> row.portfolio().equals(portfolio))
                .findFirst()
                .orElseThrow();
    }

    @Test
    void aTripAfterTheLastDecisionShowsAsAFinalImbalance() {
        RunResults results = new Case()
                .unit(thermal("coal", 100, 300, 40), 300)
                .unit(thermal("engine", 0, 400, 200), 0)
                .unit(Unit.builder("town", UnitType.LOAD, "north"), -300)
                .at("10:05", "coal", MAX_POWER, "10:05", "+00:00", 0)
                .run();
        assertThat(imbalances(results, "north")).containsExactly(200.0, 0.0, 0.0, 0.0);
    }

    @Test
    void ignoringAnInstructionEarnsNothingAndIsCharged() {
        RunResults results = gasSold("settlement.non_delivery_price=30")
                .at("12:00", "gas", METERED, "10:00", "10:15", 40)
                .run();
        UnitSettlement gas = results.settlements().get(0);
        assertThat(List.of(gas.instructedMwh(), gas.deliveredMwh(), gas.shortfallMwh(), gas.payment()))
                .containsExactly(25.0, 10.0, 15.0, 800.0);
        assertThat(first(results, "alder")).isEqualTo(new PortfolioImbalance("alder", at("10:00"), 2, 0, 0, 450));
        assertThat(imbalances(results, "north")).containsExactly(60.0, 0.0, 0.0, 0.0);
        assertThat(results.settlements()).extracting(UnitSettlement::version).containsExactly(2, 1, 1, 1);
    }

    @Test
    void moreThanWasInstructedIsImbalance() {
        RunResults results =
                gasSold().at("10:20", "gas", METERED, "10:00", "10:15", 120).run();
        assertThat(paid(results, "gas")).isEqualTo(8000);
        assertThat(first(results, "alder")).isEqualTo(new PortfolioImbalance("alder", at("10:00"), 2, 5, -400, 0));
        assertThat(first(results, "")).isEqualTo(new PortfolioImbalance("", at("10:00"), 1, -25, 2000, 0));
    }

    @Test
    void aShortfallIsTakenFromTheDearestActivation() {
        RunResults results = gasSold()
                .at("09:30", "gas", Series.VARIABLE_COST, "10:00", "11:00", 60)
                .at("09:30", "town", FORECAST, "10:00", "10:15", -140)
                .known("gas", METERED, "10:00", "10:15", 100)
                .run();
        assertThat(results.settlements().get(0).payments())
                .extracting(Payment::price, Payment::deliveredMwh)
                .containsExactly(tuple(80.0, 15.0), tuple(60.0, 10.0));
    }

    @Test
    void aReadingOfPartOfAStepLeavesTheRestAtThePosition() {
        assertThat(gasSold()
                        .at("10:10", "gas", METERED, "10:00", "10:05", 40)
                        .run()
                        .settlements()
                        .get(0)
                        .actualMw())
                .isEqualTo(80);
    }

    @Test
    void aLateDeclarationRestatesAndNewStandingDataDoesNot() {
        RunResults results = gasSold()
                .add(thermal("gas", 0, 10, 80)
                        .portfolio("birch")
                        .issuedAt(at("11:30"))
                        .build())
                .at("+++09:00", "gas", MAX_POWER, "10:45", "11:00", 60)
                .at("+++09:00", "north", BALANCE, "10:00", "10:15", 7)
                .run();
        assertThat(results.settlements())
                .extracting(UnitSettlement::portfolio, UnitSettlement::payment)
                .containsExactly(
                        tuple("alder", 2000.0), tuple("alder", 2000.0), tuple("alder", 2000.0), tuple("alder", 1200.0));
        assertThat(imbalances(results, "north")).containsExactly(7.0, 0.0, 0.0, 40.0);
    }

    @Test
    void readingsOfUnknownUnitsOrOutsideTheWindowAreRejectedAndTheRestCounts() {
        RunResults results = gasSold("settlement.window=PT1H")
                .at("11:20", "gas", METERED, "10:00", "10:30", 0)
                .at("11:20", "gaz", METERED, "10:30", "10:45", 0)
                .at("++++++++++00:00", "gas", METERED, "10:45", "11:00", 0)
                .run();
        assertThat(results.rejections())
                .extracting(Rejection::reason)
                .containsExactly(
                        "start: the readings from 2030-01-07T10:00:00Z to 2030-01-07T10:15:00Z are outside settlement.window (PT1H), so those steps stay as settled",
                        "subject: a meter reading for unknown unit 'gaz'; did you mean 'gas'?",
                        "start: the readings from 2030-01-07T10:45:00Z to 2030-01-07T11:00:00Z are outside settlement.window (PT1H), so those steps stay as settled");
        assertThat(results.settlements())
                .extracting(UnitSettlement::deliveredMwh)
                .containsExactly(25.0, 0.0, 25.0, 25.0);
    }

    @Test
    void aStartIsPaidOnlyIfItHappens() {
        Supplier<Case> started = () -> new Case("processes=[bm]", "bm.lead=PT20M", "bm.frame=PT1H")
                .shortBy(50)
                .unit(thermal("gas", 50, 100, 80).startupCost(700), 0);
        assertThat(paid(started.get().run(), "gas")).isEqualTo(50 * 80 + 700);
        assertThat(paid(
                        started.get()
                                .at("09:50", "gas", MAX_POWER, "10:00", "+00:00", 0)
                                .run(),
                        "gas"))
                .isZero();
        assertThat(paid(
                        started.get()
                                .at("09:50", "gas", MAX_POWER, "10:00", "10:30", 0)
                                .run(),
                        "gas"))
                .isEqualTo(50 * 80 / 2 + 700);
    }

    @ParameterizedTest
    @CsvSource({"marginal,200", "average,104"})
    void thePriceComesFromTheActivationsInTheDirectionOfTheNeed(String method, double price) {
        RunResults results = new Case("processes=[bm]", "areas.north.imbalance_price=" + method)
                .shortBy(100)
                .unit(thermal("gas", 0, 80, 80), 0)
                .unit(thermal("engine", 0, 300, 200), 0)
                .run();
        assertThat(results.balances()).extracting(AreaBalance::price).containsOnly(price);
    }

    @Test
    void importsSetThePriceOfAnAreaThatActivatesNothing() {
        RunResults results = new Case(
                        "areas.north.cap_need=false",
                        "areas.south=",
                        "borders.link.from=south",
                        "borders.link.to=north")
                .shortBy(100)
                .unit(
                        Unit.builder("gas", UnitType.THERMAL, "south")
                                .maxPower(800)
                                .variableCost(60),
                        0)
                .known("link", MAX_FLOW, "-00:00", "+00:00", 300)
                .run();
        assertThat(results.balances())
                .filteredOn(row -> row.area().equals("north"))
                .extracting(AreaBalance::price)
                .containsOnly(60.0);
    }

    @Test
    void withNoActivationThePriceIsTheMidpointOfTheBestOffersElseTheDayAheadPriceElseNone() {
        Function<String, Case> calm = process -> new Case("processes=[" + process + "]")
                .unit(thermal("coal", 0, 50, 30), 50)
                .unit(thermal("gas", 0, 50, 90), 0)
                .known("north", BALANCE, "-00:00", "+00:00", 50);
        assertThat(calm.apply("rr").run().balances())
                .extracting(AreaBalance::price)
                .containsOnly(60.0);
        assertThat(calm.apply("bm")
                        .known("north", DAY_AHEAD_PRICE, "10:00", "10:30", 45)
                        .run()
                        .balances())
                .extracting(AreaBalance::price)
                .containsExactly(45.0, 45.0, Double.NaN, Double.NaN);
    }
}
