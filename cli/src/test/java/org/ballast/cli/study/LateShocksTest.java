package org.ballast.cli.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.ballast.cli.Ballast.assertSameResults;
import static org.ballast.cli.Ballast.on;
import static org.ballast.cli.Ballast.succeed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntFunction;
import org.ballast.cli.cluster.TestCluster;
import org.ballast.engine.Ballast;
import org.ballast.engine.RunResults;
import org.ballast.feeds.result.Summary;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.feeds.scenario.ScenarioWriter;
import org.ballast.feeds.study.Audit;
import org.ballast.feeds.study.Verdict;
import org.ballast.model.decision.Activation;
import org.ballast.model.series.Series;
import org.ballast.model.series.Timeline;
import org.ballast.model.series.Update;
import org.ballast.model.time.Grid;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** R and V on random fleets, judged by the audit. {@code -Dshocks.seeds=N} gives the long form, from {@code -Dshocks.first}, with {@code -Dshocks.size} times the units. */
class LateShocksTest {
    private static final int FIRST = Integer.getInteger("shocks.first", 0);
    private static final int SEEDS = Integer.getInteger("shocks.seeds", 16);

    @TempDir
    Path temp;

    @Test
    void whateverArrivesTheFinalStatePassesTheAuditAndEnergyBalances() {
        assertThat(auditAll(SEEDS, RandomFleet::shocked)).containsKeys("R1", "R2", "R3", "forced breaches");
    }

    @Test
    void soItDoesWithDirectActivationsAndRefusals() {
        assertThat(auditAll(SEEDS / 2, RandomFleet::answered)).containsKeys("direct activations", "refusals");
    }

    @Test
    void soItDoesOnAGridWhoseLinesTrip() {
        assertThat(auditAll(Math.max(4, SEEDS / 10), seed -> RandomGrid.under(RandomFleet.answered(seed, 1), seed)))
                .containsKeys("load flows", "direct activations");
    }

    /** In the last two, a cut for a ramp or a rest spares the energy for which a store's plan had just been cut. */
    @ParameterizedTest
    @ValueSource(ints = {808, 1376, 1499})
    void aStoreIsCutNoMoreThanItMustBe(int seed) {
        Scenario scenario = RandomFleet.shocked(seed, 3);

        assertThat(audit(scenario, Ballast.of(scenario).run()).findings()).isEmpty();
    }

    /**
     * In this order: a store turns within a step; a charge is rounded twice; a decision puts off a forced breach; a level ends
     * where only the mode changes; both of two opposite bids are refused; a start is refused; a bid with no minimum is tied
     * to one that has one; and twice a store's moves only hold together.
     */
    @ParameterizedTest
    @CsvSource({"5,3", "10,3", "26,3", "217,3", "382,3", "2317,1", "1248,3", "1439,3", "466,1"})
    void rareCasesPassWithDirectActivations(int seed, int size) {
        Scenario scenario = RandomFleet.answered(seed, size);

        assertThat(audit(scenario, Ballast.of(scenario).run()).findings()).isEmpty();
    }

    /** Returns how many checks and cuts of each kind there were. */
    private Map<String, Long> auditAll(int seeds, IntFunction<Scenario> fleets) {
        var tally = new TreeMap<String, Long>();
        var failed = new TreeSet<Integer>();
        for (int seed = FIRST; seed < FIRST + seeds; seed++) {
            Scenario scenario = fleets.apply(seed);
            RunResults results = Ballast.of(scenario).run();
            Verdict verdict = audit(scenario, results);
            for (String finding : verdict.findings().stream().limit(3).toList()) {
                System.out.println("seed " + seed + ", " + finding);
                failed.add(seed);
            }
            verdict.checks().forEach((kind, count) -> tally.merge(kind, count, Long::sum));
            results.cuts().forEach(cut -> tally.merge(cut.rule(), 1L, Long::sum));
            assertEnergyBalances(seed, scenario, results);
            if ((seed + 1) % 50 == 0 || seed + 1 == FIRST + seeds) {
                System.out.println("up to seed " + seed + ": " + tally);
            }
        }
        assertThat(failed).as("the seeds whose findings are printed above").isEmpty();
        return tally;
    }

