package org.ballast.cli.benchmark;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.feeds.scenario.ScenarioWriter;
import org.ballast.model.name.Labels;
import org.ballast.model.settings.Preset;

/**
 * A whole command in a fresh process, from its start to its exit.
 *
 * @param residentBytes the peak of the process; 0 if it is not known
 * @param collections the log of its garbage collector
 */
record TimedRun(double seconds, long residentBytes, String collections, Path results) {
    /** Work in a scratch folder. */
    interface Work<T> {
        T in(Path folder) throws IOException;
    }

    static <T> T withScenario(Scenario scenario, Work<T> work) throws IOException {
        return inScratch(folder -> {
            ScenarioWriter.write(scenario, folder.resolve("scenario"));
            return work.in(folder);
        });
    }

    static <T> T inScratch(Work<T> work) throws IOException {
        Path folder = Files.createTempDirectory("ballast-benchmark-");
        try {
            return work.in(folder);
        } finally {
            Utils.delete(folder.toFile());
        }
    }

    static TimedRun of(Path folder, String engine, PrintWriter progress) throws IOException {
        return of(folder, engine, Preset.OPERATOR, progress);
    }

    static TimedRun of(Path folder, String engine, Preset rules, PrintWriter progress) throws IOException {
        TimedRun run = Launcher.own()
                .run(
                        folder.resolve(engine),
                        "",
                        "run",
                        folder.resolve("scenario"),
                        "--engine",
                        engine,
                        "--set",
                        "rules=" + Labels.of(rules));
        progress.printf(
                Locale.ROOT,
                "%s, %s: %.0f s, %d MB of heap%n",
                engine,
                Labels.of(rules),
                run.seconds,
                run.heapMegabytes());
        return run;
    }

    /** The most that any collection left in use. */
    long heapMegabytes() {
        return heapAfter("Pause");
    }

    /** The most that a full collection left, which is what the run needs. */
    long liveMegabytes() {
        return heapAfter("Pause Full");
    }

    private long heapAfter(String kind) {
        return Pattern.compile(kind + ".*->(\\d+)M")
                .matcher(collections)
                .results()
                .mapToLong(match -> Long.parseLong(match.group(1)))
                .max()
                .orElse(0);
    }

    long resultBytes() throws IOException {
        try (Stream<Path> files = Files.walk(results)) {
            return files.filter(Files::isRegularFile)
                    .mapToLong(file -> file.toFile().length())
                    .sum();
        }
    }

    /** A figure of its {@code summary.json}, by a JSON pointer. */
    double summary(String pointer) throws IOException {
        return new ObjectMapper()
                .readTree(results.resolve("summary.json").toFile())
                .requiredAt(pointer)
                .asDouble();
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
