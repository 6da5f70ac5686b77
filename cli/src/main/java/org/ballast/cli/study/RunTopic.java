package org.ballast.cli.study;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.ballast.cli.study.RunClaims.Message;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Namespaces;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The topic on which workers share runs. It has one partition, so that all read its messages in one order. One thread at a time may call. */
final class RunTopic implements AutoCloseable {
    static final String NAME = "study-runs";
    private static final Duration RETENTION = Duration.ofDays(30);
    private static final Duration PATIENCE = Duration.ofMinutes(2);
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final Logger LOG = LoggerFactory.getLogger(RunTopic.class);

    private final TopicPartition partition;
    private final KafkaConsumer<String, byte[]> consumer;
    private final KafkaProducer<String, byte[]> producer;

    RunTopic(Cluster cluster) {
        partition = new TopicPartition(cluster.name(NAME), 0);
        Namespaces.createApart(cluster, partition.topic(), RETENTION);
        consumer = cluster.consumer();
        consumer.assign(List.of(partition));
        producer = cluster.producer();
    }

    /** Returns once the cluster has it. */
    void send(String run, Message message) {
        try {
            var sent = producer.send(new ProducerRecord<>(
                    partition.topic(), partition.partition(), run, JSON.writeValueAsBytes(message)));
            producer.flush();
            Namespaces.get(sent);
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
    }

    /** Gives each message that is new, with its run, through the last that any worker has sent by now. */
    void catchUp(BiConsumer<String, Message> each) {
        long end =
                requireNonNull(consumer.endOffsets(List.of(partition), PATIENCE).get(partition));
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (consumer.position(partition, PATIENCE) < end) {
            if (System.nanoTime() - deadline > 0) {
                throw new KafkaException(partition.topic() + " cannot be read to its end");
            }
            for (ConsumerRecord<String, byte[]> record : consumer.poll(Duration.ofMillis(200))) {
                deadline = System.nanoTime() + PATIENCE.toNanos();
                decode(record).ifPresent(message -> each.accept(record.key(), message));
            }
        }
    }

    private static Optional<Message> decode(ConsumerRecord<String, byte[]> record) {
        try {
            Message message = JSON.readValue(record.value(), Message.class);
            if (record.key() != null && message != null && message.kind() != null && message.worker() != null) {
                return Optional.of(message);
            }
        } catch (IOException | IllegalArgumentException foreign) {
            // It is passed over like any other that is no message.
        }
        LOG.warn("Offset {} of {} is no message of a study, and is passed over.", record.offset(), record.topic());
        return Optional.empty();
    }

    @Override
    public void close() {
        producer.close(Duration.ZERO);
        consumer.close();
    }
}
