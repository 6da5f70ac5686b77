package org.ballast.cli.benchmark;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import org.apache.kafka.clients.admin.Admin;
import org.ballast.cli.cluster.EmbeddedCluster;
import org.ballast.cli.cluster.Publisher;
import org.ballast.cli.cluster.ResultExport;
import org.ballast.cli.engine.Pipeline;
import org.ballast.cli.engine.StageName;
import org.ballast.feeds.generate.Generator;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.feeds.table.Row;
import org.ballast.model.gate.Gate;
import org.ballast.model.settings.Settings;
import org.ballast.schemas.mapping.GateMapping;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Namespaces;
import org.ballast.schemas.topic.Snapshot;
import org.ballast.schemas.topic.TopicReader;
import org.ballast.schemas.topic.Topics;
import org.ballast.sequencer.journal.EarlierResults;
import org.ballast.sequencer.journal.Mode;
import org.ballast.sequencer.source.InputHistory;
import org.ballast.sequencer.source.JournalHistory;

/** Whether a replay of the last hour costs the same after a month as after ten days. Hourly steps and six runs a day keep the histories quick to make. */
final class SnapshotBenchmark implements Benchmark {
    private static final int UNITS = 50;
    private static final double TARGET = 1.5;

    private record Cost(double seconds, long bytes) {}

    @Override
    public String name() {
        return "snapshots";
    }

    @Override
    public List<Row> run(Path referenceData, PrintWriter progress) throws IOException {
        try (var embedded = EmbeddedCluster.start(null, 0, 0).orElseThrow()) {
            var cluster = new Cluster(embedded.addresses(), "benchmark");
            Cluster young = history(cluster.in("young"), 10);
            Cluster old = history(cluster.in("old"), 30);
            progress.printf(
                    Locale.ROOT, "The histories hold %.1f and %.1f MB.%n", stored(young) / 1e6, stored(old) / 1e6);
            Cost first = replayLastHour(young);
            Cost second = replayLastHour(old);
            double time = second.seconds / first.seconds;
            double space = (double) second.bytes / first.bytes;
            return List.of(new Row(
                    "Replaying the last hour of 30 days and of 10, " + UNITS + " units",
                    "at most " + TARGET + " times the time and the space",
                    String.format(
                            Locale.ROOT,
                            "%.2f times the time (%.1f s against %.1f s), and %.2f times the space (%.1f MB against %.1f MB)",
                            time,
                            second.seconds,
                            first.seconds,
                            space,
                            second.bytes / 1e6,
                            first.bytes / 1e6),
                    time <= TARGET && space <= TARGET));
        }
    }

    private static Cluster history(Cluster cluster, int days) {
        Scenario scenario = Generator.generate(UNITS, 1, days, 1);
        Settings settings = scenario.settings()
                .with(List.of(
                        "step=PT1H",
                        "processes=[bm]",
                        "bm.every=PT4H",
                        "bm.offset=PT3H",
                        "bm.frame=PT4H",
                        "bm.look_ahead=0"));
        Namespaces.create(cluster, 2);
        try (var publisher = new Publisher(cluster, "benchmark")) {
            publisher.publish(scenario.inputs());
        }
        runToEnd(cluster, Mode.history(InputHistory.opener(cluster, settings), Instant.EPOCH, null));
        return cluster;
    }

    private static Cost replayLastHour(Cluster source) {
        Cluster target = source.in(source.namespace() + "-again");
        Namespaces.create(target, 2);
        long began = System.nanoTime();
        Gate last = GateMapping.gate(
                TopicReader.last(source, Topics.GATES).orElseThrow().getGate());
        Instant from = last.time().minus(Duration.ofHours(1));
        Snapshot start = Snapshot.nearest(Snapshot.usable(source), from).orElseThrow();
        Mode mode = Mode.history(JournalHistory.opener(source, start, from, last, List.of()), from, null);
        EarlierResults.copy(source, start, target, mode, ResultExport.settings(source), last);
        runToEnd(target, mode);
        return new Cost((System.nanoTime() - began) / 1e9, stored(target));
    }

    private static void runToEnd(Cluster cluster, Mode mode) {
        try (var pipeline = new Pipeline(cluster, StageName.pipeline(), () -> mode, null, null)) {
            pipeline.await(() -> false, time -> {});
        }
    }

    private static long stored(Cluster cluster) {
        try (Admin admin = cluster.admin()) {
            return Namespaces.get(admin.describeLogDirs(List.of(1)).allDescriptions()).values().stream()
                    .flatMap(folders -> folders.values().stream())
                    .flatMap(folder -> folder.replicaInfos().entrySet().stream())
                    .filter(replica -> replica.getKey().topic().startsWith(cluster.name("")))
                    .mapToLong(replica -> replica.getValue().size())
                    .sum();
        }
    }
}
