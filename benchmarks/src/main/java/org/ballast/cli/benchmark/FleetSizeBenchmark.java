package org.ballast.cli.benchmark;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.ballast.feeds.generate.Generator;

/** What streaming costs on a large fleet, and how time and memory grow with the fleet. */
final class FleetSizeBenchmark implements Benchmark {
    private static final int GROWTH = 12;

    @Override
    public String name() {
        return "fleet";
    }

    @Override
    public List<Row> run(Path referenceData, PrintWriter progress) throws IOException {
        TimedRun small = TimedRun.withScenario(
                Generator.generate(500, 10, 1, 1), folder -> TimedRun.of(folder, "kafka", progress));
        return TimedRun.withScenario(Generator.generate(5000, 10, 1, 1), folder -> {
            TimedRun large = TimedRun.of(folder, "kafka", progress);
            double time = large.seconds() / small.seconds();
            double memory = (double) large.heapMegabytes() / small.heapMegabytes();
            return List.of(
                    large.against(
                            TimedRun.of(folder, "direct", progress),
                            "One day of 5,000 units in 10 areas, all processes",
                            2),
                    new Row(
                            "500 against 5,000 units, through Kafka",
                            "at most " + GROWTH + " times the time and the memory",
                            String.format(
                                    Locale.ROOT,
                                    "%.1f times the time (%.0f s to %.0f s), %.1f times the heap (%d MB to %d MB)",
                                    time,
                                    small.seconds(),
                                    large.seconds(),
                                    memory,
                                    small.heapMegabytes(),
                                    large.heapMegabytes()),
                            time <= GROWTH && memory <= GROWTH));
        });
    }
}
