package org.ballast.model.delivery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.input.Input;
import org.ballast.model.position.UnitLedger;
import org.ballast.model.series.Profile;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Grid;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitBuilder;
import org.ballast.model.unit.UnitType;
import org.junit.jupiter.api.Test;

class DeliverabilityTest {
    private static final Instant TEN = Instant.parse("2030-01-07T10:00:00Z");
    private static final Settings SETTINGS = Settings.of("rules=atlas", "areas.north=");
    private static final Grid GRID = SETTINGS.grid();
    private static final int FIRST = GRID.floor(TEN);

    private final UnitLedger ledger = new UnitLedger();
    private BalancingProcess process = BalancingProcess.BM;

    private static UnitBuilder thermal() {
        return Unit.builder("u", UnitType.THERMAL, "north").minPower(30).maxPower(100);
    }

    private static UnitBuilder store() {
        return Unit.builder("u", UnitType.STORAGE, "north").minPower(-100).maxPower(100);
    }

    private static Duration steps(int count) {
        return GRID.step().multipliedBy(count);
    }

    /** The plan starts at 10:00, which is also t_ex. Its last value is held, and the steps before it have no plan. */
    private void given(UnitBuilder unit, double... plan) {
        ledger.define(unit.build(), SETTINGS);
        for (int i = 0; i < plan.length; i++) {
            set(Series.PLAN, i, 200, plan[i]);
        }
    }

    private void set(Series series, int from, int to, double value) {
        var segment = new Segment(GRID.start(FIRST + from), GRID.start(FIRST + to), value);
        ledger.update(new Update("u", series, Input.OUTSET, 0, List.of(segment)), Input.OUTSET, SETTINGS);
    }

    private List<Breach> breaches(int from, double... mw) {
        var gate = new Gate(Gate.Kind.MECHANISM, process, TEN, TEN, TEN, TEN.plus(steps(4)), TEN);
        var moves = new TreeMap<Integer, Double>();
        for (int i = 0; i < mw.length; i++) {
            moves.put(FIRST + from + i, mw[i]);
        }
        return Deliverability.check(ledger.stateAt(gate, SETTINGS, Profile.NONE), gate, moves);
    }

    /** The rules that moves from a step on would breach. */
    private String broken(int from, double... mw) {
        return breaches(from, mw).stream().map(Breach::rule).distinct().collect(Collectors.joining(" "));
    }

    @Test
    void d1RangeLessTheReservesThatTheProcessMayNotUse() {
        given(thermal(), 50);
        set(Series.FCR_UP, 0, 4, 10);
        set(Series.MFRR_UP, 0, 4, 5);
        assertThat(broken(1, 40)).isEmpty();
        assertThat(breaches(1, 40.001))
                .singleElement()
                .hasToString("D1 at 2030-01-07T10:15:00Z: power is above 90 MW, by 0.001 MW");
        assertThat(broken(1, -21)).isEqualTo("D1");
        assertThat(broken(1, -50)).isEqualTo("D1");
        assertThat(broken(4, -50)).isEmpty();
        assertThat(broken(4, -51)).isEqualTo("D1");
        process = BalancingProcess.RR;
        assertThat(broken(1, 36)).isEqualTo("D1");
    }

    @Test
    void d1WindFlexibleLoadAndUnitsThatNeverMove() {
        given(Unit.builder("u", UnitType.WIND, "north").curtailment(0.25), 80);
        assertThat(List.of(broken(0, -20), broken(0, -21), broken(0, 1))).containsExactly("", "D1", "D1");
        given(Unit.builder("u", UnitType.LOAD, "north"), -60);
        assertThat(List.of(broken(0, 0), broken(0, 1))).containsExactly("", "D1");
        given(Unit.builder("u", UnitType.FLEXIBLE_LOAD, "north"), -60);
        set(Series.FORECAST, 0, 4, -110);
        assertThat(List.of(broken(0, 60, -50), broken(0, 61), broken(0, -51))).containsExactly("", "D1", "D1");
    }

