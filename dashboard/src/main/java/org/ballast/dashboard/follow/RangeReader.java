package org.ballast.dashboard.follow;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.ObjLongConsumer;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Parts;
import org.ballast.schemas.topic.Topic;
import org.jspecify.annotations.Nullable;

/** Reads detail back from the topics on demand. One read runs at a time, however many people are looking. */
public final class RangeReader {
    private static final Duration PATIENCE = Duration.ofSeconds(15);

    private final Cluster cluster;
    private @Nullable KafkaConsumer<String, byte[]> consumer;
    private volatile boolean closed;

    RangeReader(Cluster cluster) {
        this.cluster = cluster;
    }

    /**
     * Gives each value in a range, with its offset.
     *
     * @param key if not null, only records with this key are decoded
     */
    public synchronized <A extends SpecificRecord> void read(
            Cluster namespace,
            Topic<A> topic,
            int partition,
            Range range,
            @Nullable String key,
            ObjLongConsumer<A> action) {
        if (closed) {
            throw new KafkaException("the dashboard is stopping");
        }
        consumer = consumer == null ? cluster.consumer() : consumer;
        var place = new TopicPartition(namespace.name(topic), partition);
        consumer.assign(List.of(place));
        consumer.seek(place, range.first());
        var parts = new Parts();
        long progress = System.nanoTime();
        while (consumer.position(place, PATIENCE) <= range.last()) {
            for (var record : consumer.poll(Duration.ofMillis(50))) {
                progress = System.nanoTime();
                var whole = parts.join(record);
                if (whole != null && record.offset() <= range.last() && (key == null || key.equals(record.key()))) {
                    decode(namespace, topic, whole).ifPresent(value -> action.accept(value, record.offset()));
                }
            }
            if (closed || System.nanoTime() - progress > PATIENCE.toNanos()) {
                throw new TimeoutException("nothing came from " + place);
            }
        }
    }

    /** The follower has counted and reported a record that cannot be read. */
    private static <A extends SpecificRecord> Optional<A> decode(
            Cluster namespace, Topic<A> topic, ConsumerRecord<String, byte[]> record) {
        try {
            return Optional.ofNullable(namespace.decode(topic, record.value()));
        } catch (SerializationException foreign) {
            return Optional.empty();
        }
    }

    void close() {
        closed = true;
        synchronized (this) {
            if (consumer != null) {
                consumer.close(CloseOptions.timeout(Duration.ZERO));
            }
        }
    }
}
