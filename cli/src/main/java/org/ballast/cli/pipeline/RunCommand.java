package org.ballast.cli.pipeline;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.ballast.cli.cluster.ClusterOptions;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "run", description = "Run a scenario folder through Kafka and write the result files.")
final class RunCommand implements Callable<Integer> {
    enum Engine {
        KAFKA,
        DIRECT
    }

    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @Parameters(paramLabel = "SCENARIO", description = "The folder that holds ballast.yaml.")
    private Path folder;

    @Option(names = "--out", required = true, paramLabel = "DIR", description = "Where to write the results.")
    private Path out;

    @Option(
            names = "--engine",
            paramLabel = "kafka|direct",
            description = "'direct' calls the same rules with no broker, and gives the same files.")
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
        String name = Objects.toString(folder.toAbsolutePath().normalize().getFileName(), "");
        var run = new ScenarioRun(
                name, settings.read(folder, spec.commandLine().getErr()), stages, results.layout(), spec.commandLine());
        return engine == Engine.DIRECT ? run.directly(out) : run.throughKafka(out, cluster);
    }
}
