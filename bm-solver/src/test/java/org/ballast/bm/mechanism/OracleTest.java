package org.ballast.bm.mechanism;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPSolverParameters;
import com.google.ortools.linearsolver.MPVariable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ballast.bm.mechanism.internal.model.Formulation;
import org.ballast.bm.mechanism.internal.model.UnitModel;
import org.ballast.bm.mechanism.internal.model.UnitMoveBounds;
import org.ballast.bm.mechanism.internal.model.Window;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.MechanismResult;
import org.ballast.model.decision.Solve;
import org.ballast.model.delivery.Deliverability;
import org.ballast.model.unit.UnitState;
import org.ballast.optimizer.Deadline;
import org.ballast.optimizer.Model;
import org.junit.jupiter.api.Test;

/** Seeded comparisons with enumeration, SCIP and the plain model. {@code -Dbm.seeds=10} runs ten times as many. */
class OracleTest {
    private static final int EFFORT = Integer.getInteger("bm.seeds", 1);

    /** In the rare seeds, a price is so low that spilling pays, and a store's plan has just turned with no rest. */
    @Test
    void tinyFleetsReachTheObjectiveFoundByEnumeration() {
        int seeds = 200 * EFFORT;
        int whole = 0;
        for (int seed : IntStream.concat(IntStream.range(0, seeds), IntStream.of(1169, 3925))
                .toArray()) {
            Case given = RandomCases.tiny(seed);
            var frameAlone = Mechanism.solve(
                    given.imbalance(), given.states(), given.settings.with(List.of("bm.tail=PT0S")), Case.LIMIT, null);
            var oracle = new Enumeration(
                    given, frameAlone.steps().stream().anyMatch(step -> step.unservedMwh() + step.spilledMwh() > 0));
            double optimum = oracle.optimum();
            for (Mechanism.Method method : Mechanism.Method.values()) {
                Mechanism.Scored found = given.solveBy(method);
                String label =
                        "seed " + seed + ", " + method + ": " + found.result().solve();
                if (found.result().activations().stream().allMatch(move -> move.mw() == Math.rint(move.mw()))) {
                    whole++;
                    assertThat(found.objective()).as(label).isCloseTo(optimum, within(0.1));
                    assertThat(oracle.score(found.result())).as(label).isCloseTo(optimum, within(0.1));
                } else {
                    // A fraction of a MW, which the enumeration does not try, can only do better.
                    assertThat(found.objective()).as(label).isLessThan(optimum + 0.1);
                    assertThat(oracle.score(found.result())).as(label).isCloseTo(found.objective(), within(100.0));
                }
            }
        }
        assertThat(whole).isGreaterThan(2 * seeds * 9 / 10);
    }

    @Test
    void theModelIsNeverInfeasibleAndNoSolutionBreachesARule() {
        int activations = 0;
        for (int seed = 0; seed < 100 * EFFORT; seed++) {
            Case given = RandomCases.fleet(seed, 2 + seed % 9, 1 + seed % 6, seed % 5);
            MechanismResult result = given.solve();
            String label = "seed " + seed + ": " + result.solve();
            assertThat(result.solve().status()).as(label).isEqualTo(Solve.Status.OPTIMAL);
            for (UnitState unit : given.states()) {
                assertThat(Deliverability.check(
                                unit,
                                given.gate,
                                given.moves(result, unit.unit().name())))
                        .as(label)
                        .isEmpty();
            }
            for (MechanismResult.Step step : result.steps()) {
                double moved = result.activations().stream()
                        .filter(move -> move.start().equals(step.start()))
                        .mapToDouble(Activation::mw)
                        .sum();
                assertThat(moved + 4 * (step.unservedMwh() - step.spilledMwh()))
                        .as(label)
                        .isCloseTo(step.needMw(), within(0.01));
            }
            assertThat(result.activations()).allMatch(move -> move.mw() == Amounts.power(move.mw()));
            activations += result.activations().size();
        }
        assertThat(activations).isGreaterThan(300 * EFFORT);
    }

