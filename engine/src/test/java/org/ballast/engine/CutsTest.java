package org.ballast.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.ballast.engine.Case.at;
import static org.ballast.engine.Case.battery;
import static org.ballast.engine.Case.imbalances;
import static org.ballast.engine.Case.paid;
import static org.ballast.engine.Case.positions;
import static org.ballast.engine.Case.thermal;
import static org.ballast.model.series.Series.BALANCE;
import static org.ballast.model.series.Series.FCR_UP;
import static org.ballast.model.series.Series.FORECAST;
import static org.ballast.model.series.Series.MAX_FLOW;
import static org.ballast.model.series.Series.MAX_POWER;
import static org.ballast.model.series.Series.MIN_FLOW;
import static org.ballast.model.series.Series.PLAN;
import static org.ballast.model.series.Series.STORED_ENERGY;

import java.time.Duration;
import java.util.List;
import org.assertj.core.groups.Tuple;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.Cut;
import org.ballast.model.name.Labels;
import org.ballast.model.position.UnitPositions;
import org.ballast.model.series.Series;
import org.ballast.model.settlement.AreaBalance;
import org.ballast.model.settlement.UnitSettlement;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** R1-R3 and R5. RR decides the hour at 09:20, and the shocks come after that. */
class CutsTest {
    private static Case withEngine(double need, String... settings) {
        return new Case(settings).shortBy(need).unit(thermal("engine", 0, 300, 200), 0);
    }

    private static List<Tuple> cuts(RunResults results, String subject) {
        return results.cuts().stream()
                .filter(cut -> cut.subject().equals(subject))
                .map(cut -> tuple(cut.rule(), cut.start().toString().substring(11, 16), cut.fromMw(), cut.toMw()))
                .toList();
    }

    @Test
    void aTrippedUnitIsCutAndOnlyItsReplacementIsPaid() {
        RunResults results = withEngine(100)
                .unit(thermal("gas", 0, 100, 80), 0)
                .at("09:30", "gas", MAX_POWER, "09:30", "+00:00", 0)
                .run();
        assertThat(results.cuts())
                .hasSize(4)
                .first()
                .isEqualTo(new Cut(
                        at("09:35"),
                        "gas",
                        at("10:00"),
                        "rr-20300107T1000Z.20300107T1000Z.gas",
                        100,
                        0,
                        "R1",
                        "D1: its max_power is now 0 MW",
                        0,
                        "mfrr-20300107T1000Z-bsp"));
        assertThat(paid(results, "gas")).isZero();
        assertThat(paid(results, "engine")).isEqualTo(20_000);
        assertThat(imbalances(results, "north")).containsOnly(0.0);
        assertThat(results.activations())
                .filteredOn(made -> made.unit().equals("gas"))
                .extracting(Activation::mw)
                .containsExactly(100.0, 100.0, 100.0, 100.0);
    }

    @Test
    void aCutStaysWhenTheOutageIsCalledOff() {
        RunResults results = withEngine(100, "processes=[rr,bm]", "bm.lead=PT20M", "bm.offset=0", "bm.frame=PT1H")
                .unit(thermal("gas", 0, 100, 80), 0)
                .at("09:30", "gas", MAX_POWER, "09:30", "+00:00", 30)
                .at("09:55", "gas", MAX_POWER, "09:30", "+00:00", 100)
                .run();
        assertThat(positions(results, "gas")).containsOnly(30.0);
        assertThat(positions(results, "engine")).containsOnly(70.0);
    }

    @Test
    void theLatestActivationIsCutFirst() {
        RunResults results = withEngine(60)
                .unit(thermal("gas", 0, 100, 80), 0)
                .at("09:40", "town", FORECAST, "10:00", "10:15", -100)
                .at("09:52", "gas", MAX_POWER, "10:00", "10:15", 50)
                .run();
        assertThat(results.cuts())
                .extracting(cut -> cut.activation().substring(0, 2), Cut::fromMw, Cut::toMw)
                .containsExactly(tuple("mf", 40.0, 0.0), tuple("rr", 60.0, 50.0));
    }

