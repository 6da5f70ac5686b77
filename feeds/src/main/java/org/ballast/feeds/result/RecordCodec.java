package org.ballast.feeds.result;

import static java.util.Objects.requireNonNull;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Puts a record into bytes and back, for a scratch file of this process. Its components are text, times, numbers, arrays of doubles, constants, records and lists of those, and never null. */
record RecordCodec(Encoder encoder, Decoder decoder) {
    interface Encoder {
        void write(Object value, DataOutput out) throws IOException, ReflectiveOperationException;
    }

    interface Decoder {
        Object read(DataInput in) throws IOException, ReflectiveOperationException;
    }

    private static final Map<Type, RecordCodec> SIMPLE = Map.of(
            int.class,
            new RecordCodec((value, out) -> out.writeInt((Integer) value), DataInput::readInt),
            long.class,
            new RecordCodec((value, out) -> out.writeLong((Long) value), DataInput::readLong),
            double.class,
            new RecordCodec((value, out) -> out.writeDouble((Double) value), DataInput::readDouble),
            boolean.class,
            new RecordCodec((value, out) -> out.writeBoolean((Boolean) value), DataInput::readBoolean),
            double[].class,
            new RecordCodec(
                    (value, out) -> {
                        double[] figures = (double[]) value;
                        var bytes = ByteBuffer.allocate(figures.length * Double.BYTES);
                        bytes.asDoubleBuffer().put(figures);
                        out.writeInt(figures.length);
                        out.write(bytes.array());
                    },
                    in -> {
                        double[] figures = new double[in.readInt()];
                        byte[] bytes = new byte[figures.length * Double.BYTES];
                        in.readFully(bytes);
                        ByteBuffer.wrap(bytes).asDoubleBuffer().get(figures);
                        return figures;
                    }),
            Instant.class,
            new RecordCodec(
                    (value, out) -> {
                        Instant time = (Instant) value;
                        out.writeLong(time.getEpochSecond());
                        out.writeInt(time.getNano());
                    },
                    in -> Instant.ofEpochSecond(in.readLong(), in.readInt())),
            String.class,
            new RecordCodec(
                    (value, out) -> {
                        byte[] utf8 = ((String) value).getBytes(StandardCharsets.UTF_8);
                        out.writeInt(utf8.length);
                        out.write(utf8);
                    },
                    in -> {
                        byte[] utf8 = new byte[in.readInt()];
                        in.readFully(utf8);
                        return new String(utf8, StandardCharsets.UTF_8);
                    }));

    static RecordCodec of(Type type) {
        if (type instanceof ParameterizedType list && list.getRawType() == List.class) {
            return ofList(of(list.getActualTypeArguments()[0]));
        } else if (type instanceof Class<?> record && record.isRecord()) {
            return ofRecord(record);
        } else if (type instanceof Class<?> constants && constants.isEnum()) {
            List<Object> all = List.of(constants.getEnumConstants());
            return new RecordCodec((value, out) -> out.writeInt(all.indexOf(value)), in -> all.get(in.readInt()));
        }
        return requireNonNull(SIMPLE.get(type), type::getTypeName);
    }

    private static RecordCodec ofList(RecordCodec items) {
        return new RecordCodec(
                (value, out) -> {
                    out.writeInt(((List<?>) value).size());
                    for (Object item : (List<?>) value) {
                        items.encoder.write(item, out);
                    }
                },
                in -> {
                    var read = new Object[in.readInt()];
                    for (int i = 0; i < read.length; i++) {
                        read[i] = items.decoder.read(in);
                    }
                    return List.of(read);
                });
    }

    private static RecordCodec ofRecord(Class<?> type) {
        List<RecordComponent> components = List.of(type.getRecordComponents());
        RecordCodec[] codecs = components.stream()
                .map(component -> of(component.getGenericType()))
                .toArray(RecordCodec[]::new);
        Method[] accessors =
                components.stream().map(RecordComponent::getAccessor).toArray(Method[]::new);
        Constructor<?> canonical;
        try {
            canonical = type.getDeclaredConstructor(
                    components.stream().map(RecordComponent::getType).toArray(Class<?>[]::new));
        } catch (NoSuchMethodException impossible) {
            throw new IllegalStateException(impossible);
        }
        canonical.setAccessible(true);
        Stream.of(accessors).forEach(accessor -> accessor.setAccessible(true));
        return new RecordCodec(
                (value, out) -> {
                    for (int i = 0; i < codecs.length; i++) {
                        codecs[i].encoder.write(accessors[i].invoke(value), out);
                    }
                },
                in -> {
                    var read = new Object[codecs.length];
                    for (int i = 0; i < codecs.length; i++) {
                        read[i] = codecs[i].decoder.read(in);
                    }
                    return canonical.newInstance(read);
                });
    }
}
