package org.ballast.dashboard.owner;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;
import org.ballast.avro.ReceiptRecord;
import org.ballast.dashboard.follow.Follower;
import org.ballast.dashboard.follow.History;
import org.ballast.dashboard.web.Caller;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Namespaces;
import org.ballast.schemas.topic.Parts;
import org.ballast.schemas.topic.Topic;
import org.ballast.schemas.topic.Topics;
import org.jspecify.annotations.Nullable;

/**
 * Brings the {@link Register} and the {@link Receipts} up to date whenever they are asked for. So they hold all that Kafka
 * had acknowledged by then, to this process or to any other. It reads nothing until then.
 */
public final class Registrar implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    /** The topics that it takes, and how many of each one's latest records. */
    private static final Map<Topic<?>, Long> BACKLOG = Map.of(
            Topics.UNITS, Long.MAX_VALUE,
            Topics.REJECTED, Long.MAX_VALUE,
            Topics.SUBJECTS, Long.MAX_VALUE,
            Topics.ADMITTED_GRIDS, Long.MAX_VALUE,
            Topics.RECEIPTS, Long.MAX_VALUE,
            Topics.EXTERNAL_ORDERS, 100_000L,
            Topics.ACTIVATIONS, (long) Register.MOST_SENT);

    /** What the topics held at some moment after it was asked for. */
    public record Books(Register register, Receipts receipts) {}

    private final Follower follower;
    private final Cluster cluster;
    private final Map<String, Topic<?>> topics = new HashMap<>();
    private final Lock turn = new ReentrantLock(true);
    private @Nullable Reading reading;
    private boolean closed;

    public Registrar(Follower follower) {
        this.follower = follower;
        this.cluster = follower.history().cluster();
        BACKLOG.keySet().forEach(topic -> topics.put(cluster.name(topic), topic));
    }

    public Sight sight(Caller caller) {
        return caller.seesAll() ? Sight.ALL : Sight.of(caller, current().register());
    }

    /** @throws KafkaException if that takes too long; the next call goes on from there */
    public Books current() {
        long asked = System.nanoTime();
        try {
            if (!turn.tryLock(PATIENCE.toMillis(), TimeUnit.MILLISECONDS)) {
                throw new TimeoutException("the units are still being read");
            }
        } catch (InterruptedException interrupted) {
            throw new InterruptException(interrupted);
        }
        try {
            if (closed) {
                throw new KafkaException("the dashboard is stopping");
            }
            // The follower starts another history when the namespace has been made anew.
            if (reading == null || !reading.history.equals(follower.history())) {
                forget();
                reading = new Reading(follower.history());
            }
            reading.catchUp(asked);
            return reading.books;
        } finally {
            turn.unlock();
        }
    }

    private final class Reading {
        final History history;
        final Books books;
        final Admin admin = cluster.admin();
        final KafkaConsumer<String, byte[]> consumer = cluster.consumer();
        final Parts parts = new Parts();
        final Map<TopicPartition, Long> next = new HashMap<>();
        long currentAt = System.nanoTime() - 2 * PATIENCE.toNanos();

        Reading(History history) {
            this.history = history;
            books = new Books(new Register(history.fleet(), history::settings), new Receipts());
        }

        /** Those who waited while another caught up are served by that one turn, if it began after they asked. */
        void catchUp(long asked) {
            long began = System.nanoTime();
            if (currentAt - asked > 0) {
                return;
            }
            Map<TopicPartition, Long> ends = ends();
            ends.forEach((partition, end) -> {
                long earliest = Math.max(0, end - requireNonNull(BACKLOG.get(topics.get(partition.topic()))));
                if (next.getOrDefault(partition, -1L) < earliest) {
                    consumer.seek(partition, earliest);
                    next.put(partition, earliest);
                }
            });
            while (ends.entrySet().stream()
                    .anyMatch(end -> consumer.position(end.getKey(), PATIENCE) < end.getValue())) {
                consumer.poll(Duration.ofMillis(2)).forEach(this::take);
                if (System.nanoTime() - began > PATIENCE.toNanos()) {
                    throw new TimeoutException("the units are still being read");
                }
            }
            currentAt = began;
        }

        /** These lie past the transactions whose commit a reader cannot see yet. */
        private Map<TopicPartition, Long> ends() {
            if (next.keySet().stream().map(TopicPartition::topic).distinct().count() < topics.size()) {
                consumer.assign(consumer.listTopics(PATIENCE).entrySet().stream()
                        .filter(topic -> topics.containsKey(topic.getKey()))
                        .flatMap(topic -> topic.getValue().stream())
                        .map(partition -> new TopicPartition(partition.topic(), partition.partition()))
                        .toList());
            }
            return Namespaces.get(admin.listOffsets(
                                    consumer.assignment().stream()
                                            .collect(Collectors.toMap(
                                                    partition -> partition, unused -> OffsetSpec.latest())),
                                    new ListOffsetsOptions().timeoutMs((int) PATIENCE.toMillis()))
                            .all())
                    .entrySet()
                    .stream()
                    .collect(Collectors.toMap(
                            Map.Entry::getKey, end -> end.getValue().offset()));
        }

        private void take(ConsumerRecord<String, byte[]> record) {
            Topic<?> topic = requireNonNull(topics.get(record.topic()));
            var whole = Topics.INPUTS.contains(topic) ? record : parts.join(record);
            try {
                Object value = whole == null || whole.value() == null ? null : cluster.decode(topic, whole);
                if (value instanceof ReceiptRecord receipt) {
                    books.receipts.add(receipt, Instant.ofEpochMilli(record.timestamp()));
                } else if (value != null) {
                    books.register.add(value, record);
                }
            } catch (InterruptException stopping) {
                throw stopping;
            } catch (RuntimeException foreign) {
                // The sequencer rejects such input, so it gives nobody anything.
            }
            next.put(new TopicPartition(record.topic(), record.partition()), record.offset() + 1);
        }
    }

    private void forget() {
        if (reading != null) {
            reading.consumer.close(CloseOptions.timeout(Duration.ZERO));
            reading.admin.close(Duration.ZERO);
        }
        reading = null;
    }

    @Override
    public void close() {
        turn.lock();
        try {
            closed = true;
            forget();
        } finally {
            turn.unlock();
        }
    }
}
