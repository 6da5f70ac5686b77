package org.ballast.schemas.topic;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/**
 * A stage's producer in a throwaway run, which stands in for a transactional one. A commit or a flush waits until the broker has
 * every record that the next stage needs. The others go by a second producer, in larger batches.
 */
final class ThrowawayProducer<K> extends KafkaProducer<K, byte[]> {
    private static final String UNHURRIED_MILLIS = "150";
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    /** No gate but the last waits for these. */
    private static final Set<String> UNHURRIED = Stream.of(
                    Topics.ACTIVATIONS,
                    Topics.ANSWER_RESULTS,
                    Topics.CLEARING_RESULTS,
                    Topics.CUTS,
                    Topics.GATES,
                    Topics.MARGINS,
                    Topics.MECHANISM_RESULTS,
                    Topics.NOTICES,
                    Topics.ORDER_RESULTS,
                    Topics.POSITIONS,
                    Topics.STEP_FACTS)
            .map(Topic::name)
            .collect(Collectors.toUnmodifiableSet());

    private final Map<String, Object> config;
    private final Serializer<K> keys;
    private final Map<String, Boolean> isUnhurried = new ConcurrentHashMap<>();
    private volatile @Nullable KafkaProducer<K, byte[]> unhurried;
    private volatile @Nullable Exception failure;
    private boolean closed;

    ThrowawayProducer(Map<String, Object> config, Serializer<K> keys) {
        super(config, keys, new ByteArraySerializer());
        this.config = new HashMap<>(config);
        this.keys = keys;
    }

    @Override
    public Future<RecordMetadata> send(ProducerRecord<K, byte[]> record, @Nullable Callback callback) {
        Callback noting = (place, fault) -> {
            if (fault != null) {
                failure = fault;
            }
            if (callback != null) {
                callback.onCompletion(place, fault);
            }
        };
        return isUnhurried.computeIfAbsent(
                        record.topic(), name -> UNHURRIED.contains(name.substring(name.indexOf('.') + 1)))
                ? unhurried().send(record, noting)
                : super.send(record, noting);
    }

    /** Only the stage's own thread sends. */
    private KafkaProducer<K, byte[]> unhurried() {
        if (unhurried == null) {
            config.put("linger.ms", UNHURRIED_MILLIS);
            config.remove("client.id");
            unhurried = new KafkaProducer<>(config, keys, new ByteArraySerializer());
        }
        return unhurried;
    }

    @Override
    public void beginTransaction() {}

    @Override
    public void sendOffsetsToTransaction(Map<TopicPartition, OffsetAndMetadata> offsets, ConsumerGroupMetadata group) {}

    @Override
    public void commitTransaction() {
        flush();
        requireNoFailure();
    }

    /** Waits for the others too. Any thread may call. */
    synchronized void flushAll() {
        if (!closed) {
            flush();
            if (unhurried != null) {
                unhurried.flush();
            }
        }
        requireNoFailure();
    }

    private void requireNoFailure() {
        if (failure != null) {
            throw new KafkaException("A record was not written", failure);
        }
    }

    /** The last commit has not waited for everything, and a slow machine must not lose the rest to the time-out. */
    @Override
    public synchronized void close(Duration timeout) {
        closed = true;
        try {
            if (unhurried != null) {
                unhurried.close(timeout.isZero() || timeout.compareTo(PATIENCE) > 0 ? timeout : PATIENCE);
            }
        } finally {
            super.close(timeout);
        }
    }
}