    @Test
    void aDeratingAlsoCutsTheStepsFromWhichTheUnitCouldNotRampDownToIt() {
        // A step's ramp is 30 MW. The plan is 100, and the unit is sold up to 130; then it is held to 60 at 10:30.
        RunResults results = withEngine(30)
                .unit(thermal("coal", 20, 200, 40).ramp(2), 100)
                .known("north", BALANCE, "-00:00", "+00:00", 100)
                .at("09:30", "coal", MAX_POWER, "10:30", "10:45", 60)
                .run();
        assertThat(cuts(results, "coal"))
                .containsExactly(
                        tuple("R1", "10:15", 30.0, 0.0),
                        tuple("R1", "10:30", 30.0, 0.0),
                        tuple("R1", "10:45", 30.0, 0.0));
        assertThat(results.cuts().get(0).detail()).startsWith("D2: its power can fall by only 30 MW");
        assertThat(imbalances(results, "north")).containsOnly(0.0);
    }

    @Test
    void aStartThatCanNoLongerRunItsMinimumTimeIsCalledOffWhole() {
        RunResults results = withEngine(50)
                .unit(thermal("gas", 50, 100, 80).minimumTimeOn(Duration.ofHours(1)), 0)
                .at("09:30", "gas", MAX_POWER, "10:45", "+00:00", 0)
                .run();
        assertThat(positions(results, "gas")).containsOnly(0.0);
        assertThat(results.cuts()).hasSize(4).noneMatch(Cut::forced);
    }

    @Test
    void aStartedUnitThatTripsKeepsWhatItGaveAndTheBreachIsReportedOnce() {
        RunResults results = withEngine(50)
                .unit(thermal("gas", 50, 100, 80).minimumTimeOn(Duration.ofHours(1)), 0)
                .at("10:14", "gas", MAX_POWER, "10:30", "+00:00", 0)
                .at("10:22", "gas", FCR_UP, "15:00", "16:00", 1)
                .run();
        assertThat(positions(results, "gas")).containsExactly(50.0, 50.0, 0.0, 0.0);
        assertThat(results.cuts())
                .filteredOn(Cut::forced)
                .extracting(Cut::rule, Cut::detail)
                .containsExactly(
                        tuple(
                                "D3",
                                "no cut can mend this: it must run for 60 min, and would for 30 min from 2030-01-07T10:00:00Z; its max_power falls to 0 MW at 2030-01-07T10:30:00Z"));
        assertThat(paid(results, "gas")).isEqualTo(50 * 80 / 2);
    }

    @Test
    void aReserveSoldLaterTakesItsRoomBack() {
        RunResults results = withEngine(100)
                .unit(thermal("gas", 0, 100, 80), 0)
                .at("09:30", "gas", FCR_UP, "10:00", "11:00", 25)
                .run();
        assertThat(positions(results, "gas")).containsOnly(75.0);
        assertThat(positions(results, "engine")).containsOnly(25.0);
    }

    @Test
    void aNewPlanThatStartsTheUnitAnywayLapsesItsStart() {
        RunResults results = withEngine(50)
                .unit(thermal("gas", 50, 100, 80), 0)
                .at("09:30", "gas", PLAN, "10:00", "11:00", 50)
                .run();
        assertThat(results.cuts())
                .hasSize(4)
                .allMatch(cut -> cut.toMw() == 0 && cut.detail().startsWith("S4"));
        assertThat(paid(results, "gas")).isZero();
    }

    @Test
    void windThatDropsIsNotPaidForBeingCurtailed() {
        RunResults results = new Case()
                .unit(Unit.builder("farm", UnitType.WIND, "north").maxPower(200).variableCost(-50), 0)
                .at("08:00", "farm", FORECAST, "10:00", "11:00", 100)
                .at("09:30", "farm", FORECAST, "10:00", "11:00", 0)
                .run();
        assertThat(results.settlements())
                .extracting(UnitSettlement::instructedMwh, UnitSettlement::deliveredMwh, UnitSettlement::payment)
                .hasSize(4)
                .containsOnly(tuple(-25.0, 0.0, 0.0));
    }

