package org.ballast.cli.pipeline;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Failures;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Namespaces;
import org.ballast.schemas.topic.Snapshot;
import org.ballast.schemas.topic.Topic;
import org.ballast.schemas.topic.TopicReader;
import org.ballast.schemas.topic.Topics;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Drops what a namespace no longer needs: on request, and once a day while it is served. */
final class Trimming {
    /** For how long a journal that is kept whole also has snapshots. Earlier times are replayed from its first record. */
    private static final int SNAPSHOT_DAYS = 31;

    private static final Logger LOG = LoggerFactory.getLogger(Trimming.class);

    private final Cluster cluster;
    private final NavigableMap<Instant, Snapshot> snapshots;

    Trimming(Cluster cluster) {
        this.cluster = cluster;
        this.snapshots = Snapshot.usable(cluster);
    }

    static void checkDays(@Nullable Integer days) {
        if (days != null && days < 0) {
            throw new BadInputException("--keep-days", "cannot be negative");
        }
    }

    /** To be told the market's time. It trims on a thread of its own whenever the day has changed. */
    static Consumer<Instant> daily(Cluster cluster, @Nullable Integer keepDays) {
        var day = new AtomicReference<Instant>();
        var busy = new AtomicBoolean();
        return time -> {
            Instant today = time.truncatedTo(ChronoUnit.DAYS);
            day.compareAndSet(null, today);
            if (!today.equals(day.get()) && busy.compareAndSet(false, true)) {
                day.set(today);
                var thread = new Thread(
                        () -> {
                            try {
                                new Trimming(cluster).tidy(keepDays, SNAPSHOT_DAYS);
                            } catch (KafkaException failure) {
                                LOG.warn(
                                        "Old records were not dropped, and the next try is in a day: {}",
                                        Failures.describe(failure));
                            } finally {
                                busy.set(false);
                            }
                        },
                        "trimming");
                thread.setDaemon(true);
                thread.start();
            }
        };
    }

    /** With no days to keep, every time that could be replayed still can. */
    void tidy(@Nullable Integer keepDays, int snapshotDays) {
        if (keepDays != null) {
            startOfLast(keepDays).ifPresent(this::dropHistoryBefore);
        } else if (!Snapshot.isJournalTrimmed(cluster)) {
            startOfLast(snapshotDays).ifPresent(kept -> drop(Topics.SNAPSHOTS, kept));
        }
        dropSettledFacts();
    }

    /** The snapshot that a replay of so many days before the last gate starts from. */
    Optional<Snapshot> startOfLast(int days) {
        return TopicReader.last(cluster, Topics.GATES)
                .flatMap(last ->
                        Snapshot.nearest(snapshots, last.getGate().getTime().minus(Duration.ofDays(days))));
    }

    /** A snapshot is whole only once every stage has passed it, so nothing is dropped that one has yet to read. */
    void dropHistoryBefore(Snapshot kept) {
        Snapshot.SUPERSEDED.forEach(topic -> drop(topic, kept));
    }

    /** Only settlement reads them, and it has passed the last snapshot. A replay tells them again. */
    private void dropSettledFacts() {
        snapshots.descendingMap().values().stream()
                .skip(1)
                .findFirst()
                .ifPresent(passed -> drop(Topics.STEP_FACTS, passed));
    }

    private void drop(Topic<?> topic, Snapshot kept) {
        Map<TopicPartition, RecordsToDelete> before = TopicReader.starts(cluster, List.of(topic)).entrySet().stream()
                .filter(start -> start.getValue() < kept.offset(start.getKey()))
                .collect(Collectors.toMap(
                        Map.Entry::getKey, start -> RecordsToDelete.beforeOffset(kept.offset(start.getKey()))));
        try (Admin admin = cluster.admin()) {
            Namespaces.get(admin.deleteRecords(before).all());
        }
    }
}
