package org.ballast.schemas.topic;

import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serde;
import org.ballast.model.input.BadInputException;
import org.ballast.schemas.registry.AvroSerde;
import org.ballast.schemas.registry.Outages;
import org.ballast.schemas.registry.RegistryClient;
import org.jspecify.annotations.Nullable;

/** One namespace of a Kafka cluster and its registry. It names topics, and hands out clients and serdes for them. */
public final class Cluster {
    /** Names a serde class to use instead of {@link AvroSerde}, such as Confluent's {@code SpecificAvroSerde}. */
    public static final String SERDE = "value.serde";

    private final String namespace;
    private final Clients clients;
    private final RecordSerdes serdes;
    private final TopicSettings topicSettings;

    /** The properties are Kafka's and Confluent's own, and pass through to every client. */
    public Cluster(Map<String, String> properties, String namespace) {
        this(
                new Clients(Map.copyOf(properties), false),
                new RecordSerdes(Map.copyOf(properties)),
                new TopicSettings(properties),
                namespace);
    }

    private Cluster(Clients clients, RecordSerdes serdes, TopicSettings topicSettings, String namespace) {
        checkNamespace(namespace);
        this.namespace = namespace;
        this.clients = clients;
        this.serdes = serdes;
        this.topicSettings = topicSettings;
    }

    /** Refuses a name that cannot prefix a topic's. */
    public static void checkNamespace(String namespace) {
        if (!namespace.matches("[A-Za-z0-9][A-Za-z0-9_-]{0,99}")) {
            throw new BadInputException("namespace '" + namespace + "'", "use up to 100 letters, digits, '-' and '_'");
        }
    }

    /** Another namespace of the same cluster. */
    public Cluster in(String otherNamespace) {
        return new Cluster(clients, serdes, topicSettings, otherNamespace);
    }

    /**
     * The same for a run whose broker ends with it. Nothing can resume such a run, so its stages use no transactions and
     * save no state. Where another stage would start again from its last commit, they fail.
     */
    public Cluster throwaway() {
        return new Cluster(clients.throwaway(), serdes, topicSettings, namespace);
    }

    public boolean isThrowaway() {
        return clients.isThrowaway();
    }

    /** @throws IllegalStateException if this part of a throwaway run has started before */
    public void startOnce(String part) {
        clients.startOnce(part);
    }

    /** For a topology of a throwaway run. */
    public Producer<byte[], byte[]> throwawayProducer(Map<String, Object> config) {
        return clients.throwawayProducer(config, new ByteArraySerializer());
    }

    /** For a topology of a throwaway run. */
    public KafkaConsumer<byte[], byte[]> throwawayConsumer(Map<String, Object> config) {
        return new ThrowawayConsumer<>(config, new ByteArrayDeserializer());
    }

    /** Returns once the broker has all that the stages of a throwaway run have sent. Elsewhere their transactions see to that. */
    public void flushThrowaway() {
        clients.flushThrowaway();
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
        return clients.properties();
    }

    /** A serde that fails while the registry is away; {@link Outages#patient} makes it wait. */
    public <A extends SpecificRecord> Serde<A> serde(Class<A> type) {
        return serdes.of(type);
    }

    /** Registers a topic's schema, so that producers in other languages can fetch it. */
    void register(Topic<?> topic) {
        registry().register(subject(topic), topic.schema());
    }

    /** The name under which a topic's schema is registered. */
    public String subject(Topic<?> topic) {
        return name(topic) + "-value";
    }

    TopicSettings topicSettings() {
        return topicSettings;
    }

    public RegistryClient registry() {
        return serdes.registry();
    }

    /** Reads a value, waiting out a registry outage. */
    public <A extends SpecificRecord> A decode(Topic<A> topic, byte[] value) {
        return Outages.outlast(() -> serde(topic.type()).deserializer().deserialize(name(topic), value));
    }

    /** Reads a record whose producer may have put the schema's id in a header. */
    public <A extends SpecificRecord> A decode(Topic<A> topic, ConsumerRecord<String, byte[]> record) {
        return Outages.outlast(
                () -> serde(topic.type()).deserializer().deserialize(name(topic), record.headers(), record.value()));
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
        return clients.consumer(Map.of());
    }

    /** A member of a stage's group. With an instance name, a restart takes its old place at once. */
    public KafkaConsumer<String, byte[]> member(String stage, @Nullable String instance) {
        return clients.member(name(stage), instance);
    }

    public KafkaProducer<String, byte[]> producer() {
        return clients.producer();
    }

    /** A producer ready for transactions. It fences any earlier one with the same id. */
    public KafkaProducer<String, byte[]> transactionalProducer(String id) {
        return clients.transactionalProducer(name(id));
    }

    public Admin admin() {
        return Admin.create(properties());
    }
}
