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
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.state.Stores;
import org.ballast.schemas.registry.Outages;
import org.ballast.schemas.topic.Cluster;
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
     * The store is held in memory and rebuilt from its changelog, so that an instance needs no disk. The changelog belongs
     * in {@code Changelogs.ALL}, from which it gets its copies and settings.
     */
    public <S extends SpecificRecord> void processor(
            List<Topic<?>> sources,
            ProcessorSupplier<String, SpecificRecord, String, SpecificRecord> processor,
            String store,
            Class<S> stored) {
        sources.forEach(source -> topology.addSource(
                source.name(),
                Serdes.String().deserializer(),
                serde(source.type()).deserializer(),
                cluster.name(source)));
        topology.addProcessor(
                stage, processor, sources.stream().map(Topic::name).toArray(String[]::new));
        topology.addStateStore(
                Stores.keyValueStoreBuilder(Stores.inMemoryKeyValueStore(store), Serdes.String(), serde(stored)),
                stage);
    }

    /** A sink partitioned by key. */
    public <A extends SpecificRecord> void sink(Topic<A> topic) {
        topology.addSink(
                topic.name(),
                cluster.name(topic),
                Serdes.String().serializer(),
                serde(topic.type()).serializer(),
                stage);
    }

    /** A sink in which the records of one area share a partition. */
    @SuppressWarnings(
            "removal") // The method marked for removal is still the only one that a partitioner must implement.
    public <A extends SpecificRecord> void sink(Topic<A> topic, Function<A, String> area) {
        StreamPartitioner<String, A> byArea =
                (name, key, value, count) -> Optional.of(Set.of(Topics.partition(area.apply(value), count)));
        topology.addSink(
                topic.name(),
                cluster.name(topic),
                Serdes.String().serializer(),
                serde(topic.type()).serializer(),
                byArea,
                stage);
    }

    private <A extends SpecificRecord> Serde<A> serde(Class<A> type) {
        return Outages.patient(cluster.serde(type));
    }

    public Topology topology() {
        return topology;
    }
}