    @Test
    void aBatteryFoundNearlyEmptyGivesWhatItHasAndNoMore() {
        RunResults results = withEngine(100)
                .unit(battery(), 0)
                .known("battery", STORED_ENERGY, "-00:00", "09:00", 100)
                .at("09:30", "battery", STORED_ENERGY, "09:00", "09:30", 30)
                .run();
        assertThat(cuts(results, "battery"))
                .containsExactly(
                        tuple("R2", "10:15", 100.0, 20.0),
                        tuple("R2", "10:30", 100.0, 0.0),
                        tuple("R2", "10:45", 100.0, 0.0));
        assertThat(results.positions().get("battery"))
                .extracting(UnitPositions.Step::storedMwh)
                .containsExactly(5.0, 0.0, 0.0, 0.0);
        assertThat(positions(results, "engine")).containsExactly(0.0, 80.0, 100.0, 100.0);
    }

    @Test
    void aBatteryFoundFullTakesNoMore() {
        RunResults results = new Case()
                .shortBy(-80)
                .unit(battery().chargeEfficiency(0.5), 0)
                .unit(thermal("coal", 0, 100, 10), 100)
                .known("north", BALANCE, "-00:00", "+00:00", 100)
                .known("battery", STORED_ENERGY, "-00:00", "09:00", 0)
                .known("coal", Series.UP_PRICE, "-00:00", "+00:00", 99)
                .at("09:30", "battery", STORED_ENERGY, "09:00", "09:30", 85)
                .run();
        assertThat(results.positions().get("battery"))
                .extracting(UnitPositions.Step::storedMwh)
                .containsExactly(95.0, 100.0, 100.0, 100.0);
        assertThat(imbalances(results, "north")).containsOnly(0.0);
    }

    @Test
    void anActivationGivesWayToTheStoresOwnPlanAndThenThePlanIsCut() {
        RunResults results = new Case("to=" + at("12:00"))
                .shortBy(40)
                .unit(thermal("engine", 0, 300, 200), 0)
                .unit(battery(), 0)
                .known("battery", PLAN, "11:00", "12:00", 60)
                .known("town", PLAN, "11:00", "12:00", -60)
                .known("battery", STORED_ENERGY, "-00:00", "09:00", 100)
                .at("09:30", "battery", STORED_ENERGY, "09:00", "09:30", 45)
                .run();
        assertThat(positions(results, "battery")).containsExactly(0.0, 0.0, 0.0, 0.0, 60.0, 60.0, 60.0, 0.0);
        assertThat(results.cuts())
                .filteredOn(cut -> cut.activation().isEmpty())
                .extracting(Cut::start, Cut::fromMw, Cut::toMw)
                .containsExactly(tuple(at("11:45"), 60.0, 0.0));
        assertThat(imbalances(results, "north")).containsOnly(0.0);
    }

    @Test
    void aCutPlanComesBackWhenTheStoreTurnsOutToHaveTheEnergy() {
        RunResults results = withEngine(60)
                .unit(battery(), 0)
                .known("battery", PLAN, "10:00", "11:00", 60)
                .known("battery", STORED_ENERGY, "-00:00", "08:00", 0)
                .at("09:10", "battery", STORED_ENERGY, "08:00", "09:00", 60)
                .run();
        assertThat(positions(results, "battery")).containsOnly(60.0);
        assertThat(results.activations()).isEmpty();
        assertThat(results.cuts()).extracting(Cut::toMw).containsExactly(0.0, 0.0, 0.0, 0.0, 60.0, 60.0, 60.0, 60.0);
    }

