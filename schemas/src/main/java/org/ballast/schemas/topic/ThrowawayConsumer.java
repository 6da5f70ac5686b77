package org.ballast.schemas.topic;

import java.time.Duration;
import java.util.Map;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.Deserializer;

/** A consumer in a throwaway run. Nothing would read its offsets or take its place, so it commits none and leaves without a word. */
final class ThrowawayConsumer<K> extends KafkaConsumer<K, byte[]> {
    ThrowawayConsumer(Map<String, Object> config, Deserializer<K> keys) {
        super(config, keys, new ByteArrayDeserializer());
    }

    @Override
    public void commitSync(Map<TopicPartition, OffsetAndMetadata> offsets) {}

    @Override
    public void close() {
        close(CloseOptions.timeout(Duration.ZERO));
    }

    /** Its farewell would wait behind a fetch that has nothing left to bring. */
    @Override
    public void close(CloseOptions options) {
        super.close(options.withTimeout(Duration.ZERO));
    }
}
