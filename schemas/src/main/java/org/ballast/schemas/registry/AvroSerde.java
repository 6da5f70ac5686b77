package org.ballast.schemas.registry;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DatumReader;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.util.ClassSecurityValidator;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;
import org.ballast.avro.GateRecord;
import org.ballast.model.name.Labels;
import org.jspecify.annotations.Nullable;

/** Avro in Confluent's wire format: a zero byte, the schema's id in four bytes, then the body. It also reads ids in headers. */
public final class AvroSerde<A extends SpecificRecord> implements Serde<A> {
    /** Confluent's property for the class to read into. */
    public static final String TYPE = "specific.avro.value.type";

    /** A {@link RegistryClient} to share; without it the serde makes its own. */
    public static final String CLIENT = "ballast.registry.client";

    private static final ThreadLocal<RecordReader> READERS = ThreadLocal.withInitial(RecordReader::new);
    private static final ThreadLocal<RecordWriter> WRITERS = ThreadLocal.withInitial(RecordWriter::new);

    private static boolean trusted;

    private record Setup(
            RegistryClient registry,
            SpecificData data,
            Schema schema,
            @Nullable RecordShape shape) {}

    /** @param own whether the schema is the very one that the records are read with */
    private record Written<A>(SpecificDatumReader<A> reader, boolean own) {}

    private final Map<SchemaId, Written<A>> readers = new ConcurrentHashMap<>();
    private final Map<String, byte[]> prefixes = new ConcurrentHashMap<>();

    private @Nullable Setup setup;

    /** Avro refuses to build classes that it has not been told to trust. This holds for any serde. */
    public static synchronized void trustSchemas() {
        if (!trusted) {
            ClassSecurityValidator.setGlobal(ClassSecurityValidator.composite(
                    ClassSecurityValidator.getGlobal(),
                    type -> type.getPackageName().equals(GateRecord.class.getPackageName())));
            trusted = true;
        }
    }

    @Override
    public void configure(Map<String, ?> properties, boolean isKey) {
        if (!(properties.get(TYPE) instanceof Class<?> type)) {
            throw new IllegalArgumentException(TYPE + " must be the class of the records");
        }
        trustSchemas();
        SpecificData data = SpecificData.getForClass(type);
        Schema schema = data.getSchema(type);
        setup = new Setup(
                properties.get(CLIENT) instanceof RegistryClient shared ? shared : new RegistryClient(properties),
                data,
                schema,
                RecordShape.of(schema, data).orElse(null));
    }

    @Override
    public Serializer<A> serializer() {
        return this::write;
    }

    @Override
    public Deserializer<A> deserializer() {
        return new Deserializer<>() {
            @Override
            public @Nullable A deserialize(String topic, byte @Nullable [] bytes) {
                return read(null, bytes);
            }

            @Override
            public @Nullable A deserialize(String topic, Headers headers, byte @Nullable [] bytes) {
                return read(headers, bytes);
            }
        };
    }

    private byte @Nullable [] write(String topic, @Nullable A value) {
        if (value == null) {
            return null;
        }
        Setup ready = requireNonNull(setup);
        byte[] prefix = prefixes.get(topic);
        if (prefix == null) {
            prefix = SchemaId.prefix(ready.registry.register(topic + "-value", ready.schema));
            prefixes.put(topic, prefix);
        }
        if (ready.shape != null) {
            return WRITERS.get().write(prefix, ready.shape, value);
        }
        var bytes = new ByteArrayOutputStream();
        bytes.writeBytes(prefix);
        try {
            BinaryEncoder encoder = EncoderFactory.get().binaryEncoder(bytes, null);
            new SpecificDatumWriter<A>(ready.schema, ready.data).write(value, encoder);
            encoder.flush();
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return bytes.toByteArray();
    }

    private @Nullable A read(@Nullable Headers headers, byte @Nullable [] bytes) {
        if (bytes == null) {
            return null;
        }
        SchemaId inHeader = SchemaId.in(headers);
        SchemaId id = inHeader == null ? SchemaId.before(bytes) : inHeader;
        int body = inHeader == null ? SchemaId.PREFIX_BYTES : 0;
        Written<A> written = readers.computeIfAbsent(id, this::reader);
        RecordShape shape = requireNonNull(setup).shape;
        @SuppressWarnings("unchecked") // The shape is that of A.
        A value = written.own && shape != null ? (A) READERS.get().read(shape, bytes, body) : null;
        return value != null ? value : resolving(written.reader, id, bytes, body);
    }

    private A resolving(SpecificDatumReader<A> reader, SchemaId id, byte[] bytes, int body) {
        try {
            try {
                return whole(reader, bytes, body);
            } catch (EOFException tooShort) {
                // Avro sizes an array by the reader's schema, so it takes the smaller items of an earlier version for a
                // cut record. If the writer's schema finds the record whole, it is read by a decoder that skips that
                // check.
                whole(new GenericDatumReader<Object>(reader.getSchema()), bytes, body);
                return reader.read(
                        null,
                        DecoderFactory.get()
                                .directBinaryDecoder(new ByteArrayInputStream(bytes, body, bytes.length - body), null));
            }
        } catch (IOException | RuntimeException | StackOverflowError malformed) {
            throw new SerializationException("the body does not match " + id, malformed);
        }
    }

    private static <T> T whole(DatumReader<T> reader, byte[] bytes, int body) throws IOException {
        BinaryDecoder decoder = DecoderFactory.get().binaryDecoder(bytes, body, bytes.length - body, null);
        T value = reader.read(null, decoder);
        if (!decoder.isEnd()) {
            throw new IOException("bytes are left over");
        }
        return value;
    }

    private Written<A> reader(SchemaId id) {
        Setup ready = requireNonNull(setup);
        Schema written = ready.registry.schema(id);
        var faults = SchemaCompatibility.checkReaderWriterCompatibility(ready.schema, written)
                .getResult()
                .getIncompatibilities();
        if (!faults.isEmpty()) {
            throw new SerializationException(
                    id + " (" + written.getName() + ") cannot be read as " + ready.schema.getName()
                            + ": " + Labels.of(faults.get(0).getType()).replace('_', ' ') + ", "
                            + faults.get(0).getMessage());
        }
        return new Written<>(
                new SpecificDatumReader<>(written, ready.schema, ready.data),
                SchemaNormalization.toParsingForm(written).equals(SchemaNormalization.toParsingForm(ready.schema)));
    }
}
