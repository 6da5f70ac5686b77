package org.ballast.dashboard.follow;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.SerializationException;
import org.ballast.model.decision.Cut;
import org.ballast.model.gate.Gate;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Failures;
import org.ballast.schemas.registry.Pause;
import org.ballast.schemas.stage.StageStatus;
import org.ballast.schemas.stage.StageThread;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Parts;
import org.ballast.schemas.topic.Topic;
import org.ballast.schemas.topic.TopicReader;
import org.ballast.schemas.topic.Topics;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tails the output topics of one namespace into its {@link History}. It joins no group and writes nothing. */
public final class Follower {
    private static final Logger LOG = LoggerFactory.getLogger(Follower.class);
    private static final Duration TURN = Duration.ofMillis(100);
    private static final Duration PROBE_EVERY = Duration.ofSeconds(2);
    private static final Duration PROBE_PATIENCE = Duration.ofSeconds(10);

    /** A counter of cuts would leap at each start, as history is read again. So those of this much market time are counted. */
    private static final Duration RECENT = Duration.ofMinutes(15);

    private final Cluster cluster;
    private final StageThread thread;
    private final Map<String, Topic<?>> topics = new HashMap<>();
    private final Map<TopicPartition, Long> next = new HashMap<>();
    private final AtomicLong processed = new AtomicLong();
    private final AtomicLong unreadable = new AtomicLong();
    private final CountDownLatch caughtUp = new CountDownLatch(1);
    private final Parts parts = new Parts();
    private volatile History history;
    private volatile long lag;

    Follower(Cluster cluster) {
        this.cluster = cluster;
        History.BACKLOG.keySet().forEach(topic -> topics.put(cluster.name(topic), topic));
        history = new History(cluster);
        thread = new StageThread("dashboard-" + cluster.namespace(), this::follow);
    }

    private void follow() {
        for (var ends = awaitTopics(); !ends.isEmpty(); ends = awaitTopics()) {
            follow(ends);
        }
    }

    private void follow(Map<TopicPartition, Long> ends) {
        KafkaConsumer<String, byte[]> consumer = cluster.consumer();
        try {
            next.keySet().retainAll(ends.keySet());
            consumer.assign(ends.keySet());
            consumer.beginningOffsets(ends.keySet(), PROBE_PATIENCE).forEach((partition, beginning) -> {
                long backlog = requireNonNull(History.BACKLOG.get(topics.get(partition.topic())));
                next.putIfAbsent(partition, Math.max(beginning, requireNonNull(ends.get(partition)) - backlog));
            });
            next.forEach(consumer::seek);

            tail(consumer);
        } finally {
            consumer.close(CloseOptions.timeout(Duration.ZERO));
        }
    }

    /** The dashboard may start before the sequencer has made the namespace. One from an earlier version lacks some topics. */
    private Map<TopicPartition, Long> awaitTopics() {
        while (thread.running()) {
            Map<TopicPartition, Long> ends = existing();
            if (ends.containsKey(new TopicPartition(cluster.name(Topics.GATES), 0))) {
                return ends;
            }
            caughtUp.countDown();
            thread.beat(StageStatus.State.IDLE, "namespace " + cluster.namespace() + " does not exist yet");
            Pause.of(Duration.ofSeconds(1));
        }
        return Map.of();
    }

    private Map<TopicPartition, Long> existing() {
        return TopicReader.ends(cluster, List.copyOf(topics.values()));
    }

    private boolean hasNewTopics() {
        return next.keySet().stream().map(TopicPartition::topic).distinct().count() < topics.size()
                && !next.keySet().containsAll(existing().keySet());
    }

