package org.ballast.model.position;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.Capacity;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.input.Input;
import org.ballast.model.order.Direction;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.Prices;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitBuilder;
import org.ballast.model.unit.UnitState;
import org.ballast.model.unit.UnitType;
import org.ballast.model.unit.WaterValues;
import org.junit.jupiter.api.Test;

class UnitLedgerTest {
    private static final Instant T0 = Instant.parse("2030-01-07T10:00:00Z");

    private final UnitLedger ledger = new UnitLedger();
    private Settings settings = Settings.of("areas.north=", "settlement.window=P1D");
    private final int first = settings.grid().floor(T0);
    private Instant issuedAt = Input.OUTSET;

    private Instant at(int step) {
        return settings.grid().start(first + step);
    }

    private void define(UnitType type, UnaryOperator<UnitBuilder> limits) {
        ledger.define(limits.apply(Unit.builder("u", type, "north")).build(), settings);
    }

    private void thermal() {
        define(UnitType.THERMAL, unit -> unit.minPower(20).maxPower(100));
    }

    private void store() {
        define(
                UnitType.STORAGE,
                unit -> unit.minPower(-40)
                        .maxPower(40)
                        .minEnergy(0)
                        .maxEnergy(200)
                        .chargeEfficiency(0.5)
                        .dischargeEfficiency(0.8));
    }

    private void set(Series series, int from, int to, double value) {
        ledger.update(
                new Update("u", series, issuedAt, 0, List.of(new Segment(at(from), at(to), value))),
                at(1000),
                settings);
    }

    private void activate(BalancingProcess process, int step, double mw) {
        ledger.activate(new Activation(process, T0, "u", "north", at(step), at(step + 1), mw, 0, ""), settings);
    }

    private void activate(int step, double mw) {
        activate(BalancingProcess.BM, step, mw);
    }

    private UnitState state(int step) {
        return ledger.covering(settings, first + step, first + step + 1);
    }

    private double position(int step) {
        return state(step).position(first + step);
    }

    private double level(int step) {
        return state(step).storedEnergy(first + step);
    }

    /** Nine minutes at 20 MW take 3.75 MWh, and six at -30 MW store 1.5, though the step's mean is 0. */
    @Test
    void s6AStoreThatTurnsWithinAStepHasTheLossesOfBothWays() {
        store();
        set(Series.PLAN, 0, 1, 20);
        set(Series.STORED_ENERGY, -1, 0, 100);
        Instant late = T0.plusSeconds(540);
        ledger.activate(new Activation(BalancingProcess.MFRR, late, "u", "north", late, at(1), -50, 0, ""), settings);
        assertThat(level(0)).isEqualTo(97.75);

        // A level that is foreseen before delivery begins lacks all of it: 1.5 MWh stored, and 2.5 spared.
        issuedAt = T0.plusSeconds(360);
        set(Series.STORED_ENERGY, 0, 1, 90);
        assertThat(level(0)).isEqualTo(94);
    }

    @Test
    void s3APlanAboveTheLimitIsCutButOneBelowPminIsLeft() {
        thermal();
        set(Series.PLAN, 0, 1, 90);
        set(Series.PLAN, 1, 2, 10);
        set(Series.MAX_POWER, 0, 1, 60);
        assertThat(List.of(position(0), position(1))).containsExactly(60.0, 10.0);
    }

    @Test
    void s3ForecastsReplacePlansOnlyWhereTheAreaUsesThem() {
        define(UnitType.WIND, unit -> unit.maxPower(100));
        set(Series.PLAN, 0, 2, 80);
        set(Series.FORECAST, 0, 1, 30);
        assertThat(List.of(position(0), position(1))).containsExactly(30.0, 80.0);
        settings = Settings.of("areas.north.use_forecasts=false");
        assertThat(position(0)).isEqualTo(80);
    }

    @Test
    void s4ANewPlanKeepsActivationsAndAnActivationMovesThePositionByExactlyItsPower() {
        thermal();
        set(Series.PLAN, 0, 1, 50);
        activate(0, 10);
        set(Series.PLAN, 0, 1, 70);
        assertThat(position(0)).isEqualTo(80);
        set(Series.PLAN, 0, 1, 150);
        assertThat(position(0)).isEqualTo(100);
        activate(0, -30);
        assertThat(position(0)).isEqualTo(70);
    }

    @Test
    void s4ActivationsLapseForGoodWhenTheBaseTurnsTheUnitOff() {
        thermal();
        set(Series.PLAN, 0, 1, 50);
        activate(0, 30);
        set(Series.PLAN, 0, 1, 0);
        assertThat(position(0)).isZero();
        set(Series.PLAN, 0, 1, 50);
        assertThat(position(0)).isEqualTo(50);
    }

    @Test
    void s4AStoppedStepStaysStoppedAndARunningOneStaysAtPmin() {
        thermal();
        set(Series.PLAN, 0, 2, 60);
        activate(0, -60);
        activate(1, -35);
        set(Series.PLAN, 0, 1, 90);
        set(Series.PLAN, 1, 2, 40);
        assertThat(List.of(position(0), position(1))).containsExactly(0.0, 20.0);
    }

    @Test
    void s4ACurtailedWindFarmWhoseForecastCollapsesDoesNotConsume() {
        define(UnitType.WIND, unit -> unit.maxPower(100));
        set(Series.PLAN, 0, 1, 100);
        activate(0, -50);
        set(Series.FORECAST, 0, 1, 30);
        assertThat(position(0)).isZero();
    }

