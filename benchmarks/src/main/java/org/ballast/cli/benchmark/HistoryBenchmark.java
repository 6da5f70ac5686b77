package org.ballast.cli.benchmark;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import org.ballast.feeds.rts.RtsGmlc;

/** What streaming costs on a long history of a small fleet, where the hops between stages weigh most. */
final class HistoryBenchmark implements Benchmark {
    @Override
    public String name() {
        return "history";
    }

    @Override
    public List<Row> run(Path referenceData, PrintWriter progress) throws IOException {
        return TimedRun.withScenario(
                RtsGmlc.read(referenceData.resolve("rts-gmlc"), null, null),
                folder -> List.of(TimedRun.of(folder, "kafka", progress)
                        .against(TimedRun.of(folder, "direct", progress), "14 days of RTS-GMLC", 3)));
    }
}
