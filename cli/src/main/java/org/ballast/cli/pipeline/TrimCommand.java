package org.ballast.cli.pipeline;

import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.ballast.cli.cluster.ClusterOptions;
import org.ballast.cli.cluster.Connection;
import org.ballast.model.input.BadInputException;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Namespaces;
import org.ballast.schemas.topic.Snapshot;
import org.ballast.schemas.topic.TopicReader;
import org.ballast.schemas.topic.Topics;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "trim",
        description =
                "Drop the journal and the snapshots that a replay from some time on does not need. Results and input stay.")
final class TrimCommand implements Callable<Integer> {
    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @Option(
            names = "--keep-days",
            required = true,
            paramLabel = "N",
            description = "Keep this many days before the last gate replayable.")
    private int days;

    @Option(names = "--yes", description = "Do it. Without this it only says what it would drop.")
    private boolean confirmed;

    @Mixin
    private ClusterOptions clusterOptions;

    @Override
    public Integer call() throws IOException {
        if (days < 0) {
            throw new BadInputException("--keep-days", "cannot be negative");
        }
        try (Connection connection = clusterOptions.connect()) {
            spec.commandLine().getOut().println(trim(connection.cluster()));
        }
        return 0;
    }

    /** A snapshot is whole only once every stage has passed it, so nothing is dropped that one has yet to read. */
    private String trim(Cluster cluster) {
        Snapshot kept = TopicReader.last(cluster, Topics.GATES)
                .flatMap(last -> Snapshot.nearest(
                        Snapshot.usable(cluster), last.getGate().getTime().minus(Duration.ofDays(days))))
                .orElse(null);
        if (kept == null) {
            return "No snapshot is that old, so nothing can be dropped.";
        }
        if (confirmed) {
            Map<TopicPartition, RecordsToDelete> before =
                    TopicReader.starts(cluster, Snapshot.SUPERSEDED).entrySet().stream()
                            .collect(Collectors.toMap(
                                    Map.Entry::getKey,
                                    start -> RecordsToDelete.beforeOffset(
                                            Math.max(start.getValue(), kept.offset(start.getKey())))));
            try (Admin admin = cluster.admin()) {
                Namespaces.get(admin.deleteRecords(before).all());
            }
        }
        return (confirmed ? "Dropped" : "With --yes, this drops") + " the journal before the snapshot of " + kept.time()
                + ". The earliest --from of a replay is then " + kept.place().getReplayableFrom() + ".";
    }
}
