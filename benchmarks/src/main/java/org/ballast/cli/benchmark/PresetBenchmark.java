package org.ballast.cli.benchmark;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.ballast.feeds.generate.Generator;
import org.ballast.model.settings.Preset;
import org.ballast.optimizer.Row;

/** What the operator's rules, and looking ahead above all, cost a study in time. */
final class PresetBenchmark implements Benchmark {

    private static final double TARGET = 1.5;

    @Override
    public String name() {
        return "presets";
    }

    @Override
    public List<Row> run(Path referenceData, PrintWriter progress) throws IOException {
        return TimedRun.withScenario(Generator.generate(5000, 10, 1, 1), folder -> {
            double atlas = TimedRun.of(folder, "direct", Preset.ATLAS, progress).seconds();
            double operator =
                    TimedRun.of(folder, "direct", Preset.OPERATOR, progress).seconds();
            return List.of(new Row(
                    "One day of 5,000 units in 10 areas, direct engine",
                    "operator at most " + TARGET + " times atlas's time",
                    String.format(Locale.ROOT, "%.2f times (%.0f s against %.0f s)", operator / atlas, operator, atlas),
                    operator <= TARGET * atlas));
        });
    }
}
