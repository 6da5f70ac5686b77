package org.ballast.schemas.stage;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.ballast.avro.PlaceRecord;
import org.ballast.model.input.Failures;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Parts;
import org.ballast.schemas.topic.TopicReader;
import org.ballast.schemas.topic.Topics;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A solver's hold on its share of the partitions. Transactional ids go with the partitions, so whoever takes one over
 * ends at once the transaction that a killed or frozen instance left open.
 */
final class SolverMembership implements ConsumerRebalanceListener, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(SolverMembership.class);

    private final String name;
    private final Cluster cluster;
    private final KafkaConsumer<String, byte[]> consumer;
    private final OpenJobs jobs;
    private @Nullable KafkaProducer<String, byte[]> producer;
    private StageStatus.State state = StageStatus.State.STARTING;

    SolverMembership(String name, Cluster cluster, KafkaConsumer<String, byte[]> consumer, OpenJobs jobs) {
        this.name = name;
        this.cluster = cluster;
        this.consumer = consumer;
        this.jobs = jobs;
    }

    /** Starting until it has joined its group; then idle, or standby if other instances hold all the partitions. */
    StageStatus.State state() {
        return state;
    }

    /** The range assignor takes every partition back, and reading starts again from the committed offsets. */
    @Override
    public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
        state = StageStatus.State.STARTING;
        close();
    }

    @Override
    public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
        if (!partitions.isEmpty()) {
            fence();
            resumeExpired(Set.copyOf(partitions));
        }
        state = partitions.isEmpty() ? StageStatus.State.STANDBY : StageStatus.State.IDLE;
    }

    private void fence() {
        for (int number : consumer.assignment().stream()
                .map(TopicPartition::partition)
                .distinct()
                .sorted()
                .toList()) {
            closeProducer();
            producer = cluster.transactionalProducer(name + "-" + number);
        }
    }

    /** Without this, a group whose offsets have expired would work through the whole history before the next gate. */
    private void resumeExpired(Set<TopicPartition> partitions) {
        Map<TopicPartition, OffsetAndMetadata> committed = consumer.committed(partitions);
        Map<String, TopicPartition> unplaced = partitions.stream()
                .filter(partition -> committed.get(partition) == null)
                .collect(Collectors.toMap(this::key, partition -> partition));
        if (unplaced.isEmpty()) {
            return;
        }
        var places = new HashMap<String, byte[]>();
        try (var reader = new TopicReader<>(cluster, Topics.SOLVER_PLACES)) {
            reader.takeRaw(record -> places.put(record.key(), record.value()));
        }
        places.forEach((key, place) -> {
            if (unplaced.containsKey(key)) {
                consumer.seek(
                        unplaced.get(key),
                        cluster.decode(Topics.SOLVER_PLACES, place).getOffset());
            }
        });
    }

    private String key(TopicPartition partition) {
        return name + "/" + partition;
    }

    /**
     * Publishes answers with the offsets that they free. A producer that the broker has given up on, as after a freeze,
     * is replaced without solving again; should the first try have gone through, the repeat is passed over.
     */
    void publish(List<ProducerRecord<String, byte[]>> answers) {
        try {
            commit(answers);
        } catch (CommitFailedException | InterruptException over) {
            throw over;
        } catch (KafkaException stale) {
            LOG.warn("{} publishes again with a new producer: {}", name, Failures.describe(stale));
            fence();
            commit(answers);
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A send that fails makes the commit fail.
    private void commit(List<ProducerRecord<String, byte[]>> answers) {
        KafkaProducer<String, byte[]> sender = requireNonNull(producer);
        Map<TopicPartition, OffsetAndMetadata> offsets = cluster.isThrowaway() ? Map.of() : jobs.offsets();
        // Encoding waits for a registry that is away, which no open transaction may do.
        List<ProducerRecord<String, byte[]>> places = offsets.entrySet().stream()
                .map(entry -> cluster.record(
                        Topics.SOLVER_PLACES,
                        key(entry.getKey()),
                        new PlaceRecord(entry.getValue().offset(), ByteBuffer.allocate(0))))
                .toList();
        sender.beginTransaction();
        answers.forEach(answer -> Parts.split(answer, sender::send));
        places.forEach(sender::send);
        sender.sendOffsetsToTransaction(offsets, consumer.groupMetadata());
        sender.commitTransaction();
    }

    private void closeProducer() {
        if (producer != null) {
            producer.close(Duration.ofSeconds(2));
            producer = null;
        }
    }

    @Override
    public void close() {
        jobs.clear();
        closeProducer();
    }
}
