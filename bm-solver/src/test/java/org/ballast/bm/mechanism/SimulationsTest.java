package org.ballast.bm.mechanism;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.ballast.bm.mechanism.Case.minutes;
import static org.ballast.bm.mechanism.Case.mw;
import static org.ballast.bm.mechanism.Case.thermal;
import static org.ballast.bm.mechanism.Case.unit;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.ballast.bm.mechanism.internal.model.Formulation;
import org.ballast.bm.mechanism.internal.model.UnitMoveBounds;
import org.ballast.bm.mechanism.internal.model.Window;
import org.ballast.bm.mechanism.internal.search.FastSearch;
import org.ballast.bm.mechanism.internal.search.SolveFailure;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.need.SimulatedCost;
import org.ballast.model.series.Series;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitState;
import org.ballast.model.unit.UnitType;
import org.ballast.optimizer.Deadline;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SimulationsTest {
    private static List<SimulatedCost> simulate(Case given, Duration limit, Double... quantities) {
        Instant execution = Case.START.minus(minutes(30));
        var gate = new Gate(
                Gate.Kind.TSO, BalancingProcess.RR, execution, Case.START, Case.START, given.gate.end(), execution);
        return Simulations.run(
                gate, given.settings.area("north"), List.of(quantities), given.states(gate), given.settings, limit);
    }

    private static Set<String> draw(Case given, long seed) {
        return FleetDraw.thermal(given.states(), given.first, given.settings.area("north"), seed);
    }

    @Test
    void costsAreHourlyAndAStartFallsOnItsFirstStep() {
        var given = new Case(mw(0, 0), "areas.north.bm_share=1")
                .add(thermal("coal", 20, 100, 40), 80)
                .with(Series.MFRR_UP, 20)
                .add(thermal("gas", 10, 100, 90).startupCost(500).notice(minutes(30)), 0);
        assertThat(simulate(given, Case.LIMIT, 50.0, -30.0, 0.0, 10.0, 50.0))
                .containsExactly(
                        new SimulatedCost(50, List.of(800 + 2700 + 4 * 500.0, 800 + 2700.0)),
                        new SimulatedCost(-30, List.of(-1200.0, -1200.0)),
                        new SimulatedCost(0, List.of(0.0, 0.0)),
                        new SimulatedCost(10, List.of(400.0, 400.0)),
                        new SimulatedCost(50, List.of(5500.0, 3500.0)));
    }

    @Test
    void otherUnitsOfferTheirShareOfHeadroomAndThereIsNoTail() {
        var given = new Case(mw(0), "areas.north.bm_share=0.6")
                .add(unit("battery", UnitType.STORAGE, -50, 50, 70), 0)
                .add(thermal("peaker", 10, 100, 90).minimumTimeOn(minutes(60)), 0);
        assertThat(simulate(given, Case.LIMIT, 40.0).get(0).hourlyCosts()).containsExactly(30 * 70 + 10 * 26_000.0);
    }

    @Test
    void aSimulationThatRunsOutOfTimeHasNoCosts() {
        assertThat(simulate(RandomCases.fleet(3, 60, 4, 0), Duration.ZERO, 300.0)
                        .get(0)
                        .hourlyCosts())
                .isEmpty();
    }

    @Test
    void aReusedModelGivesWhatAFreshOneDoes() {
        for (int seed = 0; seed < 3; seed++) {
            Case given = RandomCases.fleet(seed, 20, 3, 0);
            Window window = Window.frame(given.gate, given.settings, 200);
            List<UnitMoveBounds> fleet = UnitMoveBounds.movable(given.states()).stream()
                    .map(state -> new UnitMoveBounds(state, window, 1))
                    .toList();
            try (var reused = new FastSearch(window, fleet)) {
                for (double need : mw(20, 150, -80, 60)) {
                    Formulation plain = Formulation.complete(window, fleet, mw(need, need, need));
                    try {
                        Deadline deadline = Deadline.after(Case.LIMIT);
                        assertThat(reused.solve(mw(need, need, need), deadline).objective()
                                        - plain.model()
                                                .solve(deadline.options())
                                                .objective())
                                .isBetween(-0.1, 100.1);
                    } catch (SolveFailure e) {
                        throw new AssertionError(e);
                    }
                }
            }
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.3, 0.5, 0.8, 1})
    void theDrawMeetsItsShareOfEachFuel(double share) {
        var given = new Case(mw(0), "areas.north.bm_share=" + share);
        for (int i = 0; i < 24; i++) {
            given.add(
                    thermal("unit" + i, 0, 20 + 37 * i % 400, 50)
                            .fuel(List.of("coal", "gas", "oil").get(i % 3)),
                    0);
        }
        for (int seed = 0; seed < 30; seed++) {
            Set<String> drawn = draw(given, seed);
            for (List<Unit> fuel : given.states().stream()
                    .map(UnitState::unit)
                    .collect(Collectors.groupingBy(Unit::fuel))
                    .values()) {
                double taken = fuel.stream()
                        .filter(unit -> drawn.contains(unit.name()))
                        .mapToDouble(Unit::maxPower)
                        .sum();
                assertThat(taken / fuel.stream().mapToDouble(Unit::maxPower).sum())
                        .isCloseTo(share, within(0.1001));
            }
        }
    }

    @Test
    void theDrawRepeatsWithItsSeedInAnyOrderAndChangesWithAnother() {
        Case given = RandomCases.fleet(1, 60, 1, 0);
        var reversed = new ArrayList<>(given.states());
        Collections.reverse(reversed);
        assertThat(FleetDraw.thermal(reversed, given.first, given.settings.area("north"), 5))
                .isEqualTo(draw(given, 5))
                .isNotEqualTo(draw(given, 6));
    }

    @Test
    void aShareThatCannotBeMetTakesTheNearestDraw() {
        var given = new Case(mw(0), "areas.north.bm_share=0.4")
                .add(thermal("small", 0, 100, 50), 0)
                .add(thermal("large", 0, 900, 50), 0);
        assertThat(draw(given, 0)).containsExactly("small");
    }
}
