package org.ballast.sequencer.source;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Snapshot;
import org.ballast.schemas.topic.TopicReader;
import org.ballast.schemas.topic.Topics;
import org.jspecify.annotations.Nullable;

/** Asks the broker how far the fleet's group has come, and never waits for the answer. */
final class FleetOffsets implements Supplier<FleetPace.@Nullable Progress> {
    private static final Duration PAUSE = Duration.ofMillis(100);

    private final Admin admin;
    private final String group;
    private final Map<TopicPartition, OffsetSpec> journal;
    private @Nullable CompletableFuture<FleetPace.Progress> asked;
    private long askedAt = System.nanoTime();

    FleetOffsets(Cluster cluster, Admin admin) {
        this.admin = admin;
        this.group = cluster.name(Snapshot.FLEET);
        this.journal = TopicReader.starts(cluster, List.of(Topics.JOURNAL)).keySet().stream()
                .collect(Collectors.toMap(partition -> partition, partition -> OffsetSpec.latest()));
    }

    /** A group that does not exist yet, or that may not be described, gives no news. */
    @Override
    public FleetPace.@Nullable Progress get() {
        CompletableFuture<FleetPace.Progress> answer = asked;
        if (answer != null && answer.isDone()) {
            asked = null;
            return answer.isCompletedExceptionally() ? null : answer.join();
        } else if (answer == null && System.nanoTime() - askedAt > PAUSE.toNanos()) {
            asked = ask();
            askedAt = System.nanoTime();
        }
        return null;
    }

    private CompletableFuture<FleetPace.Progress> ask() {
        var ends = future(admin.listOffsets(journal).all());
        var offsets = future(admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata());
        var groups = future(admin.describeConsumerGroups(List.of(group)).all());
        return CompletableFuture.allOf(ends, offsets, groups)
                .thenApply(done -> new FleetPace.Progress(
                        ends.join().values().stream()
                                .mapToLong(end -> end.offset())
                                .sum(),
                        journal.keySet().stream()
                                .map(offsets.join()::get)
                                .filter(Objects::nonNull)
                                .mapToLong(OffsetAndMetadata::offset)
                                .sum(),
                        groups.join().values().stream()
                                .anyMatch(each -> !each.members().isEmpty())));
    }

    private static <T> CompletableFuture<T> future(KafkaFuture<T> answer) {
        return answer.toCompletionStage().toCompletableFuture();
    }
}