    @Test
    void withoutShocksNothingIsCutAndWhatWasDecidedIsPaid() {
        for (int seed = FIRST; seed < FIRST + Math.max(8, SEEDS / 10); seed++) {
            Scenario scenario = RandomFleet.calm(seed);
            RunResults results = Ballast.of(scenario).run();
            assertThat(results.cuts()).as("seed %d", seed).isEmpty();
            assertThat(audit(scenario, results).findings()).as("seed %d", seed).isEmpty();

            // The cost as decided also counts the moves that the period's last runs force after its end.
            double hours = scenario.settings().grid().hours();
            double later = 0;
            // Unserved energy is rounded to 0.001 MWh before the shortfall is priced.
            double rounding = results.mechanismRuns().stream()
                            .flatMap(run -> run.steps().stream())
                            .filter(step -> step.cost() > 0 && step.unservedMwh() + step.spilledMwh() > 0)
                            .count()
                    * 0.0005
                    * scenario.settings().mechanism().voll();
            for (Activation made : results.activations()) {
                later += made.start().isBefore(scenario.settings().to())
                        ? 0
                        : made.mw() * hours * made.price() + made.startupCost();
                rounding += 0.01 + 0.005 * Math.abs(made.mw()) * hours;
            }
            Summary summary = results.summary();
            assertThat(summary.outcome().settledCost())
                    .as("seed %d", seed)
                    .isCloseTo(summary.cost() - summary.shortfallCost() - later, within(rounding));
        }
    }

    @ParameterizedTest
    @CsvSource({"1,3", "4,2"})
    void bothEnginesWriteTheSameBytes(int offset, int partitions) throws IOException {
        Path scenario = temp.resolve("scenario");
        ScenarioWriter.write(
                offset == 1 ? RandomFleet.answered(FIRST + offset) : RandomFleet.shocked(FIRST + offset), scenario);
        succeed("run", scenario, "--out", temp.resolve("direct"), "--engine", "direct");
        succeed(on(TestCluster.fresh(), "run", scenario, "--out", temp.resolve("kafka"), "--partitions", partitions));
        assertThat(Files.readAllLines(temp.resolve("direct/cuts.csv"))).hasSizeGreaterThan(1);
        assertSameResults(temp.resolve("kafka"), temp.resolve("direct"));
    }

    private Verdict audit(Scenario scenario, RunResults results) {
        ScenarioWriter.write(scenario, temp.resolve("scenario"));
        results.write(temp.resolve("results"));
        return Audit.of(temp.resolve("scenario"), temp.resolve("results"), List.of());
    }

    /** Over all zones the flows cancel, so on each step the plans, what was delivered and all imbalances add up to nothing. */
    private static void assertEnergyBalances(int seed, Scenario scenario, RunResults results) {
        Grid grid = scenario.settings().grid();
        var sums = new TreeMap<Instant, Double>();
        results.balances().forEach(area -> sums.merge(area.start(), area.imbalanceMw() * grid.hours(), Double::sum));
        results.imbalances().forEach(portfolio -> sums.merge(portfolio.start(), portfolio.imbalanceMwh(), Double::sum));
        results.settlements().forEach(unit -> sums.merge(unit.start(), unit.deliveredMwh(), Double::sum));
        var plans = new TreeMap<String, Timeline>();
        scenario.all(Update.class).stream()
                .filter(update -> update.series() == Series.PLAN)
                .forEach(update -> plans.computeIfAbsent(update.subject(), name -> new Timeline())
                        .apply(update, update.issuedAt()));
        sums.forEach((start, mwh) -> {
            int step = grid.floor(start);
            double planned = plans.values().stream()
                    .mapToDouble(plan -> plan.averages(grid, step, step + 1, gap -> 0)[0])
                    .sum();
            assertThat(mwh + planned * grid.hours())
                    .as("seed %d at %s", seed, start)
                    .isCloseTo(0, within(0.02));
        });
    }
}