    /** Ends when the thread is stopped, or there is a new topic to follow. */
    private void tail(KafkaConsumer<String, byte[]> consumer) {
        Map<TopicPartition, Long> ends = probe(consumer);
        Map<TopicPartition, Long> atStart = ends;
        long probed = System.nanoTime();
        while (thread.running()) {
            // Topics are read at different paces, and positions cannot be placed without the length of a step.
            List<TopicPartition> positions = next.keySet().stream()
                    .filter(partition -> Topics.POSITIONS.equals(topics.get(partition.topic())))
                    .toList();
            if (history.settings() == null) {
                consumer.pause(positions);
            } else {
                consumer.resume(positions);
            }
            for (var record : consumer.poll(TURN)) {
                take(record);
            }
            next.replaceAll((partition, unused) -> consumer.position(partition));
            if (System.nanoTime() - probed > PROBE_EVERY.toNanos()) {
                if (hasNewTopics()) {
                    return;
                }
                ends = probe(consumer);
                probed = System.nanoTime();
            }
            lag = behind(ends);
            if (behind(atStart) == 0) {
                caughtUp.countDown();
            }
            thread.beat(
                    lag > 0 ? StageStatus.State.WORKING : StageStatus.State.IDLE, "following " + cluster.namespace());
        }
    }

    /** Polling alone would not tell a quiet cluster from one that has gone. */
    private Map<TopicPartition, Long> probe(KafkaConsumer<String, byte[]> consumer) {
        Map<TopicPartition, Long> ends = consumer.endOffsets(next.keySet(), PROBE_PATIENCE);
        var gates = new TopicPartition(cluster.name(Topics.GATES), 0);
        if (history.lastGate() != null && ends.getOrDefault(gates, 0L) < next.getOrDefault(gates, 0L)) {
            history = new History(cluster);
            next.clear();
            throw new KafkaException("namespace " + cluster.namespace() + " has been made anew");
        }
        return ends;
    }

    private long behind(Map<TopicPartition, Long> ends) {
        return ends.entrySet().stream()
                .mapToLong(end -> Math.max(0, end.getValue() - next.getOrDefault(end.getKey(), 0L)))
                .sum();
    }

    private void take(ConsumerRecord<String, byte[]> record) {
        try {
            if (record.value() == null) {
                throw new SerializationException("it has no value");
            }
            var whole = parts.join(record);
            if (whole != null) {
                history.add(requireNonNull(topics.get(record.topic())), whole);
            }
        } catch (SerializationException | BadInputException foreign) {
            if (unreadable.getAndIncrement() == 0) {
                LOG.warn(
                        "The dashboard skips records that it cannot read, the first on {} at offset {}: {}",
                        record.topic(),
                        record.offset(),
                        Failures.describe(foreign));
            }
        }
        next.put(new TopicPartition(record.topic(), record.partition()), record.offset() + 1);
        processed.incrementAndGet();
    }

    void start() {
        thread.start();
    }

    void stop() {
        thread.stop();
    }

    public History history() {
        return history;
    }

    /** Whether it is still reading what was on the topics when it started, after waiting at most so long for it. */
    public boolean isLoading(Duration patience) {
        try {
            return !caughtUp.await(patience.toMillis(), TimeUnit.MILLISECONDS);
        } catch (InterruptedException interrupted) {
            throw new InterruptException(interrupted);
        }
    }

    public StageStatus status() {
        Gate last = history.lastGate();
        List<Cut> recent =
                last == null ? List.of() : history.cuts().madeAfter(last.time().minus(RECENT));
        long forced = recent.stream().filter(Cut::forced).count();
        LineFlows.Overloads overloads = history.lineFlows().overloads();
        return thread.status(
                processed.get(),
                lag,
                null,
                Map.of(
                        "unreadable_records_total",
                        (double) unreadable.get(),
                        "recent_cuts",
                        (double) (recent.size() - forced),
                        "recent_forced_breaches",
                        (double) forced,
                        "overloaded_lines",
                        overloads == null ? 0.0 : overloads.lines(),
                        "worst_overload_mw",
                        overloads == null ? 0.0 : overloads.worst().overloadMw()));
    }
}
