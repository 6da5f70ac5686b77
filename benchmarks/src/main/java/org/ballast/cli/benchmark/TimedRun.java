package org.ballast.cli.benchmark;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Pattern;
import org.apache.kafka.common.utils.Utils;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.feeds.scenario.ScenarioWriter;
import org.ballast.model.name.Labels;
import org.ballast.model.settings.Preset;

/**
 * A whole {@code ballast run} in a fresh process, from its start to its exit.
 *
 * @param heapMegabytes the most that any collection left in use
 */
record TimedRun(double seconds, long heapMegabytes, Path results) {
    /** Work on a scenario in a scratch folder. */
    interface Work<T> {
        T in(Path folder) throws IOException;
    }

    static <T> T withScenario(Scenario scenario, Work<T> work) throws IOException {
        Path folder = Files.createTempDirectory("ballast-benchmark-");
        try {
            ScenarioWriter.write(scenario, folder.resolve("scenario"));
            return work.in(folder);
        } finally {
            Utils.delete(folder.toFile());
        }
    }

    static TimedRun of(Path folder, String engine, PrintWriter progress) throws IOException {
        return of(folder, engine, Preset.OPERATOR, progress);
    }

    static TimedRun of(Path folder, String engine, Preset rules, PrintWriter progress) throws IOException {
        Path results = folder.resolve(engine);
        Path collections = folder.resolve(engine + ".gc");
        Path log = folder.resolve(engine + ".log");
        long start = System.nanoTime();
        Process run = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xlog:gc:file=" + collections,
                        "-cp",
                        System.getProperty("java.class.path"),
                        "org.ballast.cli.Main",
                        "run",
                        folder.resolve("scenario").toString(),
                        "--engine",
                        engine,
                        "--set",
                        "rules=" + Labels.of(rules),
                        "--out",
                        results.toString())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        if (run.onExit().join().exitValue() != 0) {
            throw new IOException("The " + engine + " run failed: " + Files.readString(log));
        }
        double seconds = (System.nanoTime() - start) / 1e9;
        long heap = Pattern.compile("->(\\d+)M")
                .matcher(Files.readString(collections))
                .results()
                .mapToLong(match -> Long.parseLong(match.group(1)))
                .max()
                .orElse(0);
        progress.printf(Locale.ROOT, "%s, %s: %.0f s, %d MB of heap%n", engine, Labels.of(rules), seconds, heap);
        return new TimedRun(seconds, heap, results);
    }

    /** The row that sets this run through Kafka against the direct engine's. */
    Benchmark.Row against(TimedRun direct, String work, int target) throws IOException {
        boolean same = true;
        try (var tables = Files.newDirectoryStream(results, "*.csv")) {
            for (Path table : tables) {
                same &= Files.mismatch(table, direct.results.resolve(table.getFileName())) < 0;
            }
        }
        double ratio = seconds / direct.seconds;
        return new Benchmark.Row(
                work,
                "Kafka at most " + target + " times the direct engine's time",
                String.format(
                        Locale.ROOT,
                        "%.2f times (%.0f s against %.0f s); the files %s",
                        ratio,
                        seconds,
                        direct.seconds,
                        same ? "are identical" : "differ"),
                same && ratio <= target);
    }
}
