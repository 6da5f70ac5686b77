package org.ballast.cli.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.ballast.cli.Ballast.awaitRecord;
import static org.ballast.cli.Ballast.on;
import static org.ballast.cli.Ballast.succeed;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.GroupListing;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.ballast.cli.Ballast;
import org.ballast.cli.cluster.TestCluster;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Namespaces;
import org.ballast.schemas.topic.Topic;
import org.ballast.schemas.topic.TopicReader;
import org.ballast.schemas.topic.Topics;

/** The live service on {@link TinyGrid}'s morning, and what its tests do to it. */
public final class Live {
    static final String STAGES = "sequencer,streams-bsp,streams-tso,clearing,bm-solver";

    private Live() {}

    /** From 09:00, or from where the journal ends, with a quarter hour to the second. */
    static Ballast.Running serve(Cluster cluster, Path temp, String stages, Object... more) {
        Object[] command = {
            "serve",
            temp.resolve("scenario"),
            "--stages",
            stages,
            "--http-port",
            0,
            "--start",
            "2030-01-07T09:00:00Z",
            "--speed",
            900
        };
        Ballast.Running running = Ballast.start(on(cluster, EndToEndSuite.with(command, more)));
        running.awaitMessage("Running");
        return running;
    }

    static Instant at(String time) {
        return Instant.parse("2030-01-07T" + time + ":00Z");
    }

    static Instant lastGate(Cluster cluster) {
        return TopicReader.last(cluster, Topics.GATES).orElseThrow().getGate().getTime();
    }

    /** Waits for a decision, so that every stage but settlement has dealt with all that came before. */
    static void awaitDecisionAfter(Cluster cluster, Instant time) {
        awaitRecord(
                cluster,
                Topics.GATES,
                outcome -> outcome.getStatus().equals("decided")
                        && outcome.getGate().getTime().isAfter(time));
    }

    /** Leaves the namespace's groups as a broker does once they have been empty for its offsets' retention. */
    public static void expireOffsets(Cluster cluster) {
        try (Admin admin = cluster.admin()) {
            await().atMost(Ballast.PATIENCE)
                    .pollInterval(Duration.ofMillis(300))
                    .ignoreExceptionsInstanceOf(KafkaException.class)
                    .until(() -> {
                        List<String> groups = Namespaces.get(admin.listGroups().all()).stream()
                                .map(GroupListing::groupId)
                                .filter(group -> group.startsWith(cluster.name("")))
                                .toList();
                        Namespaces.get(admin.deleteConsumerGroups(groups).all());
                        return groups.isEmpty();
                    });
        }
    }

    /** Deletes the first records of a partition, as a retention would. */
    static void dropBefore(Cluster cluster, Topic<?> topic, int partition, long offset) {
        try (Admin admin = cluster.admin()) {
            Namespaces.get(admin.deleteRecords(Map.of(
                            new TopicPartition(cluster.name(topic), partition), RecordsToDelete.beforeOffset(offset)))
                    .all());
        }
    }

    /** Holds these result files of a namespace to those of its replay on another number of partitions. */
    static void assertReplayAgrees(Cluster cluster, Path temp, String... files) {
        assertReplayAgrees(cluster, temp, new Object[0], files);
    }

    static void assertReplayAgrees(Cluster cluster, Path temp, Object[] options, String... files) {
        succeed(on(cluster, "export", "--out", temp.resolve("live")));
        Object[] replay = {
            "replay", "--into", TestCluster.fresh().namespace(), "--partitions", 1, "--out", temp.resolve("replay")
        };
        succeed(on(cluster, EndToEndSuite.with(replay, options)));
        for (String file : files) {
            assertThat(temp.resolve("replay").resolve(file))
                    .hasSameTextualContentAs(temp.resolve("live").resolve(file));
        }
    }
}
