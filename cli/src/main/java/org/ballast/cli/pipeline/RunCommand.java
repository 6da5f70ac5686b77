package org.ballast.cli.pipeline;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.ballast.cli.cluster.ClusterOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "run", description = "Run a scenario to its end, and write the result files.")
final class RunCommand implements Callable<Integer> {
    enum Engine {
        KAFKA,
        DIRECT
    }

    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @Parameters(paramLabel = "SCENARIO", description = "The scenario's folder or workbook.")
    private Path folder;

    @Option(
            names = "--out",
            required = true,
            paramLabel = "DIR",
            description = "Write the result files to this folder.")
    private Path out;

    @Option(
            names = "--from",
            paramLabel = "TIME",
            description = "Start the period of delivery at this time (default: the setting 'from').")
    private @Nullable String from;

    @Option(
            names = "--to",
            paramLabel = "TIME",
            description = "End the period of delivery at this time (default: the setting 'to').")
    private @Nullable String to;

    @Option(
            names = "--engine",
            paramLabel = "kafka|direct",
            description = "Run on this engine (default: kafka). 'direct' needs no broker, and gives the same files.")
    private Engine engine = Engine.KAFKA;

    @Mixin
    private LayoutOptions results;

    @Mixin
    private SettingOptions settings;

    @Mixin
    private StageOptions stages;

    @Mixin
    private ClusterOptions cluster;

    @Override
    public Integer call() throws IOException {
        Optional.ofNullable(from).ifPresent(time -> settings.override("from", time));
        Optional.ofNullable(to).ifPresent(time -> settings.override("to", time));
        String name = Objects.toString(folder.toAbsolutePath().normalize().getFileName(), "");
        var run = new ScenarioRun(
                name, settings.read(folder, spec.commandLine().getErr()), stages, results.layout(), spec.commandLine());
        return engine == Engine.DIRECT ? run.directly(out) : run.throughKafka(out, cluster);
    }
}