    @Test
    void aBatterySoldTodayIsNotCountedOnTomorrow() {
        RunResults results = new Case("to=" + at("+09:00"), "processes=[rr]", "step=PT1H")
                .shortBy(100)
                .unit(thermal("engine", 0, 300, 200), 0)
                .unit(battery(), 0)
                .known("battery", PLAN, "+07:00", "+08:00", 100)
                .known("town", PLAN, "+07:00", "+08:00", -100)
                .known("battery", STORED_ENERGY, "-00:00", "08:00", 100)
                .run();
        assertThat(results.positions().get("battery")).allMatch(step -> step.storedMwh() >= 0);
        assertThat(positions(results, "engine").stream().mapToDouble(mw -> mw).sum())
                .isEqualTo(100);
        assertThat(imbalances(results, "north")).containsOnly(0.0);
    }

    @ParameterizedTest
    @CsvSource({"south,north,max_flow,50", "north,south,min_flow,-50"})
    void aBorderThatShrinksCutsItsFlowAndBothSidesAreBalancedAgain(String from, String to, String series, double left) {
        RunResults results = withEngine(200, "areas.south=", "borders.link.from=" + from, "borders.link.to=" + to)
                .unit(
                        Unit.builder("gas", UnitType.THERMAL, "south")
                                .maxPower(800)
                                .variableCost(60),
                        0)
                .known("link", MAX_FLOW, "-00:00", "+00:00", 300)
                .known("link", MIN_FLOW, "-00:00", "+00:00", -300)
                .at("09:30", "link", Labels.find(Series.class, series).orElseThrow(), "09:30", "+00:00", left)
                .run();
        assertThat(results.cuts())
                .extracting(Cut::rule, Cut::fromMw, Cut::toMw, Cut::detail)
                .hasSize(4)
                .containsOnly(tuple("R3", 4 * left, left, "its capacity from south to north is now 50 MW"));
        assertThat(positions(results, "gas")).containsOnly(50.0);
        assertThat(positions(results, "engine")).containsOnly(150.0);
        assertThat(results.balances())
                .extracting(AreaBalance::imbalanceMw)
                .hasSize(8)
                .containsOnly(0.0);
    }

    @Test
    void aBorderLostAfterTheLastGateLeavesOneSideShortAndTheOtherLong() {
        RunResults results = withEngine(150, "areas.south=", "borders.link.from=south", "borders.link.to=north")
                .unit(
                        Unit.builder("gas", UnitType.THERMAL, "south")
                                .maxPower(800)
                                .variableCost(60),
                        0)
                .known("link", MAX_FLOW, "-00:00", "+00:00", 150)
                .at("10:55", "link", MAX_FLOW, "10:55", "+00:00", 0)
                .run();
        assertThat(imbalances(results, "north")).containsExactly(0.0, 0.0, 0.0, 50.0);
        assertThat(imbalances(results, "south")).containsExactly(0.0, 0.0, 0.0, -50.0);
    }

    @Test
    void energyThatACutForTheRampSparesIsGivenBack() {
        // The store alone would cut 30, 60, 60, 30 to 30, 60, 0, 0. The ramp then takes 30 from the second step, which
        // the third can use.
        RunResults results = withEngine(30, "rules=atlas", "processes=[bm]", "bm.lead=PT20M", "bm.frame=PT1H")
                .at("08:01", "town", FORECAST, "10:15", "10:45", -60)
                .unit(battery().ramp(2), 0)
                .known("battery", STORED_ENERGY, "-00:00", "09:00", 100)
                .at("09:50", "battery", STORED_ENERGY, "09:30", "09:45", 22.5)
                .run();
        assertThat(positions(results, "battery")).containsExactly(30.0, 30.0, 30.0, 0.0);
    }

    @Test
    void whatAStoreHasDeliveredIsNotCutForALaterStep() {
        RunResults results = withEngine(100, "processes=[rr]")
                .unit(battery(), 0)
                .known("battery", STORED_ENERGY, "-00:00", "09:00", 100)
                .at("10:13", "battery", Series.MIN_ENERGY, "10:45", "11:00", 90)
                .run();
        assertThat(positions(results, "battery")).containsExactly(100.0, 0.0, 0.0, 0.0);
        assertThat(forced(results)).containsExactly(tuple("D6", at("10:45")));
    }