    @Test
    void m4PhasesAreAcceptedFromTheMechanismAlone() {
        given(thermal().startupTime(steps(3)).shutdownTime(steps(2)), 0);
        assertThat(broken(1, 10, 20, 30, 15)).isEmpty();
        assertThat(broken(1, 10, 21, 30, 15)).isEqualTo("D1");
        assertThat(broken(1, 10, 20)).isEqualTo("D1");
        process = BalancingProcess.RR;
        assertThat(broken(1, 10, 20, 30, 15)).isEqualTo("D1");
    }

    @Test
    void d2ToleratesAnExcessThatDoesNotGrowAndFreesStops() {
        given(thermal().ramp(1), 50, 50, 90);
        assertThat(broken(1, 15)).isEmpty();
        assertThat(broken(1, 16)).isEqualTo("D2");
        assertThat(broken(1, -50)).isEmpty();
        assertThat(breaches(1, -1))
                .singleElement()
                .hasToString(
                        "D2 at 2030-01-07T10:30:00Z: power rises by more than 15 MW, by 26 MW (25 before the move)");
    }

    @Test
    void d3ShortStretchMayGrowOrVanishButNotShrinkOrAppear() {
        given(thermal().minimumTimeOn(steps(4)).minimumTimeOff(steps(3)), 0, 50, 50, 0);
        assertThat(broken(3, 50)).isEmpty();
        assertThat(broken(1, -50, -50)).isEmpty();
        assertThat(breaches(2, -50))
                .extracting(Breach::rule, Breach::before, Breach::after)
                .containsExactly(tuple("D3", 2.0, 3.0));
        assertThat(broken(6, 50, 50, 50)).isEqualTo("D3");
        assertThat(broken(6, 50, 50, 50, 50)).isEmpty();
        assertThat(broken(5, 50, 50, 50, 50)).isEqualTo("D3");
    }

    @Test
    void d4NoticeBindsEveryMoveAndStartUpTimeOnlyNewStarts() {
        given(thermal().notice(steps(1)).startupTime(steps(4)), 50, 0);
        assertThat(List.of(broken(0, 1), broken(1, 50), broken(3, 50), broken(4, 50)))
                .containsExactly("D4", "", "D4", "");
    }

    @Test
    void d5LevelsAreHeldUnlessTheyArePartOfARamp() {
        given(thermal().minimumTimeStable(steps(3)), 50);
        assertThat(broken(1, 10, 10, 10)).isEmpty();
        assertThat(broken(1, 10, 10)).isEqualTo("D5");
        assertThat(broken(1, 5, 10, 10, 10)).isEmpty();
        assertThat(broken(1, 15, 10, 10, 10)).isEqualTo("D5");
    }

    @Test
    void d6CountsEfficienciesAndLaterPlans() {
        given(store().minEnergy(0).maxEnergy(30).chargeEfficiency(0.5).dischargeEfficiency(0.8), 0);
        assertThat(broken(0, 1)).isEqualTo("S6");
        set(Series.STORED_ENERGY, -2, -1, 20);
        set(Series.PLAN, 40, 41, 16);
        assertThat(List.of(broken(0, 48), broken(0, 48.002), broken(0, -80), broken(0, -80.01)))
                .containsExactly("", "D6", "", "D6");
    }

    @Test
    void d7RestsBetweenModes() {
        given(store().transitionTime(steps(2)), -50, 0);
        assertThat(List.of(broken(1, 10), broken(2, 10), broken(3, 10), broken(1, -10)))
                .containsExactly("D7", "D7", "", "");
        given(store().transitionTime(steps(2)), -50, 0, 50);
        assertThat(List.of(broken(2, 10), broken(1, 10), broken(2, -50))).containsExactly("", "D7", "");
    }

    @Test
    void s5NothingMovesWithoutAPlan() {
        given(thermal());
        set(Series.PLAN, 0, 2, 50);
        assertThat(List.of(broken(1, 1), broken(2, 1))).containsExactly("", "S5");
    }
}
