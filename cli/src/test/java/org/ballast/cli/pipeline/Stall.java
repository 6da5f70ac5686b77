package org.ballast.cli.pipeline;

import java.time.Instant;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerInterceptor;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerInterceptor;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Topic;

/** Lets a test hold up the thread that sends a record, as a freeze of its process would. Consumers get the property too. */
public final class Stall implements ProducerInterceptor<Object, Object>, ConsumerInterceptor<Object, Object> {
    private static final Map<String, Consumer<byte[]>> BY_TOPIC = new ConcurrentHashMap<>();

    /** The options for a command whose producers are to heed it. */
    static Object[] options() {
        return new Object[] {"--client-property", "interceptor.classes=" + Stall.class.getName()};
    }

    static <A extends SpecificRecord> void before(Cluster cluster, Topic<A> topic, Consumer<A> hold) {
        BY_TOPIC.put(cluster.name(topic), value -> hold.accept(cluster.decode(topic, value)));
    }

    static void before(Cluster cluster, String topic, Runnable hold) {
        BY_TOPIC.put(cluster.name(topic), value -> hold.run());
    }

    static void until(Instant time) {
        while (Instant.now().isBefore(time)) {
            LockSupport.parkUntil(time.toEpochMilli() + 1);
        }
    }

    @Override
    public ProducerRecord<Object, Object> onSend(ProducerRecord<Object, Object> record) {
        BY_TOPIC.getOrDefault(record.topic(), value -> {}).accept((byte[]) record.value());
        return record;
    }

    @Override
    public void onAcknowledgement(RecordMetadata metadata, Exception exception) {}

    @Override
    public ConsumerRecords<Object, Object> onConsume(ConsumerRecords<Object, Object> records) {
        return records;
    }

    @Override
    public void onCommit(Map<TopicPartition, OffsetAndMetadata> offsets) {}

    @Override
    public void configure(Map<String, ?> configs) {}

    @Override
    public void close() {}
}
