package org.ballast.schemas.stream;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.StreamPartitioner;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;
import org.ballast.avro.PlaceRecord;
import org.ballast.schemas.registry.Outages;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Parts;
import org.ballast.schemas.topic.Topic;
import org.ballast.schemas.topic.Topics;

/** Builds a topology of one processor from the catalogue's topics, naming every node and store. */
public final class Wiring {
    private final Topology topology = new Topology();
    private final Cluster cluster;
    private final String stage;

    public Wiring(Cluster cluster, String stage) {
        this.cluster = cluster;
        this.stage = stage;
    }

    /**
     * The store, which the processor opens as a {@link StageStore}, is held in memory and rebuilt from its changelog, so
     * that an instance needs no disk. That changelog and the inbox's belong in {@code Changelogs.ALL}.
     */
    public void processor(
            List<Topic<?>> sources,
            ProcessorSupplier<String, SpecificRecord, String, SpecificRecord> processor,
            String store) {
        processor(sources, processor, store, Serdes.ByteArray());
    }

    /** The same with a plain store of records, none of which may be larger than a broker takes. */
    public <S extends SpecificRecord> void processor(
            List<Topic<?>> sources,
            ProcessorSupplier<String, SpecificRecord, String, SpecificRecord> processor,
            String store,
            Class<S> stored) {
        processor(sources, processor, store, serde(stored));
    }

    private <V> void processor(
            List<Topic<?>> sources,
            ProcessorSupplier<String, SpecificRecord, String, SpecificRecord> processor,
            String store,
            Serde<V> values) {
        sources.forEach(source -> topology.addSource(
                source.name(),
                Serdes.String().deserializer(),
                Serdes.ByteArray().deserializer(),
                cluster.name(source)));
        topology.addProcessor(
                Inbox.STORE,
                () -> new Inbox(cluster, sources),
                sources.stream().map(Topic::name).toArray(String[]::new));
        // With a cache, the place is written once for each commit.
        topology.addStateStore(store(Inbox.STORE, serde(PlaceRecord.class)).withCachingEnabled(), Inbox.STORE);
        topology.addProcessor(stage, processor, Inbox.STORE);
        topology.addStateStore(store(store, values), stage);
    }

    private <V> StoreBuilder<KeyValueStore<String, V>> store(String name, Serde<V> values) {
        var store = Stores.keyValueStoreBuilder(Stores.inMemoryKeyValueStore(name), Serdes.String(), values);
        return cluster.isThrowaway() ? store.withLoggingDisabled() : store;
    }

    /** A sink partitioned by key. */
    public <A extends SpecificRecord> void sink(Topic<A> topic) {
        sinkBy(topic, Record::key);
    }

    /** A sink in which the records of one area share a partition. */
    public <A extends SpecificRecord> void sink(Topic<A> topic, Function<A, String> area) {
        sinkBy(topic, record -> area.apply(record.value()));
    }

    @SuppressWarnings(
            "removal") // The method marked for removal is still the only one that a partitioner must implement.
    private <A extends SpecificRecord> void sinkBy(Topic<A> topic, Function<Record<String, A>, String> route) {
        ProcessorSupplier<String, A, String, Routed> outbox = () -> new ContextualProcessor<>() {
            @Override
            public void process(Record<String, A> record) {
                Parts.split(
                        cluster.encode(topic, record.value()),
                        (slice, headers) -> context()
                                .forward(record.withValue(new Routed(route.apply(record), slice))
                                        .withHeaders(headers)));
            }
        };
        StreamPartitioner<String, Routed> byRoute =
                (name, key, value, count) -> Optional.of(Set.of(Topics.partition(value.route, count)));
        topology.addProcessor(topic.name(), outbox, stage);
        topology.addSink(
                topic.name() + "-sink",
                cluster.name(topic),
                Serdes.String().serializer(),
                (name, value) -> value.bytes,
                byRoute,
                topic.name());
    }

    @SuppressWarnings("ArrayRecordComponent") // It only passes from one node to the next.
    private record Routed(String route, byte[] bytes) {}

    private <A extends SpecificRecord> Serde<A> serde(Class<A> type) {
        return Outages.patient(cluster.serde(type));
    }

    public Topology topology() {
        return topology;
    }
}
