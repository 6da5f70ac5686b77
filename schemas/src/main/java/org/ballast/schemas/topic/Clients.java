package org.ballast.schemas.topic;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.RangeAssignor;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.jspecify.annotations.Nullable;

/** Makes Kafka's clients from a user's properties. */
final class Clients {
    /** These keep a chain of transactions quick, and let a survivor take over within seconds. A commit does not linger. */
    private static final Map<String, Object> DEFAULTS = Map.of(
            "linger.ms",
            "50",
            "batch.size",
            "262144",
            Clients.BACKOFF,
            "5",
            "transaction.timeout.ms",
            "30000",
            "fetch.max.wait.ms",
            "100",
            "max.poll.records",
            "2000",
            "session.timeout.ms",
            "10000",
            "heartbeat.interval.ms",
            "1000",
            "enable.metrics.push",
            "false");

    /** Every client reads gzip, some with no other codec. Producers compress, since hosted clusters fix a topic's codec. */
    private static final Map<String, Object> COMPRESSION =
            Map.of("compression.type", "gzip", "compression.gzip.level", "1");

    /** No other client reads such a broker, so the quickest codec will do, and no other instance waits to take over. */
    private static final Map<String, Object> THROWAWAY = Map.of(
            "compression.type",
            "lz4",
            "session.timeout.ms",
            "1800000",
            "heartbeat.interval.ms",
            "10000",
            "max.poll.interval.ms",
            "86400000",
            "fetch.max.wait.ms",
            "500",
            "metric.reporters",
            "");

    /** A member of a group wakes its heartbeat thread at every back-off, so a short one keeps a core busy for nothing. */
    private static final String MEMBERS_BACKOFF = "50";

    private static final String BACKOFF = "retry.backoff.ms";

    private final Map<String, String> given;

    /** Null unless the clients are those of a throwaway run. */
    private final @Nullable Set<String> started;

    private final List<ThrowawayProducer<?>> throwawayProducers = new CopyOnWriteArrayList<>();

    Clients(Map<String, String> given, boolean throwaway) {
        this.given = given;
        this.started = throwaway ? ConcurrentHashMap.newKeySet() : null;
    }

    Clients throwaway() {
        return new Clients(given, true);
    }

    boolean isThrowaway() {
        return started != null;
    }

    void startOnce(String part) {
        if (started != null && !started.add(part)) {
            throw new IllegalStateException(part + " was interrupted, and a run on a temporary broker cannot resume;"
                    + " run it again, or give --data-dir");
        }
    }

    Map<String, Object> properties() {
        var merged = new HashMap<>(DEFAULTS);
        merged.putAll(COMPRESSION);
        merged.putAll(isThrowaway() ? THROWAWAY : Map.of());
        merged.put("consumer." + BACKOFF, given.getOrDefault(BACKOFF, MEMBERS_BACKOFF));
        merged.putAll(given);
        return merged;
    }

    KafkaConsumer<String, byte[]> member(String groupId, @Nullable String instance) {
        var group = new HashMap<String, Object>(
                Map.of("group.id", groupId, "partition.assignment.strategy", RangeAssignor.class.getName()));
        group.put(BACKOFF, given.getOrDefault(BACKOFF, MEMBERS_BACKOFF));
        if (instance != null) {
            group.put("group.instance.id", instance);
        }
        return consumer(group);
    }

    KafkaConsumer<String, byte[]> consumer(Map<String, Object> group) {
        var config = properties();
        config.remove("group.id");
        config.putAll(group);
        config.putAll(Map.of(
                "isolation.level",
                "read_committed",
                "enable.auto.commit",
                "false",
                "auto.offset.reset",
                "earliest",
                "allow.auto.create.topics",
                "false"));
        return isThrowaway()
                ? new ThrowawayConsumer<>(config, new StringDeserializer())
                : new KafkaConsumer<>(config, new StringDeserializer(), new ByteArrayDeserializer());
    }

    KafkaProducer<String, byte[]> producer() {
        return new KafkaProducer<>(properties(), new StringSerializer(), new ByteArraySerializer());
    }

    <K> KafkaProducer<K, byte[]> throwawayProducer(Map<String, Object> config, Serializer<K> keys) {
        var producer = new ThrowawayProducer<>(config, keys);
        throwawayProducers.add(producer);
        return producer;
    }

    void flushThrowaway() {
        throwawayProducers.forEach(ThrowawayProducer::flushAll);
    }

    KafkaProducer<String, byte[]> transactionalProducer(String id) {
        var config = properties();
        if (isThrowaway()) {
            startOnce(id);
            return throwawayProducer(config, new StringSerializer());
        }
        config.put("transactional.id", id);
        var producer = new KafkaProducer<>(config, new StringSerializer(), new ByteArraySerializer());
        try {
            producer.initTransactions();
            return producer;
        } catch (KafkaException failure) {
            producer.close(Duration.ZERO);
            throw failure;
        }
    }
}
