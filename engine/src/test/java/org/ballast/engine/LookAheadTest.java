package org.ballast.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.ballast.engine.Case.at;
import static org.ballast.engine.Case.positions;
import static org.ballast.engine.Case.thermal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.Margin;
import org.ballast.model.decision.MechanismResult;
import org.ballast.model.series.Series;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitBuilder;
import org.ballast.model.unit.UnitType;
import org.ballast.sequencer.gate.MarginAlerts;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** L1-L6 with the default settings, over whole runs. */
class LookAheadTest {

    private static final String MARKETS = "processes=[rr,mfrr,bm]";

    private static Duration minutes(int count) {
        return Duration.ofMinutes(count);
    }

    private static UnitBuilder load(String name, String zone) {
        return Unit.builder(name, UnitType.LOAD, zone);
    }

    private static UnitBuilder ccgt(String zone) {
        return Unit.builder("ccgt", UnitType.THERMAL, zone)
                .minPower(150)
                .maxPower(400)
                .ramp(10)
                .variableCost(70)
                .startupCost(20_000)
                .startupTime(minutes(120))
                .minimumTimeOn(minutes(240));
    }

    private static UnitBuilder engine(String name, String zone, double max, double cost) {
        return Unit.builder(name, UnitType.THERMAL, zone).maxPower(max).variableCost(cost);
    }

    /** A river at its full 200 MW feeds a town, which from 04:00 is known to take 300 MW more from 10:00. */
    private static Case shortUntil(String end, String... settings) {
        return new Case(Stream.concat(
                                Stream.of("from=" + at("06:00"), "to=" + at(end).plusSeconds(3600)),
                                Stream.of(settings))
                        .toArray(String[]::new))
                .unit(engine("river", "north", 200, 30), 200)
                .unit(load("town", "north"), -200)
                .at("04:00", "town", Series.FORECAST, "10:00", end, -500);
    }

    private static Case joined(Case given, String border, double mw) {
        return given.known(border, Series.MAX_FLOW, "00:00", "+00:00", mw);
    }

    private static List<Activation> lookedAhead(RunResults results, String unit) {
        return results.activations().stream()
                .filter(move -> move.purpose() == Activation.Purpose.LOOK_AHEAD
                        && move.unit().equals(unit))
                .toList();
    }

    private static double mwh(RunResults results, String unit) {
        return positions(results, unit).stream().mapToDouble(mw -> mw / 4).sum();
    }

    private static void assertBalanced(RunResults results) {
        assertThat(results.balances())
                .isNotEmpty()
                .filteredOn(step -> Math.abs(step.imbalanceMw()) > 0.01)
                .isEmpty();
        assertThat(results.cuts()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {MARKETS, "processes=[rr,bm]", "processes=[bm]"})
    void aSlowUnitIsStartedInTimeAndSaysForWhat(String processes) {
        RunResults results =
                shortUntil("16:00", processes).unit(ccgt("north"), 0).run();

        assertBalanced(results);
        assertThat(lookedAhead(results, "ccgt").get(0).reason())
                .isEqualTo("for the need of 300 MW at 2030-01-07T10:00:00Z, some of which would go unserved");
    }

    @Test
    void onlyTheStartAndWhatItForcesAreInstructedAndAtTheLastMoment() {
        List<Activation> start =
                lookedAhead(shortUntil("16:00").unit(ccgt("north"), 0).run(), "ccgt");

        // It must run at Pmin at 09:45 to reach 300 MW at 10:00, and the run for 07:45 is the last that can have it so.
        assertThat(start).extracting(Activation::frameStart).containsOnly(at("07:45"));
        assertThat(start)
                .extracting(Activation::mw)
                .startsWith(18.75, 37.5, 56.25, 75.0, 93.75, 112.5, 131.25)
                .hasSize(7 + 16);
        assertThat(start.subList(7, 23)).extracting(Activation::mw).containsOnly(150.0);
    }

    @Test
    void aNeedThatIsWithdrawnBeforeThatMomentCostsNothing() {
        assertThat(shortUntil("16:00")
                        .at("07:30", "town", Series.FORECAST, "10:00", "16:00", -200)
                        .unit(ccgt("north"), 0)
                        .run()
                        .activations())
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"90,false", "300,true"})
    void aStartIsLeftOutUnlessTheMarketsWouldPayFarMore(double price, boolean started) {
        RunResults results = shortUntil("16:00")
                .unit(ccgt("north"), 0)
                .unit(engine("peaker", "north", 300, price), 0)
                .run();

        assertBalanced(results);
        assertThat(mwh(results, "ccgt") > 1500).isEqualTo(started);
    }

    @Test
    void aUnitWithAShutdownPhaseIsKeptRunningPastTheHorizonOfItsStart() {
        assertBalanced(shortUntil("20:00")
                .unit(ccgt("north").shutdownTime(minutes(45)).minimumTimeOff(minutes(240)), 0)
                .run());
    }

