package org.ballast.studies.hindsight;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.ballast.bm.mechanism.Hindsight;
import org.ballast.feeds.result.ResultReader;
import org.ballast.feeds.result.RunScenario;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.model.amount.Amounts;

/**
 * L7: how far a run is from the least possible cost of its period.
 *
 * @param best the best schedule that is known, which may be the run's own
 * @param bound no schedule costs less
 * @param proven false if the search ended before the gap was closed
 */
public record Distance(Hindsight.Cost run, Hindsight.Cost best, double bound, boolean proven) {

    /**
     * @param overrides assignments such as {@code bm.voll=3000}, on top of the run's settings
     * @param gapShare the search ends within this share of the bound
     * @throws BadInputException if either folder cannot be read
     */
    public static Distance of(
            Path scenarioFolder, Path resultFolder, List<String> overrides, double gapShare, Duration timeLimit) {
        var results = new ResultReader(resultFolder);
        Scenario scenario = RunScenario.read(scenarioFolder, resultFolder, overrides);
        var data = new FinalData(scenario);
        Hindsight.Schedule ran = RunSchedule.read(results, scenario, data);
        Hindsight period = data.hindsight();
        Hindsight.Cost run = period.cost(ran);
        Hindsight.Best best = period.solve(gapShare, timeLimit);
        Hindsight.Cost least = best.schedule() == null ? run : period.cost(best.schedule());
        least = least.total() <= run.total() ? least : run;
        // Rounding to whole kW can take a schedule a few cents below the solver's bound.
        return new Distance(run, least, Math.min(best.bound(), least.total()), best.proven());
    }

    /** What the run cost more than the best schedule. */
    public double excess() {
        return Amounts.money(run.total() - best.total());
    }
}
