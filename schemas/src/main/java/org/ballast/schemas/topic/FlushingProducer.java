package org.ballast.schemas.topic;

import java.util.Map;
import java.util.concurrent.Future;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.jspecify.annotations.Nullable;

/** Stands in for a transactional producer in a throwaway namespace. A commit waits until the broker has every record. */
final class FlushingProducer extends KafkaProducer<String, byte[]> {
    private volatile @Nullable Exception failure;

    FlushingProducer(Map<String, Object> config) {
        super(config, new StringSerializer(), new ByteArraySerializer());
    }

    @Override
    public Future<RecordMetadata> send(ProducerRecord<String, byte[]> record) {
        return send(record, (place, fault) -> {
            if (fault != null) {
                failure = fault;
            }
        });
    }

    @Override
    public void beginTransaction() {}

    @Override
    public void sendOffsetsToTransaction(Map<TopicPartition, OffsetAndMetadata> offsets, ConsumerGroupMetadata group) {}

    @Override
    public void commitTransaction() {
        flush();
        if (failure != null) {
            throw new KafkaException("A record was not written", failure);
        }
    }
}
