package org.ballast.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.ballast.engine.Case.at;
import static org.ballast.engine.Case.positions;
import static org.ballast.engine.Case.thermal;

import java.time.Duration;
import java.util.List;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.Timetable;
import org.ballast.model.input.Input;
import org.ballast.model.order.Direction;
import org.ballast.model.order.Order;
import org.ballast.model.position.UnitLedger;
import org.ballast.model.series.Profile;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.UnitState;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** L4, L5 and the other defaults of the operator's rules, over whole runs. */
class UnitRulesTest {

    @ParameterizedTest
    @ValueSource(strings = {"processes=[rr,mfrr,bm]", "processes=[bm]"})
    void theFirstAndLastRunningStepsAreWithinARampOfPmin(String processes) {
        RunResults results = new Case(processes)
                .shortBy(400)
                .unit(thermal("steam", 100, 400, 50).ramp(2), 0)
                .unit(thermal("engine", 0, 400, 200), 0)
                .run();

        assertThat(positions(results, "steam")).containsExactly(130.0, 160.0, 160.0, 130.0);
        assertThat(results.summary().unservedMwh()).isZero();
    }

    @Test
    void aStepThatAnOutageMakesTheLastIsCutToThatLimit() {
        RunResults results = new Case("processes=[rr]")
                .shortBy(30)
                .unit(thermal("steam", 100, 400, 50).ramp(2), 120)
                .known("north", Series.BALANCE, "00:00", "+00:00", 120)
                .at("09:45", "steam", Series.MAX_POWER, "10:30", "+++00:00", 0)
                .run();

        assertThat(positions(results, "steam")).containsExactly(150.0, 130.0, 0.0, 0.0);
    }

    @Test
    void aSmallShortageIsWorthAStartAndTheRoomForIt() {
        RunResults results = new Case("processes=[bm]", "bm.lead=PT5M", "to=" + at("10:15"))
                .shortBy(6)
                .unit(thermal("base", 50, 100, 50), 100)
                .unit(thermal("peaker", 20, 50, 120), 0)
                .known("north", Series.BALANCE, "00:00", "+00:00", 100)
                .run();

        assertThat(results.summary().cost()).isEqualTo(20 * 120 / 4.0 - 14 * 50 / 4.0);
    }

    @ParameterizedTest
    @CsvSource({"operator,50,62.5,45", "operator,-50,-45,-62.5", "atlas,50,50,50"})
    void aStoreWithNoPriceAddsItsLossesToTheDayAheadPrice(String rules, double dayAhead, double sells, double buys) {
        RunResults results = new Case("rules=" + rules, "processes=[rr]")
                .unit(
                        Case.battery()
                                .variableCost(Double.NaN)
                                .chargeEfficiency(0.9)
                                .dischargeEfficiency(0.8),
                        0)
                .known("battery", Series.STORED_ENERGY, "00:00", "09:00", 50)
                .known("north", Series.DAY_AHEAD_PRICE, "00:00", "+00:00", dayAhead)
                .run();

        assertThat(results.offers().get(0).orders())
                .extracting(Order::direction, Order::price)
                .containsOnly(tuple(Direction.UP, sells), tuple(Direction.DOWN, buys));
    }

    /** From 10:00 the day-ahead price is 90 for an hour, and then 30. */
    @ParameterizedTest
    @CsvSource({"rules=operator,40,0", "bm.look_ahead=PT2H,60,0", "bm.look_ahead=0,90,-25"})
    void aStoreWithNoPriceDoesNotChargeInAPeakThatIsAboutToEnd(String setting, double price, double mw) {
        RunResults results = new Case(setting, "processes=[mfrr]", "to=" + at("10:15"))
                .unit(Case.battery().variableCost(Double.NaN), 0)
                .unit(thermal("oil", 0, 25, 80), 0)
                .known("battery", Series.STORED_ENERGY, "00:00", "09:00", 50)
                .known("north", Series.DAY_AHEAD_PRICE, "10:00", "11:00", 90)
                .known("north", Series.DAY_AHEAD_PRICE, "11:00", "+00:00", 30)
                .run();

        assertThat(results.offers().stream().flatMap(offer -> offer.orders().stream()))
                .filteredOn(order -> order.unit().equals("battery"))
                .extracting(Order::price)
                .containsOnly(price);
        assertThat(positions(results, "battery")).containsExactly(mw);
    }

    /** It holds 100 MWh, and plans to give 70 of them two days later. */
    private static Case keepingEnergy(String... settings) {
        return new Case(settings)
                .shortBy(100)
                .unit(thermal("gas", 0, 200, 90), 0)
                .unit(Case.battery(), 0)
                .known("battery", Series.STORED_ENERGY, "00:00", "08:00", 100);
    }

    @ParameterizedTest
    @CsvSource({
        "storage_horizon=known_plan,processes=[rr],30",
        "storage_horizon=known_plan,processes=[bm],30",
        "storage_horizon=market_day,processes=[rr],100"
    })
    void aStoreKeepsWhatItsDeclaredPlanWillNeed(String horizon, String processes, double sold) {
        RunResults results = keepingEnergy(horizon, processes)
                .at("01:00", "battery", Series.PLAN, "++10:00", "++11:00", 70)
                .run();

        assertThat(positions(results, "battery").stream()
                        .mapToDouble(mw -> mw / 4)
                        .sum())
                .isEqualTo(sold);
        assertThat(results.cuts()).isEmpty();
    }

    @Test
    void aLaterPlanThatNeedsTheEnergyCutsASaleAndIsNotCutItself() {
        RunResults results = keepingEnergy("processes=[rr]")
                .at("09:40", "battery", Series.PLAN, "++10:00", "++11:00", 70)
                .run();

        assertThat(positions(results, "battery")).containsExactly(100.0, 20.0, 0.0, 0.0);
        assertThat(results.cuts()).allMatch(cut -> cut.start().isBefore(at("11:00")));
    }

    @Test
    void aStateDoesNotGrowWithThePlan() {
        Settings settings = Settings.of("areas.north=");
        Gate gate = Timetable.marketGate(settings, Gate.Kind.BSP, BalancingProcess.RR, at("10:00"));
        var ledger = new UnitLedger();
        ledger.define(Case.battery().build(), settings);
        ledger.update(
                new Update(
                        "battery",
                        Series.STORED_ENERGY,
                        Input.OUTSET,
                        0,
                        List.of(new Segment(at("00:00"), at("08:00"), 100))),
                Input.OUTSET,
                settings);
        ledger.update(
                new Update(
                        "battery",
                        Series.PLAN,
                        Input.OUTSET,
                        0,
                        List.of(
                                new Segment(at("00:00"), at("+00:00"), 0),
                                new Segment(at("+00:00"), at("00:00").plus(Duration.ofDays(365)), 0.1))),
                Input.OUTSET,
                settings);

        UnitState state = ledger.stateAt(gate, settings, Profile.NONE);

        assertThat(state.horizon()).isEqualTo(settings.grid().floor(at("+00:15")));
        assertThat(state.to()).isEqualTo(state.horizon());
        assertThat(state.minEnergy(state.horizon() - 1)).isCloseTo(0.1 * (14 * 24 - 0.25), within(1e-6));
    }
}
