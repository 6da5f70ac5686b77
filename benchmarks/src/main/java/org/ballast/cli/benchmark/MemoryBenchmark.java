package org.ballast.cli.benchmark;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.ballast.feeds.generate.Generator;
import org.ballast.feeds.table.Row;

/** Whether a direct run of a month needs more memory than one of ten days, its input included. */
final class MemoryBenchmark implements Benchmark {
    private static final int UNITS = 200;
    private static final double ALLOWED = 1.1;

    /** The heap grows only as far as what is live, so that spare room hides nothing. Both runs get both compilers. */
    private static final String TIGHT =
            "-XX:+UseSerialGC -Xms40m -Xmn24m -XX:MinHeapFreeRatio=15 -XX:TieredStopAtLevel=4";

    @Override
    public String name() {
        return "memory";
    }

    @Override
    public List<Row> run(Path referenceData, PrintWriter progress) throws IOException {
        TimedRun shorter = run(10);
        TimedRun longer = run(30);
        double ratio = (double) longer.residentBytes() / shorter.residentBytes();
        return List.of(new Row(
                "A direct run of " + UNITS + " units, 30 days against 10",
                "the same peak memory, within a tenth",
                String.format(
                        Locale.ROOT,
                        "%.2f times (%.0f against %.0f MB); live heap %d against %d MB",
                        ratio,
                        longer.residentBytes() / 1e6,
                        shorter.residentBytes() / 1e6,
                        longer.liveMegabytes(),
                        shorter.liveMegabytes()),
                ratio <= ALLOWED));
    }

    private static TimedRun run(int days) throws IOException {
        return TimedRun.withScenario(
                Generator.generate(UNITS, 2, days, 1),
                folder -> Launcher.own()
                        .run(
                                folder.resolve("out"),
                                TIGHT,
                                "run",
                                folder.resolve("scenario"),
                                "--engine=direct",
                                "--set=rules=atlas",
                                "--format=parquet"));
    }
}
