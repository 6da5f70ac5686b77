package org.ballast.schemas.registry;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.avro.io.BinaryData;
import org.apache.avro.specific.SpecificRecordBase;

/** Writes the bytes that Avro's own writer does, straight into an array. It belongs to one thread. */
final class RecordWriter {
    private static final VarHandle DOUBLES =
            MethodHandles.byteArrayViewVarHandle(double[].class, ByteOrder.LITTLE_ENDIAN);
    private static final int USUAL_BYTES = 1 << 17;
    private static final int LONGEST_NUMBER = 10;
    private static final int TEXTS = 128;
    private static final int LONGEST_KEPT = 64;

    private byte[] bytes = new byte[USUAL_BYTES];
    private int size;

    // By slot, the last text and its bytes.
    private final String[] texts = new String[TEXTS];
    private final byte[][] encoded = new byte[TEXTS][];

    byte[] write(byte[] prefix, RecordShape shape, Object record) {
        size = 0;
        raw(prefix);
        fields(shape, (SpecificRecordBase) record);
        byte[] written = Arrays.copyOf(bytes, size);
        bytes = bytes.length > USUAL_BYTES ? new byte[USUAL_BYTES] : bytes;
        return written;
    }

    private void fields(RecordShape shape, SpecificRecordBase record) {
        RecordShape[] fields = shape.parts();
        for (int i = 0; i < fields.length; i++) {
            value(fields[i], record.get(i));
        }
    }

    private void value(RecordShape shape, Object value) {
        switch (shape.kind()) {
            case STRING -> text((String) value, shape.slot() % TEXTS);
            case DOUBLE -> real((Double) value);
            case INT -> whole((Integer) value);
            case LONG -> whole((Long) value);
            case TIME -> whole(((Instant) value).toEpochMilli());
            case BOOLEAN -> {
                room(1);
                bytes[size++] = (byte) ((Boolean) value ? 1 : 0);
            }
            case NULL -> {}
            case BYTES -> buffer((ByteBuffer) value);
            case RECORD -> fields(shape, (SpecificRecordBase) value);
            case ARRAY -> array(shape.parts()[0], (List<?>) value);
            case MAP -> map(shape.parts()[0], (Map<?, ?>) value);
            case UNION -> union(shape, value);
        }
    }

    private void array(RecordShape items, List<?> list) {
        int count = list.size();
        if (count > 0) {
            whole(count);
            if (list instanceof DoubleList) {
                for (double item : DoubleList.values(list)) {
                    real(item);
                }
            } else {
                for (Object item : list.toArray()) {
                    value(items, item);
                }
            }
        }
        whole(0);
    }

    private void real(double number) {
        room(Double.BYTES);
        DOUBLES.set(bytes, size, number);
        size += Double.BYTES;
    }

    private void map(RecordShape values, Map<?, ?> map) {
        if (!map.isEmpty()) {
            whole(map.size());
            map.forEach((key, value) -> {
                text((String) key, 0);
                value(values, value);
            });
        }
        whole(0);
    }

    private void union(RecordShape shape, Object value) {
        RecordShape[] branches = shape.parts();
        boolean optional = branches.length == 2 && branches[0].kind() == RecordShape.Kind.NULL;
        int branch = optional ? (value == null ? 0 : 1) : shape.data().resolveUnion(shape.schema(), value);
        whole(branch);
        value(branches[branch], value);
    }

    private void buffer(ByteBuffer buffer) {
        int length = buffer.remaining();
        whole(length);
        room(length);
        buffer.duplicate().get(bytes, size, length);
        size += length;
    }

    @SuppressWarnings("ReferenceEquality") // An equal text that is not the same is merely encoded again.
    private void text(String text, int slot) {
        byte[] utf8 = text == texts[slot] ? encoded[slot] : text.getBytes(StandardCharsets.UTF_8);
        if (text != texts[slot] && utf8.length <= LONGEST_KEPT) {
            texts[slot] = text;
            encoded[slot] = utf8;
        }
        whole(utf8.length);
        raw(utf8);
    }

    private void whole(long number) {
        room(LONGEST_NUMBER);
        size += BinaryData.encodeLong(number, bytes, size);
    }

    private void raw(byte[] more) {
        room(more.length);
        System.arraycopy(more, 0, bytes, size, more.length);
        size += more.length;
    }

    private void room(int more) {
        if (bytes.length - size < more) {
            bytes = Arrays.copyOf(bytes, Math.addExact(size, Math.max(size, more)));
        }
    }
}
