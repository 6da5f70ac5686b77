package org.ballast.schemas.registry;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.avro.specific.SpecificRecordBase;
import org.jspecify.annotations.Nullable;

/**
 * Reads a well-formed record that was written with the reader's own schema, and leaves any other to Avro, which also says what is wrong.
 * A text or a time that it has just read is given again instead of a copy. It belongs to one thread.
 */
final class RecordReader {
    private static final VarHandle DOUBLES =
            MethodHandles.byteArrayViewVarHandle(double[].class, ByteOrder.LITTLE_ENDIAN);
    private static final byte[] NOTHING = {};
    private static final double[] NO_DOUBLES = {};
    private static final int LONGEST_KEPT = 64;
    private static final int TEXTS = 128;
    private static final int TIMES = 64;

    // By slot, the last text and its bytes.
    private final String[] texts = new String[TEXTS];
    private final byte[] kept = new byte[TEXTS * LONGEST_KEPT];
    private final int[] keptLengths = new int[TEXTS];

    private final Instant[] times = new Instant[TIMES];
    private final long[] millis = new long[TIMES];
    private byte[] bytes = NOTHING;
    private int at;

    RecordReader() {
        Arrays.fill(times, Instant.EPOCH);
    }

    /** Null unless the bytes from there on are exactly one record. */
    @Nullable
    Object read(RecordShape shape, byte[] given, int from) {
        bytes = given;
        at = from;
        try {
            Object record = record(shape);
            return at == given.length ? record : null;
        } catch (IndexOutOfBoundsException | ArithmeticException | ReflectiveOperationException malformed) {
            return null;
        } finally {
            bytes = NOTHING;
        }
    }

    private Object record(RecordShape shape) throws ReflectiveOperationException {
        var record = (SpecificRecordBase) requireNonNull(shape.maker()).newInstance();
        RecordShape[] fields = shape.parts();
        for (int i = 0; i < fields.length; i++) {
            record.put(i, value(fields[i]));
        }
        return record;
    }

    private @Nullable Object value(RecordShape shape) throws ReflectiveOperationException {
        return switch (shape.kind()) {
            case STRING -> text(shape.slot() % TEXTS);
            case DOUBLE -> (double) DOUBLES.get(bytes, take(Double.BYTES));
            case INT -> Math.toIntExact(whole());
            case LONG -> whole();
            case TIME -> time(whole());
            case BOOLEAN -> bytes[at++] == 1;
            case NULL -> null;
            case BYTES -> buffer();
            case RECORD -> record(shape);
            case ARRAY -> shape.parts()[0].kind() == RecordShape.Kind.DOUBLE ? doubles() : array(shape.parts()[0]);
            case MAP -> map(shape.parts()[0]);
            case UNION -> value(shape.parts()[Math.toIntExact(whole())]);
        };
    }

    private List<@Nullable Object> array(RecordShape items) throws ReflectiveOperationException {
        int count = count();
        var list = new ArrayList<@Nullable Object>(count);
        for (; count > 0; count = count()) {
            for (int i = 0; i < count; i++) {
                list.add(value(items));
            }
        }
        return list;
    }

    private DoubleList doubles() {
        double[] values = NO_DOUBLES;
        for (int count = count(); count > 0; count = count()) {
            int from = take(Math.multiplyExact(count, Double.BYTES));
            int known = values.length;
            values = Arrays.copyOf(values, known + count);
            for (int i = 0; i < count; i++) {
                values[known + i] = (double) DOUBLES.get(bytes, from + i * Double.BYTES);
            }
        }
        return new DoubleList(values);
    }

    private Map<String, @Nullable Object> map(RecordShape values) throws ReflectiveOperationException {
        var map = new HashMap<String, @Nullable Object>();
        for (int count = count(); count > 0; count = count()) {
            for (int i = 0; i < count; i++) {
                map.put(text(0), value(values));
            }
        }
        return map;
    }

    private ByteBuffer buffer() {
        int from = take(count());
        return ByteBuffer.wrap(Arrays.copyOfRange(bytes, from, at));
    }

    private String text(int slot) {
        int length = count();
        int from = take(length);
        int place = slot * LONGEST_KEPT;
        if (length == 0) {
            return "";
        } else if (length == keptLengths[slot] && Arrays.equals(bytes, from, at, kept, place, place + length)) {
            return texts[slot];
        }
        var text = new String(bytes, from, length, StandardCharsets.UTF_8);
        if (length <= LONGEST_KEPT) {
            System.arraycopy(bytes, from, kept, place, length);
            keptLengths[slot] = length;
            texts[slot] = text;
        }
        return text;
    }

    private Instant time(long sinceEpoch) {
        int place = (int) (sinceEpoch / 60_000) & (TIMES - 1);
        if (millis[place] != sinceEpoch) {
            times[place] = Instant.ofEpochMilli(sinceEpoch);
            millis[place] = sinceEpoch;
        }
        return times[place];
    }

    /** Of bytes or of items. No more can follow than there are bytes left. */
    private int count() {
        return (int) Objects.checkIndex(whole(), bytes.length - at + 1L);
    }

    /** Moves past so many bytes, and gives the first. */
    private int take(int length) {
        int from = Objects.checkFromIndexSize(at, length, bytes.length);
        at += length;
        return from;
    }

    private long whole() {
        long bits = 0;
        for (int shift = 0; ; shift += 7) {
            byte next = bytes[at++];
            bits |= (next & 0x7FL) << Objects.checkIndex(shift, Long.SIZE);
            if (next >= 0) {
                return (bits >>> 1) ^ -(bits & 1);
            }
        }
    }
}
