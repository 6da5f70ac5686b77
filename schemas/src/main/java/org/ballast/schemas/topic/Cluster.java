package org.ballast.schemas.topic;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.RangeAssignor;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.ballast.model.input.BadInputException;
import org.ballast.schemas.registry.AvroSerde;
import org.ballast.schemas.registry.Outages;
import org.ballast.schemas.registry.RegistryClient;
import org.jspecify.annotations.Nullable;

/** One namespace of a Kafka cluster and its registry. It makes the clients and serdes that every stage uses. */
public final class Cluster {
    /** Names a serde class to use instead of {@link AvroSerde}, such as Confluent's {@code SpecificAvroSerde}. */
    public static final String SERDE = "value.serde";

    /** These keep a chain of transactions quick, and let a survivor take over within seconds. A commit does not linger. */
    private static final Map<String, Object> DEFAULTS = Map.of(
            "linger.ms",
            "50",
            "batch.size",
            "262144",
            "retry.backoff.ms",
            "5",
            "transaction.timeout.ms",
            "30000",
            "fetch.max.wait.ms",
            "100",
            "max.poll.records",
            "2000",
            "session.timeout.ms",
            "10000",
            "heartbeat.interval.ms",
            "1000",
            "enable.metrics.push",
            "false");

    private final Map<String, String> properties;
    private final String namespace;
    private final RegistryClient registry;
    private final Map<Class<?>, Serde<?>> serdes = new ConcurrentHashMap<>();

    /** The properties are Kafka's and Confluent's own, and pass through to every client. */
    public Cluster(Map<String, String> properties, String namespace) {
        this(Map.copyOf(properties), namespace, new RegistryClient(properties));
    }

    private Cluster(Map<String, String> properties, String namespace, RegistryClient registry) {
        checkNamespace(namespace);
        AvroSerde.trustSchemas();
        this.properties = properties;
        this.namespace = namespace;
        this.registry = registry;
    }

    /** Refuses a name that cannot prefix a topic's. */
    public static void checkNamespace(String namespace) {
        if (!namespace.matches("[A-Za-z0-9][A-Za-z0-9_-]{0,99}")) {
            throw new BadInputException("namespace '" + namespace + "'", "use up to 100 letters, digits, '-' and '_'");
        }
    }

    /** Another namespace of the same cluster. */
    public Cluster in(String otherNamespace) {
        return new Cluster(properties, otherNamespace, registry);
    }

    public String namespace() {
        return namespace;
    }

    /** The full name of a topic. */
    public String name(Topic<?> topic) {
        return name(topic.name());
    }

    /** The full name of a consumer group, a transactional id or a topic. */
    public String name(String local) {
        return namespace + "." + local;
    }

    /** The user's properties on top of the defaults. They may hold secrets, so they are never to be logged. */
    public Map<String, Object> properties() {
        var merged = new HashMap<>(DEFAULTS);
        merged.putAll(properties);
        return merged;
    }

    /** A serde that fails while the registry is away; {@link Outages#patient} makes it wait. */
    @SuppressWarnings("unchecked") // Each serde is stored under the class that it was configured with.
    public <A extends SpecificRecord> Serde<A> serde(Class<A> type) {
        return (Serde<A>) serdes.computeIfAbsent(type, this::newSerde);
    }

    private Serde<?> newSerde(Class<?> type) {
        String name = properties.getOrDefault(SERDE, AvroSerde.class.getName());
        Serde<?> serde;
        try {
            serde = Class.forName(name).asSubclass(Serde.class).getConstructor().newInstance();
        } catch (ReflectiveOperationException | ClassCastException unusable) {
            throw new BadInputException(
                    SERDE, "'" + name + "' is not a Serde on the class path; add its jars with BALLAST_CLASSPATH");
        }
        var config = new HashMap<String, Object>(
                Map.of("specific.avro.reader", "true", "avro.remove.java.properties", "true"));
        config.putAll(properties);
        config.put(AvroSerde.TYPE, type);
        config.put(AvroSerde.CLIENT, registry);
        serde.configure(config, false);
        return serde;
    }

    /** Registers a topic's schema, so that producers in other languages can fetch it. */
    void register(Topic<?> topic) {
        registry.register(name(topic) + "-value", SpecificData.get().getSchema(topic.type()));
    }

    /** Reads a value, waiting out a registry outage. */
    public <A extends SpecificRecord> A decode(Topic<A> topic, byte[] value) {
        return Outages.outlast(() -> serde(topic.type()).deserializer().deserialize(name(topic), value));
    }

    /** A record for the partition that its key picks. */
    public <A extends SpecificRecord> ProducerRecord<String, byte[]> record(Topic<A> topic, String key, A value) {
        return new ProducerRecord<>(name(topic), key, encode(topic, value));
    }

    public <A extends SpecificRecord> byte[] encode(Topic<A> topic, A value) {
        return Outages.outlast(() -> serde(topic.type()).serializer().serialize(name(topic), value));
    }

    /** A consumer outside any group. Like every reader it sees committed records only. */
    public KafkaConsumer<String, byte[]> consumer() {
        return consumer(Map.of());
    }

    /** A member of a stage's group. With an instance name, a restart takes its old place at once. */
    public KafkaConsumer<String, byte[]> member(String stage, @Nullable String instance) {
        var group = new HashMap<String, Object>(
                Map.of("group.id", name(stage), "partition.assignment.strategy", RangeAssignor.class.getName()));
        if (instance != null) {
            group.put("group.instance.id", instance);
        }
        return consumer(group);
    }

    private KafkaConsumer<String, byte[]> consumer(Map<String, Object> group) {
        var config = properties();
        config.remove("group.id");
        config.putAll(group);
        config.putAll(Map.of(
                "isolation.level",
                "read_committed",
                "enable.auto.commit",
                "false",
                "auto.offset.reset",
                "earliest",
                "allow.auto.create.topics",
                "false"));
        return new KafkaConsumer<>(config, new StringDeserializer(), new ByteArrayDeserializer());
    }

    public KafkaProducer<String, byte[]> producer() {
        return new KafkaProducer<>(properties(), new StringSerializer(), new ByteArraySerializer());
    }

    /** A producer ready for transactions. It fences any earlier one with the same id. */
    public KafkaProducer<String, byte[]> transactionalProducer(String id) {
        var config = properties();
        config.put("transactional.id", name(id));
        var producer = new KafkaProducer<>(config, new StringSerializer(), new ByteArraySerializer());
        try {
            producer.initTransactions();
            return producer;
        } catch (KafkaException failure) {
            producer.close(Duration.ZERO);
            throw failure;
        }
    }

    public Admin admin() {
        return Admin.create(properties());
    }
}
