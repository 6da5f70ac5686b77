package org.ballast.sequencer.source;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/** Sorts input records by time on disk, in runs that are then merged. Those of one time keep their order. */
final class SortedRecords implements AutoCloseable {
    /** An allowance for the objects that hold even an empty record. */
    private static final int OVERHEAD = 300;

    record Dated(Instant time, ConsumerRecord<String, byte[]> record) {}

    private record Head(Dated dated, int run, DataInputStream rest, int left) {}

    private final long runBytes;
    private final List<FileChannel> files = new ArrayList<>();
    private final List<Dated> unsorted = new ArrayList<>();
    private final PriorityQueue<Head> heads = new PriorityQueue<>(
            Comparator.comparing((Head head) -> head.dated.time).thenComparingInt(Head::run));
    private long unsortedBytes;
    private long size;

    /** @param runBytes about the most that is held in memory */
    SortedRecords(long runBytes) {
        this.runBytes = runBytes;
    }

    /** All are added before any is taken. */
    void add(Instant time, ConsumerRecord<String, byte[]> record) {
        unsorted.add(new Dated(time, record));
        size++;
        unsortedBytes += OVERHEAD + (record.value() == null ? 0 : record.value().length);
        if (unsortedBytes > runBytes) {
            spill();
        }
    }

    long size() {
        return size;
    }

    @Nullable
    Dated peek() {
        spill();
        return heads.isEmpty() ? null : heads.element().dated;
    }

    Dated take() {
        spill();
        Head head = heads.remove();
        size--;
        advance(head.run, head.rest, head.left);
        return head.dated;
    }

    private void spill() {
        if (unsorted.isEmpty()) {
            return;
        }
        unsorted.sort(Comparator.comparing(Dated::time));
        try {
            FileChannel file = FileChannel.open(
                    Files.createTempFile("ballast-inputs-", ".run"),
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.DELETE_ON_CLOSE);
            files.add(file);
            var out = new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(file)));
            for (Dated dated : unsorted) {
                write(out, dated);
            }
            out.flush();
            advance(
                    files.size(),
                    new DataInputStream(new BufferedInputStream(Channels.newInputStream(file.position(0)))),
                    unsorted.size());
        } catch (IOException failure) {
            throw new UncheckedIOException(
                    "The input cannot be sorted in " + System.getProperty("java.io.tmpdir"), failure);
        }
        unsorted.clear();
        unsortedBytes = 0;
    }

    private void advance(int run, DataInputStream in, int left) {
        try {
            if (left > 0) {
                heads.add(new Head(read(in), run, in, left - 1));
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static void write(DataOutputStream out, Dated dated) throws IOException {
        ConsumerRecord<String, byte[]> record = dated.record;
        out.writeLong(dated.time.toEpochMilli());
        out.writeUTF(record.topic());
        out.writeInt(record.partition());
        out.writeLong(record.offset());
        write(out, record.key() == null ? null : Utils.utf8(record.key()));
        write(out, record.value());
        Header[] headers = record.headers().toArray();
        out.writeInt(headers.length);
        for (Header header : headers) {
            write(out, Utils.utf8(header.key()));
            write(out, header.value());
        }
    }

    private static Dated read(DataInputStream in) throws IOException {
        Instant time = Instant.ofEpochMilli(in.readLong());
        var record = new ConsumerRecord<>(in.readUTF(), in.readInt(), in.readLong(), text(in), bytes(in));
        for (int headers = in.readInt(); headers > 0; headers--) {
            record.headers().add(text(in), bytes(in));
        }
        return new Dated(time, record);
    }

    private static void write(DataOutputStream out, byte @Nullable [] bytes) throws IOException {
        out.writeInt(bytes == null ? -1 : bytes.length);
        if (bytes != null) {
            out.write(bytes);
        }
    }

    private static byte @Nullable [] bytes(DataInputStream in) throws IOException {
        int length = in.readInt();
        return length < 0 ? null : in.readNBytes(length);
    }

    private static @Nullable String text(DataInputStream in) throws IOException {
        byte[] bytes = bytes(in);
        return bytes == null ? null : Utils.utf8(bytes);
    }

    @Override
    public void close() {
        files.forEach(file -> Utils.closeQuietly(file, "a run of sorted input"));
    }
}