    @Test
    void s5AGapTakesTheNearestEarlierValueElseTheFirst() {
        thermal();
        set(Series.PLAN, 0, 1, 30);
        set(Series.PLAN, 40, 41, 70);
        assertThat(List.of(position(-50), position(39), position(500))).containsExactly(30.0, 30.0, 70.0);
        assertThat(state(39).hasPlan(first + 39)).isFalse();
        assertThat(state(40).hasPlan(first + 40)).isTrue();
        ledger.forget(at(480), settings);
        assertThat(position(500)).isEqualTo(70);
    }

    @Test
    void anUpdateBeforeTheDefinitionCountsOnceThereIsOne() {
        set(Series.PLAN, 0, 1, 500);
        thermal();
        assertThat(position(0)).isEqualTo(100);
    }

    @Test
    void s6ActivationsMoveDeclaredLevelsThroughTheEfficiencies() {
        store();
        set(Series.PLAN, 0, 8, 0);
        set(Series.STORED_ENERGY, 0, 8, 100);
        activate(1, 16);
        activate(3, -16);
        // 4 MWh delivered draws 5; 4 MWh taken stores 2.
        assertThat(List.of(level(0), level(1), level(3), level(7))).containsExactly(100.0, 95.0, 97.0, 97.0);
    }

    @Test
    void s6ANewDeclarationAlreadyHoldsWhatWasDeliveredBeforeIt() {
        store();
        set(Series.PLAN, 0, 8, 0);
        activate(0, 16);
        activate(1, 16);
        activate(2, 16);
        issuedAt = at(1).plus(Duration.ofMinutes(3));
        set(Series.STORED_ENERGY, 2, 8, 60);
        // Four fifths of the second activation and all of the third come after it.
        assertThat(level(4)).isEqualTo(60 - 4 - 5);
    }

    @Test
    void s6PastTheLastLevelItFollowsThePositionAndTheTripsAndAGapCountsAsRest() {
        store();
        set(Series.PLAN, 0, 3, 32);
        set(Series.STORED_ENERGY, 0, 1, 100);
        set(Series.TRIP_ENERGY, 2, 3, 8);
        assertThat(List.of(level(0), level(1), level(2), level(9))).containsExactly(100.0, 90.0, 78.0, 78.0);
    }

    @Test
    void s6ForgettingOldStepsChangesNoLaterLevel() {
        for (int declaredUntil : List.of(1, 900)) {
            var forgetful = new UnitLedgerTest();
            forgetful.store();
            forgetful.set(Series.PLAN, 0, 900, 0);
            forgetful.set(Series.STORED_ENERGY, 0, declaredUntil, 100);
            forgetful.activate(5, 16);
            forgetful.ledger.forget(at(200), settings);
            forgetful.activate(210, 16);
            forgetful.ledger.forget(at(400), settings);
            forgetful.ledger.forget(at(600), settings);
            assertThat(forgetful.ledger.layers()).isEmpty();
            assertThat(forgetful.level(700)).isEqualTo(90);
        }
    }

    @Test
    void b1AReserveIsWithheldFromOtherMarketsLessWhatItsOwnHasActivated() {
        thermal();
        set(Series.PLAN, 0, 1, 50);
        set(Series.FCR_UP, 0, 1, 5);
        set(Series.RR_UP, 0, 1, 20);
        activate(BalancingProcess.RR, 0, 12);
        assertThat(Stream.of(BalancingProcess.values()).map(process -> state(0).withheld(process, Direction.UP, first)))
                .containsExactly(5.0, 13.0, 5.0);
    }

    @Test
    void b6FragmentsArePricedFromTheWaterValueAtTheLevelHeld() {
        var table = new WaterValues(List.of(
                new WaterValues.Point(at(-4), 0, 100),
                new WaterValues.Point(at(-4), 100, 20),
                new WaterValues.Point(at(4), 0, 120),
                new WaterValues.Point(at(4), 100, 40)));
        define(UnitType.HYDRO, unit -> unit.maxPower(70).waterValues(table));
        set(Series.PLAN, 0, 1, 45);
        set(Series.STORED_ENERGY, -1, 1, 75);
        // 40 an hour before and 60 an hour after give 50.
        assertThat(Prices.bands(state(0), first, Direction.UP))
                .containsExactly(new Prices.Band(5, 5, 60), new Prices.Band(6, 10, 70), new Prices.Band(7, 10, 80));
        assertThat(Prices.bands(state(0), first, Direction.DOWN))
                .hasSize(5)
                .startsWith(new Prices.Band(5, 5, 60))
                .endsWith(new Prices.Band(1, 10, 20));
        assertThat(table.at(at(99), 500)).isEqualTo(40);
    }

    @Test
    void declaredBandsAreStackedFromTheBaseAndUndoneInReverse() {
        thermal();
        set(Series.PLAN, 0, 1, 50);
        set(Series.UP_BAND_1, 0, 1, 10);
        set(Series.UP_PRICE_1, 0, 1, 90);
        set(Series.DOWN_BAND_1, 0, 1, 25);
        set(Series.DOWN_PRICE_1, 0, 1, 30);
        activate(0, 4);
        assertThat(Prices.bands(state(0), first, Direction.UP)).containsExactly(new Prices.Band(1, 6, 90));
        assertThat(Prices.bands(state(0), first, Direction.DOWN))
                .containsExactly(new Prices.Band(1, 4, 90), new Prices.Band(-1, 25, 30));
    }

    @Test
    void p4FlowsUseUpABorderAndSurviveANewDeclaration() {
        var border = new NetworkLedger();
        border.shift(first, 70);
        border.update(new Update("b", Series.MAX_FLOW, T0, 0, List.of(new Segment(at(0), at(1), 50))), T0);
        assertThat(border.capacity("b", settings.grid(), first)).isEqualTo(new Capacity("b", T0, -70, 0));
    }
}
