package org.ballast.schemas.topic;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/**
 * Carries a value of any size. One that a broker would refuse goes as several records with one key, and so in one
 * partition. Each has a header that names the value, its own index and their number.
 */
public final class Parts {
    /** A broker takes a little more, unless it is told otherwise. */
    private static final int BYTES = 1_000_000;

    private static final String HEADER = "ballast.part";
    private static final String FIRST_OFFSET = "ballast.first.offset";
    private static final Pattern LABEL = Pattern.compile("([^/]+)/(\\d{1,6})/(\\d{1,6})");

    /** What a part's header says. */
    public record Label(String id, int index, int count) {
        /** Null for a record that is whole. */
        public static @Nullable Label in(Headers headers) {
            Header header = headers.lastHeader(HEADER);
            if (header == null || header.value() == null) {
                return null;
            }
            Matcher label = LABEL.matcher(new String(header.value(), StandardCharsets.UTF_8));
            return label.matches()
                    ? new Label(label.group(1), Integer.parseInt(label.group(2)), Integer.parseInt(label.group(3)))
                    : null;
        }

        public boolean isLast() {
            return index == count - 1;
        }
    }

    private record Begun(TopicPartition partition, long firstOffset, List<byte[]> slices) {}

    private final Map<String, Begun> begun = new HashMap<>();

    /** The value itself, if it is small enough. */
    public static List<byte[]> slices(byte[] value) {
        return value.length <= BYTES
                ? List.of(value)
                : IntStream.iterate(0, start -> start < value.length, start -> start + BYTES)
                        .mapToObj(start -> Arrays.copyOfRange(value, start, Math.min(value.length, start + BYTES)))
                        .toList();
    }

    public static byte[] joined(List<byte[]> slices) {
        var whole = new ByteArrayOutputStream();
        slices.forEach(whole::writeBytes);
        return whole.toByteArray();
    }

    /** Gives the value and the headers of each record that is to be sent. */
    public static void split(byte[] value, BiConsumer<byte[], Headers> send) {
        List<byte[]> slices = slices(value);
        if (slices.size() == 1) {
            send.accept(value, new RecordHeaders());
            return;
        }
        UUID id = UUID.randomUUID();
        for (int index = 0; index < slices.size(); index++) {
            send.accept(
                    slices.get(index),
                    new RecordHeaders()
                            .add(HEADER, (id + "/" + index + "/" + slices.size()).getBytes(StandardCharsets.UTF_8)));
        }
    }

    public static void split(ProducerRecord<String, byte[]> record, Consumer<ProducerRecord<String, byte[]>> send) {
        split(
                record.value(),
                (slice, headers) -> send.accept(
                        new ProducerRecord<>(record.topic(), record.partition(), record.key(), slice, headers)));
    }

    /**
     * Takes a reader's next record, and returns it, or the whole that it completes, or null. A whole has the offset of
     * its last part. One that began before the reader did is passed over.
     */
    public @Nullable ConsumerRecord<String, byte[]> join(ConsumerRecord<String, byte[]> record) {
        Label label = Label.in(record.headers());
        if (label == null || record.value() == null) {
            return record;
        } else if (label.index == 0) {
            begun.put(
                    label.id,
                    new Begun(
                            new TopicPartition(record.topic(), record.partition()),
                            record.offset(),
                            new ArrayList<>()));
        }
        Begun value = label.isLast() ? begun.remove(label.id) : begun.get(label.id);
        if (value == null) {
            return null;
        }
        value.slices.add(record.value());
        if (!label.isLast()) {
            return null;
        }
        var whole = new ConsumerRecord<>(
                record.topic(), record.partition(), record.offset(), record.key(), joined(value.slices));
        whole.headers()
                .add(
                        FIRST_OFFSET,
                        ByteBuffer.allocate(Long.BYTES)
                                .putLong(value.firstOffset)
                                .array());
        return whole;
    }

    /** Where a reader must start so as to get this record again. */
    public static long firstOffset(ConsumerRecord<?, ?> whole) {
        Header header = whole.headers().lastHeader(FIRST_OFFSET);
        return header == null ? whole.offset() : ByteBuffer.wrap(header.value()).getLong();
    }

    /** Gives the first offset of each value that is not yet whole. */
    public void forEachBegun(ObjLongConsumer<TopicPartition> action) {
        begun.values().forEach(value -> action.accept(value.partition, value.firstOffset));
    }

    public void clear() {
        begun.clear();
    }
}
