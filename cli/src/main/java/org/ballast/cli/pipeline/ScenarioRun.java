package org.ballast.cli.pipeline;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Instant;
import java.util.SortedSet;
import org.ballast.cli.Interruption;
import org.ballast.cli.cluster.ClusterOptions;
import org.ballast.cli.cluster.Connection;
import org.ballast.cli.cluster.Publisher;
import org.ballast.cli.cluster.ResultExport;
import org.ballast.cli.engine.DirectEngine;
import org.ballast.cli.engine.Pipeline;
import org.ballast.cli.engine.Results;
import org.ballast.cli.engine.StageName;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.feeds.scenario.ScenarioReader;
import org.ballast.model.gate.Timetable;
import org.ballast.model.input.BadInputException;
import org.ballast.model.settings.Settings;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Namespaces;
import org.ballast.sequencer.journal.Mode;
import org.ballast.sequencer.source.InputHistory;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** The steps that take a scenario through Kafka. */
final class ScenarioRun {
    private ScenarioRun() {}

    static Scenario read(Path folder, SettingOptions settings, PrintWriter err) throws IOException {
        Scenario scenario = ScenarioReader.read(folder, settings.overrides());
        scenario.warnings().stream().limit(10).forEach(warning -> err.println("Warning: " + warning));
        if (scenario.warnings().size() > 10) {
            err.println(
                    "... and " + (scenario.warnings().size() - 10) + " more warnings; 'ballast check' lists them all.");
        }
        return scenario;
    }

    /** Sends the inputs to a namespace with no history. Unless one was named, a used one gives way to the next free name. */
    static Cluster publish(Scenario scenario, Cluster wanted, boolean named, int partitions, PrintWriter err) {
        SortedSet<String> used = Namespaces.list(wanted);
        if (named && used.contains(wanted.namespace())) {
            throw new BadInputException(
                    "--namespace", "'" + wanted.namespace() + "' already holds a history; name a new one");
        }
        Cluster cluster = wanted;
        for (int number = 2; used.contains(cluster.namespace()); number++) {
            cluster = wanted.in(wanted.namespace() + "-" + number);
        }
        if (used.contains(wanted.namespace())) {
            err.println("Namespace '" + wanted.namespace() + "' is in use, so this run goes into '"
                    + cluster.namespace() + "'.");
        }
        Namespaces.create(cluster, partitions);
        try (var publisher = new Publisher(cluster, "run")) {
            publisher.publish(scenario.inputs());
        }
        return cluster;
    }

    static Mode mode(Cluster cluster, Settings settings, @Nullable Double speed) {
        return Mode.history(InputHistory.opener(cluster, settings), Instant.EPOCH, speed);
    }

    /** Runs to the end and writes the results. Returns the command's exit code. */
    static int complete(
            Scenario scenario,
            Path folder,
            boolean direct,
            ClusterOptions clusterOptions,
            StageOptions stages,
            CommandLine command)
            throws IOException {
        int partitions = stages.partitions();
        Path models = stages.modelFolder();
        Settings settings = scenario.settings();
        var watch = new Stopwatch();
        try (var stop = new Interruption();
                var results = new Results(folder, settings)) {
            boolean complete;
            if (direct) {
                try (var progress = new Progress(command.getErr(), new Timetable(settings).gates())) {
                    complete = DirectEngine.run(scenario, results, models, stop, progress);
                }
                watch.lap("gates");
            } else {
                try (Connection connection = clusterOptions.open(0, 0)) {
                    Cluster cluster = publish(
                            scenario,
                            connection.cluster(),
                            clusterOptions.namesNamespace(),
                            partitions,
                            command.getErr());
                    watch.lap("start");
                    try (var pipeline = new Pipeline(
                                    cluster, StageName.pipeline(), () -> mode(cluster, settings, null), null, models);
                            var progress = new Progress(command.getErr(), new Timetable(settings).gates())) {
                        complete = pipeline.await(stop, progress);
                    }
                    watch.lap("gates");
                    if (complete) {
                        ResultExport.read(cluster, results);
                        watch.lap("export");
                    }
                }
            }
            if (!complete) {
                command.getErr().println("Stopped before the end, so there are no results.");
                return 1;
            }
            command.getOut().println(results.finish(watch.seconds()));
            return 0;
        }
    }
}
