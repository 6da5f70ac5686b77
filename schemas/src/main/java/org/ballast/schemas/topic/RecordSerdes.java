package org.ballast.schemas.topic;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.Serde;
import org.ballast.model.input.BadInputException;
import org.ballast.schemas.registry.AvroSerde;
import org.ballast.schemas.registry.RegistryClient;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes one serde for each class of record, all of them sharing a registry client. */
final class RecordSerdes {
    private static final Logger LOG = LoggerFactory.getLogger(RecordSerdes.class);

    private final Map<String, String> properties;
    private final RegistryClient registry;
    private final Map<Class<?>, Serde<?>> serdes = new ConcurrentHashMap<>();

    RecordSerdes(Map<String, String> properties) {
        this.properties = properties;
        this.registry = new RegistryClient(properties);
        AvroSerde.trustSchemas();
        if (!properties.containsKey(Cluster.SERDE)
                && !registry.ignoredProperties().isEmpty()) {
            LOG.warn("Ballast's own serde does not follow {}.", String.join(", ", registry.ignoredProperties()));
        }
    }

    @SuppressWarnings("unchecked") // Each serde is stored under the class that it was configured with.
    <A extends SpecificRecord> Serde<A> of(Class<A> type) {
        return (Serde<A>) serdes.computeIfAbsent(type, this::newSerde);
    }

    private Serde<?> newSerde(Class<?> type) {
        String name = properties.getOrDefault(Cluster.SERDE, AvroSerde.class.getName());
        Serde<?> serde;
        try {
            serde = Class.forName(name).asSubclass(Serde.class).getConstructor().newInstance();
        } catch (ReflectiveOperationException | ClassCastException unusable) {
            throw new BadInputException(
                    Cluster.SERDE,
                    "'" + name + "' is not a Serde on the class path; add its jars with BALLAST_CLASSPATH");
        }
        var config = new HashMap<String, Object>(
                Map.of("specific.avro.reader", "true", "avro.remove.java.properties", "true"));
        config.putAll(properties);
        config.put(AvroSerde.TYPE, type);
        config.put(AvroSerde.CLIENT, registry);
        serde.configure(config, false);
        return serde;
    }

    RegistryClient registry() {
        return registry;
    }
}