    /** Coal must be off by 10:00: from 160 MW through 120, 80 and 40, or from 280 MW by 30 a step to 130. Gas stands in. */
    @ParameterizedTest
    @CsvSource({"160,160,0,60,09:15,60", "280,100,2,0,08:45,112.5"})
    void aSlowStopIsBegunInTimeForASurplus(
            double plan, double least, double ramp, int shutdown, String begins, double gasMwh) {
        RunResults results = new Case("from=" + at("08:00"), "to=" + at("12:00"), "processes=[bm]")
                .unit(thermal("coal", least, 300, 30).ramp(ramp).shutdownTime(minutes(shutdown)), plan)
                .unit(engine("gas", "north", 300, 80), 0)
                .unit(load("town", "north"), -plan)
                .at("04:00", "town", Series.FORECAST, "10:00", "12:00", 0)
                .run();
        assertBalanced(results);
        assertThat(lookedAhead(results, "coal").get(0).start()).isEqualTo(at(begins));
        assertThat(lookedAhead(results, "coal").get(0).reason())
                .isEqualTo("for the surplus of " + (int) plan
                        + " MW at 2030-01-07T10:00:00Z, some of which would be spilled");
        assertThat(mwh(results, "gas")).isEqualTo(gasMwh);
    }

    /** Its climb of five steps cannot be put off once it is ordered, so it must begin at 13:00. Gas makes up 83, 67, 50, 33 and 17 MW. */
    @Test
    void aSlowUnitIsStoppedForTheWholeOfASurplus() {
        RunResults results = new Case("from=" + at("09:00"), "to=" + at("15:00"), "processes=[bm]")
                .unit(thermal("coal", 100, 300, 30).startupTime(minutes(90)), 100)
                .unit(engine("gas", "north", 300, 80), 0)
                .unit(load("town", "north"), -100)
                .at("04:00", "town", Series.FORECAST, "10:00", "13:00", 0)
                .run();
        assertBalanced(results);
        assertThat(mwh(results, "gas")).isEqualTo(62.5);
    }

    @Test
    void aUnitWithALongNoticeIsToldInTime() {
        assertBalanced(shortUntil("12:00")
                .unit(engine("works", "north", 300, 80).notice(minutes(150)), 0)
                .run());
    }

    @Test
    void aFewSlowUnitsAreFoundInALargerFleet() {
        Case given = shortUntil("14:00");
        for (int i = 0; i < 20; i++) {
            given.unit(
                    thermal("slow" + i, 20, 50, 60 + i)
                            .startupCost(1000)
                            .startupTime(minutes(90))
                            .minimumTimeOn(minutes(120)),
                    0);
        }
        RunResults results = given.run();

        assertBalanced(results);
        assertThat(IntStream.range(0, 20).filter(i -> mwh(results, "slow" + i) > 0))
                .containsExactly(0, 1, 2, 3, 4, 5);
    }

    @ParameterizedTest
    @CsvSource({"20,20,0", "100,0,375"})
    void aUnitIsStoppedForASurplusOnlyIfOthersCanStandInForIt(double engineMw, double spilled, double fromEngine) {
        RunResults results = new Case("to=" + at("15:00"))
                .unit(thermal("coal", 100, 200, 40).minimumTimeOff(minutes(240)), 100)
                .unit(engine("engine", "north", engineMw, 90), 0)
                .unit(load("town", "north"), -100)
                .at("09:54", "town", Series.FORECAST, "10:00", "10:15", -20)
                .run();

        assertThat(results.summary().unservedMwh()).isZero();
        assertThat(results.summary().spilledMwh()).isEqualTo(spilled);
        assertThat(positions(results, "engine").stream()
                        .skip(1)
                        .mapToDouble(mw -> mw / 4)
                        .sum())
                .isEqualTo(fromEngine);
    }

    @Test
    void aPlannedStopIsCalledOffToBridgeToALaterNeed() {
        assertBalanced(shortUntil("12:00")
                .unit(ccgt("north").minimumTimeOff(minutes(300)), 0)
                .at("00:00", "ccgt", Series.PLAN, "00:00", "09:00", 150)
                .known("north", Series.BALANCE, "00:00", "09:00", 150)
                .run());
    }

