package org.ballast.cli.benchmark;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.ballast.feeds.generate.Generator;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.feeds.table.Row;

/** What a large grid adds to the time of a run. */
final class GridBenchmark implements Benchmark {
    private static final int TARGET = 2;

    @Override
    public String name() {
        return "grid";
    }

    @Override
    public List<Row> run(Path referenceData, PrintWriter progress) throws IOException {
        double without = seconds(Generator.generate(5000, 10, 1, 1), progress);
        double with = seconds(Generator.generate(5000, 10, 1, 1, 2000), progress);
        return List.of(new Row(
                "One day of 5,000 units on a grid of 2,000 buses, direct engine",
                "at most " + TARGET + " times the time without it",
                String.format(Locale.ROOT, "%.2f times (%.0f s against %.0f s)", with / without, with, without),
                with <= TARGET * without));
    }

    private static double seconds(Scenario scenario, PrintWriter progress) throws IOException {
        return TimedRun.withScenario(scenario, folder -> TimedRun.of(folder, "direct", progress))
                .seconds();
    }
}
