package org.ballast.cli.cluster;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.ballast.avro.PublishedFileRecord;
import org.ballast.model.grid.GridPart;
import org.ballast.model.input.Input;
import org.ballast.model.journal.Batches;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.Unit;
import org.ballast.schemas.mapping.InputMapping;
import org.ballast.schemas.registry.Outages;
import org.ballast.schemas.registry.Pause;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Namespaces;
import org.ballast.schemas.topic.Topic;
import org.ballast.schemas.topic.TopicReader;
import org.ballast.schemas.topic.Topics;
import org.ballast.sequencer.source.Arrival;
import org.jspecify.annotations.Nullable;

/** Sends input to a namespace's input topics. */
public final class Publisher implements AutoCloseable {
    private static final int LATE_ACTIVATIONS = 100_000;

    private final Cluster cluster;
    private @Nullable KafkaProducer<String, byte[]> transactional;
    private @Nullable KafkaProducer<String, byte[]> plain;
    private final Set<String> published = new HashSet<>();
    private final String name;

    /** Publishers with one name fence each other, which is what lets {@link #publishOnce} keep its word. */
    public Publisher(Cluster cluster, String name) {
        this.cluster = cluster;
        this.name = name;
    }

    /** The settings in force. A service that has only just started is given a moment to journal them. */
    public Settings settings() {
        for (int waited = 0; waited < 40 && Namespaces.settings(cluster).isEmpty(); waited++) {
            Pause.of(Duration.ofMillis(500));
        }
        return ResultExport.settings(cluster);
    }

    /** The market time before which nothing can arrive any more, since the gates up to then have closed. */
    public Instant earliestArrival() {
        return lastGate(cluster).plusMillis(1);
    }

    static Instant lastGate(Cluster cluster) {
        return TopicReader.last(cluster, Topics.GATES)
                .map(outcome -> outcome.getGate().getTime())
                .orElse(Input.OUTSET);
    }

    /** The latest definition of each unit that has been sent. */
    public List<Unit> units() {
        var units = new TreeMap<String, Unit>();
        try (var reader = new TopicReader<>(cluster, Topics.UNITS)) {
            reader.takeRaw(record -> {
                if (Outages.outlast(() -> Arrival.Received.read(cluster, Topics.UNITS, record, Input.OUTSET))
                                .input()
                        instanceof Unit unit) {
                    units.put(unit.name(), unit);
                }
            });
        }
        return List.copyOf(units.values());
    }

    /** The ids of the outside orders that were activated lately. */
    public Set<String> activatedOrders() {
        var ids = new HashSet<String>();
        Map<TopicPartition, Long> ends = TopicReader.ends(cluster, List.of(Topics.ACTIVATIONS));
        var from = new HashMap<String, Long>();
        ends.forEach((partition, end) -> from.put(partition.toString(), Math.max(0, end - LATE_ACTIVATIONS)));
        try (var reader = new TopicReader<>(cluster, Topics.ACTIVATIONS, ends).startAt(from)) {
            reader.takeWhile(all -> true, activation -> ids.add(activation.getOutsideOrder()));
        }
        ids.remove("");
        return ids;
    }

    /** Returns once the broker has every record. */
    public void publish(List<Input> inputs) {
        if (plain == null) {
            plain = cluster.producer();
        }
        KafkaProducer<String, byte[]> producer = plain;
        // A grid goes first, so that it is in force when the units on its new buses come.
        var grid = new ArrayList<Input>();
        var others = new ArrayList<Input>();
        inputs.forEach(input -> (input instanceof GridPart ? grid : others).add(input));
        var batches = new ArrayList<List<Input>>(List.of(grid));
        batches.addAll(Batches.of(others, 10_000));
        for (List<Input> batch : batches) {
            List<? extends Future<?>> sent =
                    batch.stream().map(input -> producer.send(record(input))).toList();
            producer.flush();
            sent.forEach(Namespaces::get);
        }
    }

    /** Sends all or none, and returns false without sending if something with this id was sent before. */
    @SuppressWarnings("FutureReturnValueIgnored") // A send that fails makes the commit fail.
    public boolean publishOnce(String id, List<Input> inputs) {
        List<ProducerRecord<String, byte[]>> records =
                inputs.stream().map(this::record).toList();
        try {
            if (transactional == null) {
                transactional = cluster.transactionalProducer("publisher-" + name);
                TopicReader.readAll(cluster, Topics.PUBLISHED_FILES, file -> published.add(file.getId()));
            }
            if (published.contains(id)) {
                return false;
            }
            transactional.beginTransaction();
            records.forEach(transactional::send);
            transactional.send(cluster.record(Topics.PUBLISHED_FILES, id, new PublishedFileRecord(id, inputs.size())));
            transactional.commitTransaction();
            return published.add(id);
        } catch (KafkaException inDoubt) {
            // The next call starts afresh, and learns from the topic whether this one was committed.
            close();
            throw inDoubt;
        }
    }

    private ProducerRecord<String, byte[]> record(Input input) {
        return record(Topics.of(input), input);
    }

    private <A extends SpecificRecord> ProducerRecord<String, byte[]> record(Topic<A> topic, Input input) {
        return cluster.record(topic, input.key(), topic.type().cast(InputMapping.record(input)));
    }

    @Override
    public void close() {
        Stream.of(plain, transactional)
                .filter(Objects::nonNull)
                .forEach(producer -> producer.close(Duration.ofSeconds(5)));
        plain = null;
        transactional = null;
    }
}
