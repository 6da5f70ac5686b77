package org.ballast.cli.pipeline;

import java.util.List;
import org.ballast.cli.benchmark.BenchmarkCommand;

/** The commands that run the pipeline or read its topics. */
public final class PipelineCommands {
    public static final List<Class<?>> ALL = List.of(
            DemoCommand.class,
            RunCommand.class,
            ServeCommand.class,
            ReplayCommand.class,
            TrimCommand.class,
            ResetCommand.class,
            ExportCommand.class,
            TailCommand.class,
            ExplainCommand.class,
            BenchmarkCommand.class);

    private PipelineCommands() {}
}