    @Test
    void activatingNothingIsFeasibleWhateverThePlans() {
        for (int seed = 0; seed < 100 * EFFORT; seed++) {
            Case given = RandomCases.fleet(seed, 12, 1 + seed % 8, seed % 6);
            Window window = frame(given).withTail();
            Formulation complete = complete(given, window);
            Model model = complete.model();
            for (UnitModel unit : complete.units().values()) {
                for (int step = window.first(); step < window.last(); step++) {
                    model.row("idle", "", step).plus(unit.move(step)).equalTo(0);
                }
                unit.binaries.forEach(binary -> model.fix(binary, 0));
            }
            assertThat(model.solve(Deadline.after(Case.LIMIT).options().relaxed())
                            .objective())
                    .as("seed " + seed)
                    .isCloseTo(6500 * Arrays.stream(given.needs).map(Math::abs).sum(), within(0.01));
        }
    }

    @Test
    void theFastPathsAgreeWithThePlainModelWithinTheGap() {
        for (int seed = 0; seed < 15 * EFFORT; seed++) {
            Case given = RandomCases.fleet(seed, 30 + seed % 5 * 20, 1 + seed % 4, seed % 3);
            Mechanism.Scored fast = given.solveBy(Mechanism.Method.FAST);
            Mechanism.Scored plain = given.solveBy(Mechanism.Method.PLAIN);
            assertThat(fast.result().solve().gap()).isLessThanOrEqualTo(100.01);
            assertThat(fast.objective() - plain.objective())
                    .as("seed " + seed)
                    .isBetween(
                            -plain.result().solve().gap() - 0.1,
                            fast.result().solve().gap() + 0.1);
        }
    }

    @Test
    void largerFleetsAgreeWithScipWithinTheGap() {
        Loader.loadNativeLibraries();
        for (int seed = 0; seed < 5 * EFFORT; seed++) {
            Case given = RandomCases.fleet(1000 + seed, 40, 4, 0);
            Mechanism.Scored found = given.solveBy(Mechanism.Method.FAST);

            assertThat(found.objective() - scip(complete(given, frame(given)).model()))
                    .as("seed " + seed)
                    .isBetween(-0.5, found.result().solve().gap() + 0.5);
        }
    }

    @Test
    void theOrderOfTheUnitsChangesNothingEvenAcrossThreads() {
        Case given = RandomCases.fleet(7, 25, 3, 2);
        List<UnitState> states = given.states();
        List<MechanismResult> results = IntStream.range(0, 4)
                .parallel()
                .mapToObj(seed -> {
                    var shuffled = new ArrayList<>(states);
                    Collections.shuffle(shuffled, new Random(seed));
                    return Mechanism.solve(given.imbalance(), shuffled, given.settings, Case.LIMIT, null);
                })
                .toList();
        assertThat(results).containsOnly(given.solve());
        assertThat(results.get(0).activations()).isNotEmpty();
    }

    private static Window frame(Case given) {
        return Window.frame(given.gate, given.settings, 0);
    }

    private static Formulation complete(Case given, Window window) {
        List<UnitMoveBounds> fleet = UnitMoveBounds.movable(given.states()).stream()
                .map(state -> new UnitMoveBounds(state, window, 1))
                .toList();
        return Formulation.complete(window, fleet, given.needs);
    }

    private static double scip(Model model) {
        MPSolver solver = MPSolver.createSolver("SCIP");
        var variables = new MPVariable[model.variableCount()];
        for (int i = 0; i < variables.length; i++) {
            variables[i] = solver.makeVar(model.lower(i), model.upper(i), model.isInteger(i), "x" + i);
            solver.objective().setCoefficient(variables[i], model.cost(i));
        }
        for (int row = 0; row < model.rowCount(); row++) {
            MPConstraint constraint = solver.makeConstraint(model.rowLower(row), model.rowUpper(row));
            model.forEachTerm(row, (factor, variable) -> constraint.setCoefficient(variables[variable], factor));
        }
        var exact = new MPSolverParameters();
        exact.setDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
        assertThat(solver.solve(exact)).isEqualTo(MPSolver.ResultStatus.OPTIMAL);
        double objective = solver.objective().value() + model.offset();
        solver.delete();
        return objective;
    }
}