    @Test
    void aStoreIsFilledForAShortageThatNothingElseCanCover() {
        assertBalanced(new Case("from=" + at("07:00"))
                .unit(engine("gas", "north", 50, 60), 0)
                .unit(Case.battery(), 0)
                .known("battery", Series.STORED_ENERGY, "00:00", "06:00", 0)
                .unit(load("town", "north"), 0)
                .at("04:00", "town", Series.FORECAST, "10:00", "11:00", -120)
                .run());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, -1})
    void aSlowRampIsClimbedAndLeftInTime(int sign) {
        RunResults results = new Case("from=" + at("06:00"), "to=" + at("20:00"), "processes=[bm]")
                .unit(thermal("coal", 100, 500, 30).ramp(2), 300)
                .unit(engine("quick", "north", 400, sign > 0 ? 150 : -50), 200 - 200 * sign)
                .known("north", Series.BALANCE, "00:00", "+00:00", -200 * sign)
                .unit(load("town", "north"), -500)
                .at("04:00", "town", Series.FORECAST, "08:00", "18:00", -500 - sign * 180)
                .run();

        // Coal takes six steps each way, and leaves (150 + 120 + 90 + 60 + 30) / 4 MWh at either end.
        assertBalanced(results);
        assertThat(mwh(results, "quick") - (200 - 200 * sign) * 14).isCloseTo(sign * 225.0, within(3.0));
    }

    @ParameterizedTest
    @CsvSource({"500,false", "100,true"})
    void aNeighboursSpareMarginCountsAsFarAsTheBorderAllows(double capacity, boolean started) {
        RunResults results = joined(
                        shortUntil("16:00", "areas.south=", "borders.link.from=south", "borders.link.to=north"),
                        "link",
                        capacity)
                .unit(ccgt("north"), 0)
                .unit(engine("gas", "south", 600, 80), 0)
                .run();

        assertBalanced(results);
        assertThat(mwh(results, "ccgt") > 0).isEqualTo(started);
    }

    @Test
    void aSpareMarginIsPromisedToOneAreaOnly() {
        Case given = shortUntil(
                "14:00",
                "areas.south=",
                "areas.east=",
                "borders.a.from=south",
                "borders.a.to=north",
                "borders.b.from=south",
                "borders.b.to=east");
        RunResults results = joined(joined(given, "a", 500), "b", 500)
                .unit(engine("gas", "south", 300, 80), 0)
                .unit(ccgt("north"), 0)
                .unit(load("city", "east"), 0)
                .at("04:00", "city", Series.FORECAST, "10:00", "14:00", -300)
                .run();

        assertBalanced(results);
        assertThat(results.mechanismRuns().stream()
                        .filter(run -> run.gate().start().equals(at("06:00")))
                        .flatMap(run -> run.margins().stream())
                        .filter(margin -> margin.start().equals(at("10:00")))
                        .mapToDouble(Margin::importMw)
                        .sum())
                .isEqualTo(300);
    }

    @Test
    void aSlowUnitIsStartedForANeighbourThatHasNone() {
        assertBalanced(joined(
                        shortUntil("14:00", "areas.south=", "borders.link.from=south", "borders.link.to=north"),
                        "link",
                        500)
                .unit(ccgt("south"), 0)
                .run());
    }

    @Test
    void marginsSayWhatRunsWhatCouldStartAndByWhen() {
        List<Margin> margins = shortUntil("11:00")
                .unit(ccgt("north"), 0)
                .run()
                .mechanismRuns()
                .get(0)
                .margins();

        assertThat(margins).hasSize(24);
        assertThat(margins.get(7)).isEqualTo(new Margin(at("07:45"), 0, 0, 200, 0, null, 0, 0));
        assertThat(margins.get(8)).isEqualTo(new Margin(at("08:00"), 0, 0, 200, 150, at("06:00"), 0, 0));
        assertThat(margins.get(16)).isEqualTo(new Margin(at("10:00"), 300, 0, 200, 400, at("08:00"), 0, 0));
        assertThat(margins)
                .extracting(Margin::alert)
                .filteredOn(alert -> alert != Margin.Alert.NONE)
                .containsOnly(Margin.Alert.BEYOND_RUNNING)
                .hasSize(4);
    }

    @Test
    void anAlertIsRaisedOnceAndEndsWithItsNeed() {
        var alerts = new MarginAlerts();
        var worst = new ArrayList<Double>();
        shortUntil("11:00").run().mechanismRuns().forEach(run -> {
            alerts.review(run);
            worst.add(alerts.worstMw(Margin::beyondStartableMw));
        });

        assertThat(alerts.raised()).isOne();
        assertThat(worst).startsWith(300.0).endsWith(300.0, 0.0, 0.0, 0.0, 0.0);
    }

    @Test
    void underThePapersRulesTheSlowUnitIsNeverStarted() {
        RunResults results =
                shortUntil("11:00", "rules=atlas").unit(ccgt("north"), 0).run();

        assertThat(results.summary().unservedMwh()).isEqualTo(300);
        assertThat(results.mechanismRuns()).flatMap(MechanismResult::margins).isEmpty();
    }

    /** The last quarter hour is 50 MW short. The steam unit could ramp back only 15 of them, and the turbine must run for an hour. */
    @ParameterizedTest
    @CsvSource({"rules=operator,0", "bm.look_ahead=0,8.75"})
    void plansThatEndWithTheRunDoNotKeepItsLastStepsUnserved(String setting, double unservedMwh) {
        RunResults results = new Case(setting)
                .add(engine("steam", "north", 200, 30).ramp(1).build())
                .add(Case.thermal("turbine", 10, 40, 90)
                        .minimumTimeOn(minutes(60))
                        .build())
                .add(load("town", "north").build())
                .known("steam", Series.PLAN, "00:00", "11:00", 100)
                .known("turbine", Series.PLAN, "00:00", "11:00", 0)
                .known("town", Series.PLAN, "00:00", "11:00", -100)
                .at("10:39", "town", Series.FORECAST, "10:45", "11:00", -150)
                .run();

        assertThat(results.summary().unservedMwh()).isEqualTo(unservedMwh);
    }
}
