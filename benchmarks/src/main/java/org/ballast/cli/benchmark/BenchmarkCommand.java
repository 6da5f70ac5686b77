package org.ballast.cli.benchmark;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.ballast.model.input.BadInputException;
import org.ballast.model.name.Labels;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs the benchmarks and prints their table. */
@Command(
        name = "benchmark",
        description =
                "Measure the solvers and the stream against their targets. All of it takes about an hour on two cores.")
public final class BenchmarkCommand implements Callable<Integer> {
    private static final List<Benchmark> ALL = List.of(
            new FormulationBenchmark(),
            new MechanismBenchmark(),
            new ClearingBenchmark(),
            new FleetSizeBenchmark(),
            new GridBenchmark(),
            new PresetBenchmark(),
            new MemoryBenchmark(),
            new HistoryBenchmark(),
            new ReaderBenchmark(),
            new LiveBenchmark(),
            new DirectBenchmark(),
            new BurstBenchmark(),
            new SnapshotBenchmark(),
            new SoakBenchmark());

    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @Parameters(
            paramLabel = "NAME",
            description =
                    "The benchmarks to run (default: all): formulation, mechanism, clearing, fleet, grid, presets, memory, history, readers, live, direct, burst, snapshots or soak. With --against there are also release-example, release-direct, release-kafka, release-history and release-auction.")
    private List<String> names = new ArrayList<>();

    @Option(
            names = "--data",
            required = true,
            paramLabel = "DIR",
            description = "Read the public data sets pglib-uc and rts-gmlc from this folder.")
    private Path data;

    @Option(
            names = "--against",
            paramLabel = "LAUNCHER",
            description = "Also measure this release side by side with the one that this launcher starts.")
    private @Nullable Path against;

    @Override
    public Integer call() throws IOException {
        if (!Files.isDirectory(data)) {
            throw new BadInputException("--data", data + " is not a folder");
        }
        List<Benchmark> all = available();
        List<Benchmark> chosen = names.isEmpty()
                ? all
                : names.stream()
                        .map(name -> all.stream()
                                .filter(each -> each.name().equals(name))
                                .findFirst()
                                .orElseThrow(() -> new BadInputException(
                                        "NAME",
                                        Labels.unknown(
                                                "benchmark",
                                                name,
                                                all.stream()
                                                        .map(Benchmark::name)
                                                        .toList()))))
                        .toList();
        PrintWriter out = spec.commandLine().getOut();
        out.println("| Work | Target | Measured | Met |\n|---|---|---|---|");
        for (Benchmark benchmark : chosen) {
            for (Benchmark.Row row : benchmark.run(data, spec.commandLine().getErr())) {
                out.println(
                        "| " + String.join(" | ", row.work(), row.target(), row.measured(), row.met() ? "yes" : "no")
                                + " |");
            }
        }
        return 0;
    }

    private List<Benchmark> available() {
        var all = new ArrayList<>(ALL);
        if (against != null && (!Files.isRegularFile(against) || !Files.isExecutable(against))) {
            throw new BadInputException(
                    "--against", against + " is not a launcher; name the file 'ballast' of the other release");
        }
        for (ReleaseBenchmark.Work work : ReleaseBenchmark.Work.values()) {
            if (against != null) {
                all.add(new ReleaseBenchmark(work, against));
            } else if (names.contains(ReleaseBenchmark.nameOf(work))) {
                throw new BadInputException("--against", "is needed for " + ReleaseBenchmark.nameOf(work));
            }
        }
        return all;
    }
}
