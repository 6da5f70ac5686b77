package org.ballast.cli.pipeline;

import java.io.IOException;
import java.nio.file.Path;
import java.util.function.BooleanSupplier;
import org.ballast.cli.Interruption;
import org.ballast.cli.cluster.ClusterOptions;
import org.ballast.cli.cluster.Connection;
import org.ballast.cli.cluster.RunningExport;
import org.ballast.cli.engine.Pipeline;
import org.ballast.cli.engine.Results;
import org.ballast.cli.engine.StageName;
import org.ballast.engine.Ballast;
import org.ballast.feeds.result.ResultLayout;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.model.decision.Outputs;
import org.ballast.model.gate.Timetable;
import org.ballast.schemas.topic.Cluster;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** Runs a scenario to its end on either engine, and writes the results. */
final class ScenarioRun {
    private final String name;
    private final Scenario scenario;
    private final int partitions;
    private final @Nullable Path models;
    private final ResultLayout layout;
    private final CommandLine command;
    private final Stopwatch watch = new Stopwatch();

    private interface Engine {
        /** Says whether it reached the end. */
        boolean run(Outputs out, BooleanSupplier stopAsked) throws IOException;
    }

    ScenarioRun(String name, Scenario scenario, StageOptions stages, ResultLayout layout, CommandLine command)
            throws IOException {
        this.layout = layout;
        this.name = name;
        this.scenario = scenario;
        this.partitions = stages.partitions();
        this.models = stages.modelFolder();
        this.command = command;
    }

    /** Returns the command's exit code. */
    int directly(Path folder) throws IOException {
        return write(folder, (out, stop) -> {
            try (var progress = progress()) {
                return Ballast.of(scenario).writingModelsTo(models).run(out, stop, progress);
            } finally {
                watch.lap("gates");
            }
        });
    }

    /** Returns the command's exit code. */
    int throughKafka(Path folder, ClusterOptions clusterOptions) throws IOException {
        return write(folder, (out, stop) -> {
            try (Connection connection = clusterOptions.openForRun(command.getErr())) {
                Cluster cluster = RunNamespace.publish(
                        scenario,
                        connection.cluster(),
                        clusterOptions.namesNamespace(),
                        partitions(connection.cluster()),
                        command.getErr());
                watch.lap("start");
                try (var export = new RunningExport(cluster, out)) {
                    if (!closeGates(cluster, export, stop)) {
                        return false;
                    }
                    watch.lap("gates");
                    export.finish();
                    watch.lap("export");
                    return true;
                }
            }
        });
    }

    private boolean closeGates(Cluster cluster, RunningExport export, BooleanSupplier stop) {
        try (var pipeline = new Pipeline(
                        cluster,
                        StageName.pipeline(),
                        () -> RunNamespace.mode(cluster, scenario.settings(), null),
                        null,
                        models);
                var progress = progress()) {
            boolean ended = pipeline.await(stop, progress.andThen(time -> export.check()));
            if (ended) {
                export.runHasEnded();
            }
            return ended;
        }
    }

    /** Partitions serve several instances or threads. A broker that only this run will see needs one, unless more are asked for. */
    private int partitions(Cluster cluster) {
        boolean asked = command.getParseResult().hasMatchedOption("--partitions")
                || System.getenv("BALLAST_PARTITIONS") != null;
        return asked || !cluster.isThrowaway() ? partitions : 1;
    }

    private Progress progress() {
        return new Progress(command.getErr(), new Timetable(scenario.settings()).gates());
    }

    private int write(Path folder, Engine engine) throws IOException {
        try (var stop = new Interruption();
                var results = new Results(folder, scenario.settings(), name, layout)) {
            if (!engine.run(results, stop)) {
                command.getErr().println("Stopped before the end, so there are no results.");
                return 1;
            }
            command.getOut().println(results.finish(watch.seconds()));
            return 0;
        }
    }
}
