package org.ballast.bm.mechanism;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.ballast.bm.mechanism.Case.minutes;
import static org.ballast.bm.mechanism.Case.mw;
import static org.ballast.bm.mechanism.Case.thermal;
import static org.ballast.bm.mechanism.Case.unit;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.ballast.bm.mechanism.internal.model.FleetMoves;
import org.ballast.bm.mechanism.internal.model.UnitMoveBounds;
import org.ballast.bm.mechanism.internal.model.Window;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.MechanismResult;
import org.ballast.model.decision.Solve;
import org.ballast.model.need.Imbalance;
import org.ballast.model.series.Series;
import org.ballast.model.unit.UnitType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MechanismTest {
    @Test
    void aDearerUnitCoversWhatTheCheapOneCannotRampTo() {
        var given =
                new Case(mw(50)).add(thermal("coal", 10, 200, 40).ramp(2), 100).add(thermal("gas", 10, 200, 90), 100);
        MechanismResult result = given.solve();
        assertThat(result.activations())
                .extracting(Activation::unit, Activation::mw, Activation::price)
                .containsExactly(tuple("coal", 30.0, 40.0), tuple("gas", 20.0, 90.0));
        assertThat(result.steps()).containsExactly(new MechanismResult.Step(Case.START, 50, 0, 0, 750));
        assertThat(result.solve()).isEqualTo(new Solve(Solve.Status.OPTIMAL, 0, ""));
    }

    @Test
    void aPeakerStartedForAQuarterHourIsHeldThroughTheTailAndByTheNextRun() {
        var given = new Case(mw(50))
                .add(thermal("peaker", 20, 100, 80).startupCost(500).minimumTimeOn(minutes(120)), 0)
                .add(thermal("coal", 10, 200, 40), 200);
        MechanismResult result = given.solve();
        assertThat(given.path(result, "peaker")).containsExactly(50, 20, 20, 20, 20, 20, 20, 20);
        assertThat(result.steps())
                .containsExactly(new MechanismResult.Step(Case.START, 50, 0, 0, 500 + (50 + 7 * 20) * 20));
        assertThat(given.solveAfter(result, 1, -20).activations())
                .extracting(Activation::unit, Activation::mw)
                .containsExactly(tuple("coal", -20.0));
    }

    @Test
    void noLoadIsShedAtFiveMinuteStepsWhileCapacityIsFree() {
        var given = new Case(mw(30, 60, 90), "step=PT5M").add(thermal("oil", 10, 100, 900), 10);
        MechanismResult result = given.solve();
        assertThat(given.path(result, "oil")).containsExactly(30, 60, 90);
        assertThat(result.steps()).extracting(MechanismResult.Step::unservedMwh).containsOnly(0.0);
    }

    @Test
    void aFullStoreDoesNotBurnASurplusByCyclingAtNegativePrices() {
        var given = new Case(mw(-10, -10))
                .add(
                        unit("battery", UnitType.STORAGE, -100, 100, -50)
                                .minEnergy(0)
                                .maxEnergy(40)
                                .chargeEfficiency(0.8)
                                .dischargeEfficiency(0.8),
                        0)
                .storing(40)
                .add(unit("wind", UnitType.WIND, 0, 50, -200), 50);
        MechanismResult result = given.solve();
        assertThat(given.path(result, "battery")).isEmpty();
        assertThat(given.path(result, "wind")).containsExactly(-10, -10);
    }

    @Test
    void aCheapUnitDoesNotDisplaceADearOne() {
        var given = new Case(mw(10, 0)).add(thermal("cheap", 0, 500, 5), 0).add(thermal("dear", 50, 300, 900), 300);
        assertThat(given.solve().activations())
                .extracting(Activation::unit, Activation::mw)
                .containsExactly(tuple("cheap", 10.0));
    }

    @Test
    void withNoNeedNothingIsActivatedEvenWithoutAPenalty() {
        var given = new Case(mw(0), "bm.redispatch_penalty=0")
                .add(thermal("cheap", 0, 500, 5), 0)
                .add(thermal("dear", 50, 300, 900), 300);
        assertThat(given.solve().activations()).isEmpty();
    }

    @Test
    void aPenaltyThatIsNotBelowVollIsRefused() {
        assertThatThrownBy(() -> new Case(mw(1), "bm.voll=5000")).hasMessageContaining("bm.redispatch_penalty");
    }

    @Test
    void anAddedStartAndStopClimbAndDescendTheirPhases() {
        var given = new Case(mw(0, 10, 20, 30, 70, 30, 15))
                .add(
                        thermal("gas", 30, 100, 50)
                                .startupTime(minutes(45))
                                .shutdownTime(minutes(30))
                                .startupCost(100),
                        0);
        MechanismResult result = given.solve();
        assertThat(given.path(result, "gas")).containsExactly(0, 10, 20, 30, 70, 30, 15);
        assertThat(result.steps().get(3).cost()).isEqualTo(100 + 30 * 50 / 4.0);
    }

    @Test
    void aLevelIsHeldForTheStableTime() {
        var given = new Case(mw(40)).add(thermal("nuclear", 100, 900, 10).minimumTimeStable(minutes(45)), 500);
        assertThat(given.path(given.solve(), "nuclear")).containsExactly(40, 40, 40);
    }

    @Test
    void hydroIsPaidFragmentByFragment() {
        var given = new Case(mw(25)).add(unit("lake", UnitType.HYDRO, 0, 70, 50), 30);
        assertThat(given.solve().activations())
                .extracting(Activation::price)
                .containsExactly((10 * 50 + 10 * 60 + 5 * 70) / 25.0);
    }

    @Test
    void aCheapBandIsNotReachedWithoutTheDearOneBeforeIt() {
        var given = new Case(mw(10))
                .add(thermal("banded", 0, 100, 0), 0)
                .with(Series.UP_BAND_1, 10)
                .with(Series.UP_PRICE_1, 200)
                .with(Series.UP_BAND_2, 50)
                .with(Series.UP_PRICE_2, 10)
                .add(thermal("plain", 0, 100, 100), 0);
        assertThat(given.solve().activations()).extracting(Activation::unit).containsExactly("plain");
    }

    @Test
    void aStoreKeepsWhatItsLaterPlanNeeds() {
        var given = new Case(mw(100), "bm.tail=PT0S")
                .add(
                        unit("battery", UnitType.STORAGE, -100, 100, 50)
                                .minEnergy(0)
                                .maxEnergy(40)
                                .dischargeEfficiency(0.8),
                        19,
                        mw(0, 16, 0))
                .storing(20);
        MechanismResult result = given.solve();
        assertThat(given.path(result, "battery")).containsExactly((20 - 5) * 0.8 * 4);
        assertThat(result.solve().detail()).contains("52 MW unserved", "stored energy", "battery");
    }

    @Test
    void pumpedHydroRestsBeforeItGenerates() {
        var given = new Case(mw(50, 50, 50), "bm.tail=PT0S")
                .add(unit("pumped", UnitType.STORAGE, -80, 80, 50).transitionTime(minutes(30)), -1, mw(-80, 0));
        assertThat(given.path(given.solve(), "pumped")).containsExactly(0, 0, 50);
    }

    @Test
    void onlyAutomaticReservesAreWithheld() {
        var given = new Case(mw(100))
                .add(thermal("gas", 20, 100, 50), 50)
                .with(Series.FCR_UP, 5)
                .with(Series.AFRR_UP, 10)
                .with(Series.RR_UP, 20);
        assertThat(given.path(given.solve(), "gas")).containsExactly(35);
    }

    @Test
    void aPlannedRunInTheTailIsNotCancelledForItsStartUpCost() {
        var given = new Case(mw(10))
                .add(thermal("peaker", 10, 10, 50).startupCost(5000).notice(minutes(30)), 3, mw(0, 10, 10, 0));
        assertThat(given.solve().activations()).isEmpty();
    }

    @Test
    void aStartBroughtForwardFromTheTailIsNotPaidTwice() {
        var given = new Case(mw(10))
                .add(thermal("peaker", 10, 10, 40).startupCost(90_000).minimumTimeOn(minutes(60)), 1, mw(0, 10));
        MechanismResult result = given.solve();
        assertThat(given.path(result, "peaker")).containsExactly(10, 10);
        assertThat(result.steps().get(0).cost()).isEqualTo(200);
    }

    @Test
    void unservedEnergyNamesItsCauses() {
        var given = new Case(mw(10))
                .add(thermal("slow", 0, 500, 50).notice(minutes(60)), 100)
                .add(thermal("cold", 10, 300, 50).startupTime(minutes(20)), 0)
                .add(thermal("base", 10, 200, 50).minimumTimeOn(minutes(480)), 0)
                .add(thermal("big", 90, 100, 50), 0)
                .add(thermal("unplanned", 0, 50, 50), 0, mw());
        assertThat(given.solve().solve().detail())
                .isEqualTo("10 MW unserved at 2030-01-07T10:00:00Z: "
                        + "400 MW left out by a notice too long for bm.lead and bm.frame (slow); "
                        + "300 MW left out by a start-up time too long for bm.lead and bm.frame (cold); "
                        + "200 MW with a minimum time on that runs past bm.tail (base); "
                        + "100 MW whose start, with the redispatch that it forces, weighs more than the shortfall (big); "
                        + "50 MW with no plan (unplanned).");
    }

    @Test
    void spillIsCostedAtItsRealPrice() {
        MechanismResult result = new Case(mw(-40)).solve();
        assertThat(result.steps()).containsExactly(new MechanismResult.Step(Case.START, -40, 0, 10, 1000));
        assertThat(result.solve().detail()).startsWith("40 MW spilled");
    }

    @Test
    void roundingManyEmptyingStoresKeepsTheBalance() {
        var given = new Case(mw(100)).add(thermal("gas", 0, 500, 90), 0);
        for (int i = 0; i < 60; i++) {
            given.add(
                            unit("battery" + i, UnitType.STORAGE, -5, 5, 10)
                                    .minEnergy(0)
                                    .dischargeEfficiency(0.9004),
                            0)
                    .storing(0.25);
        }
        assertThat(given.solve().activations().stream()
                        .mapToDouble(Activation::mw)
                        .sum())
                .isCloseTo(100, within(1e-6));
    }

    @Test
    void aSolveWithNoTimeFailsAndActivatesNothing() {
        Case given = RandomCases.fleet(3, 60, 8, 0);
        MechanismResult result =
                Mechanism.solve(given.imbalance(), given.states(), given.settings, Duration.ZERO, null);
        assertThat(result.solve().status()).isEqualTo(Solve.Status.FAILED);
        assertThat(result.solve().detail()).contains("time limit");
        assertThat(result.activations()).isEmpty();
        assertThat(result.steps())
                .allSatisfy(step -> assertThat(4 * (step.unservedMwh() - step.spilledMwh()))
                        .isCloseTo(step.needMw(), within(0.01)));
    }

    @Test
    void aSolutionThatFailsTheCheckerIsWithheldAndItsModelSaved(@TempDir Path folder) {
        var given = new Case(mw(50)).add(thermal("coal", 10, 200, 40).ramp(2), 100);
        Window window = Window.frame(given.gate, given.settings, 50);
        List<UnitMoveBounds> fleet = List.of(new UnitMoveBounds(given.states().get(0), window, 1));
        var tooSteep = new FleetMoves(new double[][] {{50}}, 0, 0, Solve.Status.OPTIMAL);
        Path file = folder.resolve("bm-20300107T1000Z-north.mps");
        assertThatThrownBy(() -> DeliveryCheck.passed(window, fleet, tooSteep, given.needs, "north", folder))
                .hasMessageContainingAll("coal", "D2", file.toString());
        assertThat(file).content().contains("rampUp(coal,0)");
    }

    @Test
    void modelsAreSavedInsideTheirFolderWhateverTheAreaIsCalled(@TempDir Path folder) {
        var given = new Case(mw(50)).add(thermal("peaker", 20, 100, 80).minimumTimeOn(minutes(120)), 0);
        Mechanism.solve(
                new Imbalance(given.gate, "../a b", given.imbalance().needs()),
                given.states(),
                given.settings,
                Case.LIMIT,
                folder);
        assertThat(folder.toFile().list())
                .hasSize(2)
                .allMatch(name -> name.matches("bm-20300107T1000Z-___a_b\\.\\w+(\\.tail)?\\.mps"));
    }
}
