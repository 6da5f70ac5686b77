package org.ballast.bm.mechanism;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.MechanismResult;
import org.ballast.model.decision.Solve;
import org.ballast.model.unit.UnitMargins;
import org.junit.jupiter.api.Test;

/** L1 and L2 against enumeration. {@code -Dbm.seeds=10} runs ten times as many seeds. */
class LookAheadOracleTest {

    private static final int SEEDS = 200 * Integer.getInteger("bm.seeds", 1);

    /** What the least shortfall that whole MW can leave weighs, halved. */
    private static final double HALF_A_SHORTFALL = 2500;

    /**
     * A run's instructions are judged by what they leave possible: its frame's shortfall, plus the least that the next
     * run could then reach. That is set against the best of all plans.
     */
    @Test
    void instructionsLeaveNoShortfallThatTheBestPlanAvoids() {
        int lookedAhead = 0;
        int atTheOptimum = 0;
        int regretted = 0;
        int regrettedBlindly = 0;
        var unexplained = new ArrayList<Integer>();
        for (int seed = 0; seed < SEEDS; seed++) {
            Case given = RandomCases.tinyLookingAhead(seed);
            Mechanism.Scored found = given.solveBy(Mechanism.Method.FAST);
            MechanismResult result = found.result();
            assertThat(result.solve().status()).as("seed " + seed).isEqualTo(Solve.Status.OPTIMAL);
            assertThat(result.solve().detail()).as("seed " + seed).doesNotContain("given up");
            if (result.activations().stream().anyMatch(move -> move.mw() != Math.rint(move.mw()))) {
                continue;
            }
            if (result.activations().stream().anyMatch(move -> move.purpose() == Activation.Purpose.LOOK_AHEAD)) {
                lookedAhead++;
                // A fraction of a MW, which the enumeration does not try, can only do better.
                atTheOptimum += found.objective() < new Enumeration(given, true).optimum() + 0.1 ? 1 : 0;
            }
            double[] needs = DoubleStream.concat(Arrays.stream(given.needs), Arrays.stream(given.later))
                    .toArray();
            double best = new Enumeration(given, given.gate, needs, true, true).optimum();
            Case blind = RandomCases.tinyLookingAhead(seed);
            MechanismResult frameAlone = Mechanism.solve(
                    blind.imbalance(),
                    blind.states(),
                    blind.settings.with(List.of("bm.look_ahead=0")),
                    Case.LIMIT,
                    null);
            double reached = leastShortfallAfter(given, result);
            if (reached > best + HALF_A_SHORTFALL) {
                regretted++;
                if (given.states().stream()
                        .noneMatch(unit -> new UnitMargins(unit, given.first, given.first + 1).isUncertain())) {
                    unexplained.add(seed);
                }
            }
            regrettedBlindly += (frameAlone.activations().equals(result.activations())
                                    ? reached
                                    : leastShortfallAfter(blind, frameAlone))
                            > best + HALF_A_SHORTFALL
                    ? 1
                    : 0;
        }
        assertThat(unexplained)
                .as("regrets without D5 or D7, which margins leave out")
                .hasSizeLessThanOrEqualTo(SEEDS / 400);
        System.out.println(regretted + " regrets, against " + regrettedBlindly + " without looking ahead; unexplained: "
                + unexplained);
        assertThat(lookedAhead).isGreaterThan(SEEDS / 10);
        assertThat(atTheOptimum).isGreaterThanOrEqualTo(lookedAhead * 9 / 10);
        assertThat(regretted).isLessThan(regrettedBlindly / 3);
    }

    private static double leastShortfallAfter(Case given, MechanismResult result) {
        double[] left = DoubleStream.concat(Arrays.stream(given.needs), Arrays.stream(given.later))
                .toArray();
        for (Activation move : result.activations()) {
            int i = given.settings.grid().floor(move.start()) - given.first;
            if (i < left.length) {
                left[i] -= move.mw();
            }
        }
        var next =
                new Enumeration(given, given.after(result, 1, 1), Arrays.copyOfRange(left, 1, left.length), true, true);
        return next.shortfall(given.first, left[0]) + next.optimum();
    }
}
