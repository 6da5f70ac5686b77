package org.ballast.clearing.auction.internal.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.Random;
import java.util.stream.IntStream;
import org.ballast.optimizer.Model;
import org.ballast.optimizer.Options;
import org.ballast.optimizer.Row;
import org.ballast.optimizer.Solution;
import org.junit.jupiter.api.Test;

/** Against an enumeration of every choice among ten blocks under four dense rows. */
class BranchingTest {
    private static final int BLOCKS = 10;
    private static final Options PATIENT = Options.within(Duration.ofMinutes(1));

    private static Model blocks(int seed) {
        var random = new Random(seed);
        var model = new Model();
        IntStream.range(0, BLOCKS).forEach(i -> model.setCost(model.binary("on", "", i), -1 - random.nextInt(100)));
        for (int line = 0; line < 4; line++) {
            Row row = model.row("line", "", line);
            IntStream.range(0, BLOCKS).forEach(block -> row.plus(random.nextInt(50) - 10, block));
            row.atMost(40);
        }
        return model;
    }

    private static double least(Model model) {
        return IntStream.range(0, 1 << BLOCKS)
                .filter(choice -> IntStream.range(0, model.rowCount()).allMatch(row -> {
                    double[] used = {0};
                    model.forEachTerm(row, (factor, block) -> used[0] += factor * (choice >> block & 1));
                    return used[0] <= model.rowUpper(row);
                }))
                .mapToDouble(choice -> IntStream.range(0, BLOCKS)
                        .mapToDouble(block -> model.cost(block) * (choice >> block & 1))
                        .sum())
                .min()
                .orElseThrow();
    }

    private static Solution solve(Model model, double gap, double toBeat) {
        return new Branching(model, gap, toBeat).solve(() -> PATIENT).orElseThrow();
    }

    @Test
    void itFindsTheOptimumAndNeverClaimsABoundAboveIt() {
        for (int seed = 0; seed < 60; seed++) {
            Model model = blocks(seed);
            double least = least(model);

            assertThat(solve(model, 0.5, 1).objective()).as("seed " + seed).isCloseTo(least, within(1e-6));
            Solution rough = solve(model, 30, 100);
            assertThat(rough.bound()).as("seed " + seed).isBetween(rough.objective() - 30.000001, least + 1e-6);
            Solution unbeaten = solve(model, 0.5, least);
            assertThat(unbeaten.found()).as("seed " + seed).isFalse();
            assertThat(unbeaten.bound()).as("seed " + seed).isBetween(least - 0.500001, least + 1e-6);
        }
    }

    @Test
    void withNoTimeItGivesUpAndLeavesTheModelAsItWas() {
        Model model = blocks(1);
        int[] solves = {0};

        assertThat(new Branching(model, 0.5, 1).solve(() -> ++solves[0] < 3 ? PATIENT : Options.within(Duration.ZERO)))
                .isEmpty();
        assertThat(model.solve(PATIENT).objective()).isCloseTo(least(model), within(1e-6));
    }
}
