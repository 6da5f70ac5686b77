package org.ballast.schemas.stream;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.apache.kafka.streams.state.KeyValueStore;
import org.ballast.avro.PlaceRecord;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Namespaces;
import org.ballast.schemas.topic.Parts;
import org.ballast.schemas.topic.Topic;
import org.ballast.schemas.topic.TopicReader;
import org.jspecify.annotations.Nullable;

/**
 * Hands a stage each record of its sources once, and whole. It keeps its place in a store that is committed with the
 * stage's own, since a group's offsets expire while the state that they belong to does not.
 */
final class Inbox implements Processor<String, byte[], String, SpecificRecord> {
    static final String STORE = "inbox";

    private final Cluster cluster;
    private final Map<String, Topic<?>> sources;
    /** The next offset of each source that has been read since the task was built. */
    private final Map<String, Long> next = new HashMap<>();

    private @Nullable ProcessorContext<String, SpecificRecord> context;

    Inbox(Cluster cluster, List<Topic<?>> sources) {
        this.cluster = cluster;
        this.sources = sources.stream().collect(Collectors.toMap(cluster::name, topic -> topic));
    }

    @Override
    public void init(ProcessorContext<String, SpecificRecord> given) {
        cluster.startOnce(
                given.applicationId() + " on partition " + given.taskId().partition());
        context = given;
        next.clear();
    }

    private KeyValueStore<String, PlaceRecord> store() {
        return requireNonNull(context).getStateStore(STORE);
    }

    @Override
    public void process(Record<String, byte[]> record) {
        RecordMetadata place = requireNonNull(context).recordMetadata().orElseThrow();
        Topic<?> source = requireNonNull(sources.get(place.topic()));
        if (place.offset() < next.computeIfAbsent(place.topic(), unused -> resume(source, place))) {
            return;
        }
        next.put(place.topic(), place.offset() + 1);
        if (!cluster.isThrowaway()) {
            store().put(source.name(), new PlaceRecord(place.offset() + 1, ByteBuffer.allocate(0)));
        }
        byte[] whole = join(record);
        if (whole != null) {
            SpecificRecord value = cluster.decode(source, whole);
            context.forward(record.withValue(value));
        }
    }

    private long resume(Topic<?> source, RecordMetadata first) {
        PlaceRecord saved = store().get(source.name());
        long offset = saved == null ? 0 : saved.getOffset();
        // The offset after a record may be its transaction's end. What expires by design is of no use by then.
        if (first.offset() > offset + 1 && source.retention() == Topic.Retention.FOREVER) {
            requireNothingLost(source, new TopicPartition(first.topic(), first.partition()), offset + 1);
        }
        return offset;
    }

    private void requireNothingLost(Topic<?> source, TopicPartition partition, long needed) {
        long start = TopicReader.starts(cluster, List.of(source)).getOrDefault(partition, 0L);
        if (start <= needed) {
            return;
        }
        try (Admin admin = cluster.admin()) {
            OffsetAndMetadata committed = Namespaces.get(admin.listConsumerGroupOffsets(
                                    requireNonNull(context).applicationId())
                            .partitionsToOffsetAndMetadata())
                    .get(partition);
            if (committed == null || committed.offset() < start) {
                throw new IllegalStateException(
                        partition + " has lost the records before offset " + start
                                + ", which this stage has not read; its results would be wrong. Serve a new namespace, and keep retention.ms at -1 there");
            }
        }
    }

    private byte @Nullable [] join(Record<String, byte[]> record) {
        Parts.Label label = Parts.Label.in(record.headers());
        if (label == null) {
            return record.value();
        }
        store().put(label.id() + "/" + label.index(), new PlaceRecord(0L, ByteBuffer.wrap(record.value())));
        if (!label.isLast()) {
            return null;
        }
        List<byte[]> slices = IntStream.range(0, label.count())
                .mapToObj(index -> store().delete(label.id() + "/" + index))
                .filter(Objects::nonNull)
                .map(entry -> Utils.toArray(entry.getPart()))
                .toList();
        return slices.size() == label.count() ? Parts.joined(slices) : null;
    }
}
