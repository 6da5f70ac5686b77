package org.ballast.cli.pipeline;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.ballast.cli.cluster.ClusterOptions;
import org.ballast.cli.cluster.Connection;
import org.ballast.feeds.result.ResultReader;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "explain",
        description = "Say what a unit offered for a time, which rules limited it, and what became of each order.")
final class ExplainCommand implements Callable<Integer> {
    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @Parameters(
            arity = "0..1",
            paramLabel = "RESULTS",
            description = "The result folder to read (default: the namespace's topics).")
    private @Nullable Path folder;

    @Option(names = "--unit", required = true, paramLabel = "NAME", description = "Explain this unit.")
    private String unit;

    @Option(
            names = {"--at", "--time"},
            required = true,
            paramLabel = "TIME",
            description = "Explain the step of delivery that holds this time.")
    private String time;

    @Mixin
    private ClusterOptions clusterOptions;

    @Override
    public Integer call() throws IOException {
        if (folder != null) {
            spec.commandLine().getOut().println(explain(folder));
        } else {
            try (Connection connection = clusterOptions.connect()) {
                spec.commandLine()
                        .getOut()
                        .println(ExportCommand.withScratchFiles(
                                connection.cluster(), (scratch, summary) -> explain(scratch)));
            }
        }
        return 0;
    }

    private String explain(Path results) {
        var reader = new ResultReader(results);
        return new Explanation(reader, unit, StageOptions.time("--at", time, reader.settings())).text();
    }
}
