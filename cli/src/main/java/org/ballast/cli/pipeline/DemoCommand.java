package org.ballast.cli.pipeline;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.apache.kafka.common.utils.Utils;
import org.ballast.cli.Interruption;
import org.ballast.cli.cluster.ClusterOptions;
import org.ballast.cli.cluster.Connection;
import org.ballast.cli.cluster.LoopedFeed;
import org.ballast.cli.engine.Pipeline;
import org.ballast.cli.engine.StageName;
import org.ballast.feeds.result.ResultLayout;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.model.gate.Timetable;
import org.ballast.schemas.topic.Cluster;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "demo", description = "Run the bundled example on a fast clock, with the dashboard.")
final class DemoCommand implements Callable<Integer> {
    private static final List<String> PLAIN =
            List.of("example/ballast.yaml", "example/units.csv", "example/series.csv", "example/water_values.csv");

    /** The same day on a grid, with direct activation and a bad night. */
    private static final List<String> STORY = List.of(
            "story/ballast.yaml",
            "story/units.csv",
            "story/buses.csv",
            "story/lines.csv",
            "story/series-story.csv",
            "example/series.csv",
            "example/water_values.csv");

    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Run to the end at full speed, write the result files to this folder and exit.")
    private @Nullable Path out;

    @Option(
            names = "--speed",
            paramLabel = "N",
            defaultValue = "600",
            description = "Run the clock this many times faster than real time (default: ${DEFAULT-VALUE}).")
    private double speed;

    @Option(
            names = "--feed",
            description =
                    "Only send the example to a service that is already running, day after day, in step with its clock.")
    private boolean feed;

    @Option(
            names = "--plain",
            description =
                    "Show the example as --out and --feed run it: with no grid, no direct activation and a quiet night.")
    private boolean plain;

    @Mixin
    private SettingOptions settings;

    @Mixin
    private StageOptions stages;

    @Mixin
    private ServiceOptions service;

    @Mixin
    private ClusterOptions clusterOptions;

    @Override
    public Integer call() throws IOException {
        Scenario example = example();
        if (feed) {
            try (var stop = new Interruption();
                    Connection connection = clusterOptions.connect()) {
                spec.commandLine()
                        .getErr()
                        .println("Feeding namespace '" + connection.cluster().namespace() + "'. Ctrl-C stops.");
                LoopedFeed.run(connection.cluster(), example, stop);
            }
            return 0;
        }
        if (out != null) {
            return new ScenarioRun("three-areas", example, stages, ResultLayout.DEFAULT, spec.commandLine())
                    .throughKafka(out, clusterOptions);
        }
        Double pace = StageOptions.speed(speed);
        int partitions = stages.partitions();
        PrintWriter err = spec.commandLine().getErr();
        try (var stop = new Interruption();
                Connection connection = service.open(clusterOptions, err)) {
            Cluster cluster = RunNamespace.publish(
                    example, connection.cluster(), clusterOptions.namesNamespace(), partitions, err);
            try (var pipeline = new Pipeline(
                            cluster,
                            StageName.pipeline(),
                            () -> RunNamespace.mode(cluster, example.settings(), pace),
                            null,
                            stages.modelFolder());
                    var unused = service.serve(cluster, true, pipeline.stages(), err)) {
                boolean complete;
                try (var progress = new Progress(err, new Timetable(example.settings()).gates());
                        var narrator = new Narrator(cluster, example, progress)) {
                    complete = pipeline.await(stop, narrator);
                }
                if (complete) {
                    spec.commandLine()
                            .getOut()
                            .println(ExportCommand.withScratchFiles(cluster, (scratch, summary) -> summary.text()));
                    err.println(
                            "The day is over. The dashboard stays up until Ctrl-C; 'ballast export --out DIR' writes the result files.");
                    stop.await();
                }
            }
        }
        return 0;
    }

    private Scenario example() throws IOException {
        Path folder = Files.createTempDirectory("ballast-example-");
        try {
            for (String name : plain || feed || out != null ? PLAIN : STORY) {
                try (InputStream bundled = requireNonNull(DemoCommand.class.getResourceAsStream("/" + name), name)) {
                    Files.copy(bundled, folder.resolve(name.substring(name.indexOf('/') + 1)));
                }
            }
            return settings.read(folder, spec.commandLine().getErr());
        } finally {
            Utils.delete(folder.toFile());
        }
    }
}
