package org.ballast.cli.benchmark;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import org.ballast.feeds.rts.RtsGmlc;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.feeds.table.Row;
import org.ballast.model.settings.Settings;

/** What streaming costs on a long history of a small fleet, where the hops between stages weigh most. */
final class HistoryBenchmark implements Benchmark {
    @Override
    public String name() {
        return "history";
    }

    @Override
    public List<Row> run(Path referenceData, PrintWriter progress) throws IOException {
        Scenario fortnight = RtsGmlc.read(referenceData.resolve("rts-gmlc"), null, null);
        // The solves are kept light, so that the hops are what is measured.
        Settings settings = fortnight.settings().with(List.of("rules=atlas", "grid.mode=ignore"));
        return TimedRun.withScenario(
                new Scenario(settings, fortnight.inputs(), List.of()),
                folder -> List.of(TimedRun.of(folder, "kafka", progress)
                        .against(TimedRun.of(folder, "direct", progress), "14 days of RTS-GMLC", 3)));
    }
}