    /** It has 25 MWh left and then loses 15 a step. The 10 that it is sold last it one step more. */
    @Test
    void aForcedBreachThatADecisionPutsOffIsReportedAgain() {
        RunResults results = new Case("processes=[mfrr]")
                .unit(Unit.builder("town", UnitType.LOAD, "north"), 0)
                .unit(battery(), 0)
                .known("battery", STORED_ENERGY, "-00:00", "09:00", 45)
                .at("08:00", "town", Series.FORECAST, "10:00", "10:15", -80)
                .at("10:13", "battery", Series.TRIP_ENERGY, "10:15", "11:00", 60)
                .at("10:14", "town", Series.FORECAST, "10:30", "10:45", 40)
                .run();
        assertThat(positions(results, "battery")).containsExactly(80.0, 0.0, -40.0, 0.0);
        assertThat(forced(results)).containsExactly(tuple("D6", at("10:30")), tuple("D6", at("10:45")));
    }

    @Test
    void aStartFromWhichANewPlanIsOutOfReachEndsAStepEarly() {
        RunResults results = withEngine(20, "rules=atlas", "processes=[rr]")
                .unit(thermal("gas", 20, 100, 80).ramp(2), 0)
                .at("09:30", "gas", PLAN, "11:00", "12:00", 100)
                .run();
        assertThat(positions(results, "gas")).containsExactly(20.0, 20.0, 20.0, 0.0);
        assertThat(forced(results)).isEmpty();
    }

    @Test
    void aBreachThatComesToLightAfterTheLastActivationIsReportedOnce() {
        RunResults results = withEngine(0, "rules=atlas", "processes=[bm]", "bm.lead=PT20M", "bm.frame=PT1H")
                .at("08:01", "town", FORECAST, "10:00", "10:15", -150)
                .unit(thermal("gas", 50, 50, 80).minimumTimeOff(Duration.ofHours(1)), 0)
                .unit(battery(), 0)
                .known("battery", STORED_ENERGY, "-00:00", "09:00", 25)
                .at("10:35", "gas", PLAN, "10:45", "12:00", 50)
                .at("10:35", "battery", Series.MIN_ENERGY, "10:15", "12:00", 10)
                .at("10:50", "battery", FCR_UP, "15:00", "16:00", 1)
                .run();
        assertThat(forced(results)).containsExactly(tuple("D6", at("10:30")), tuple("D3", at("10:15")));
    }

    private static List<Tuple> forced(RunResults results) {
        return results.cuts().stream()
                .filter(Cut::forced)
                .map(cut -> tuple(cut.rule(), cut.start()))
                .toList();
    }

    @Test
    void aCutPlanDoesNotComeBackUnderAnActivationThatItWouldUndo() {
        // The battery is too full to charge as planned, and then sells. That makes room, but charging would undo the
        // sale.
        RunResults results = withEngine(40)
                .unit(battery(), 0)
                .known("battery", PLAN, "10:00", "11:00", -60)
                .known("battery", STORED_ENERGY, "-00:00", "08:00", 100)
                .run();
        assertThat(positions(results, "battery")).containsOnly(40.0);
        assertThat(positions(results, "engine")).containsOnly(0.0);
    }

    @Test
    void aReservoirThatRunsDryUnderADownActivationEndsAtEmpty() {
        // RR takes it from 30 to its least of 10 MW. The 2 MWh that it turns out to hold last for 8 MW on one step.
        RunResults results = new Case("processes=[rr]")
                .shortBy(10)
                .unit(
                        Unit.builder("lake", UnitType.HYDRO, "north")
                                .maxPower(100)
                                .minEnergy(0)
                                .variableCost(50),
                        0)
                .known("lake", PLAN, "10:00", "11:00", 30)
                .known("lake", Series.MIN_POWER, "10:00", "11:00", 10)
                .known("lake", STORED_ENERGY, "-00:00", "09:00", 100)
                .at("09:30", "lake", STORED_ENERGY, "09:00", "09:30", 2)
                .run();
        assertThat(positions(results, "lake")).containsExactly(8.0, 0.0, 0.0, 0.0);
    }
}
