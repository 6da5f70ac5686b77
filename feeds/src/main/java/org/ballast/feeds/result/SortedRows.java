package org.ballast.feeds.result;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Rows that come in one order and are written in another. Only the latest few are held; the others wait in scratch files, as sorted runs. */
final class SortedRows<T extends Record> implements AutoCloseable {
    private static final int RUNS_MERGED = 32;

    /** @param level how many merges its rows have been through */
    private record Run(FileChannel file, long rows, int level) {}

    private final Class<T> type;
    private final RecordCodec codec;
    private final Comparator<T> order;
    private final Path scratch;
    private final int mostHeld;
    private final List<T> held = new ArrayList<>();
    /** The earliest first. */
    private final List<Run> runs = new ArrayList<>();

    SortedRows(Class<T> type, Comparator<T> order, Path scratch, int mostHeld) {
        this.type = type;
        this.codec = RecordCodec.of(type);
        this.order = order;
        this.scratch = scratch;
        this.mostHeld = mostHeld;
    }

    void add(T row) {
        held.add(row);
        if (held.size() == mostHeld) {
            spill(List.of(), 0);
            while (runs.size() >= RUNS_MERGED
                    && runs.get(runs.size() - RUNS_MERGED).level == runs.get(runs.size() - 1).level) {
                List<Run> alike = runs.subList(runs.size() - RUNS_MERGED, runs.size());
                List<Run> merged = List.copyOf(alike);
                alike.clear();
                spill(merged, merged.get(0).level + 1);
            }
        }
    }

    /** Gives every row up, in order. Rows that tie keep the order in which they came. */
    void drain(Consumer<T> each) {
        merge(runs, each);
        runs.clear();
    }

    /** Gives up, in order, the last to come of the rows that tie. */
    void drainLatest(Consumer<T> each) {
        var last = new ArrayList<T>(1);
        drain(row -> {
            if (!last.isEmpty() && order.compare(last.get(0), row) != 0) {
                each.accept(last.get(0));
            }
            last.clear();
            last.add(row);
        });
        last.forEach(each);
    }

    private void spill(List<Run> earlier, int level) {
        try {
            FileChannel file = FileChannel.open(
                    Files.createTempFile(scratch, "ballast-", ".rows"),
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.DELETE_ON_CLOSE);
            runs.add(new Run(
                    file, held.size() + earlier.stream().mapToLong(Run::rows).sum(), level));
            var out = new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(file)));
            merge(earlier, row -> write(row, out));
            out.flush();
            file.position(0);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** Merges some runs with the rows that are held, and lets go of both. */
    private void merge(List<Run> earlier, Consumer<T> each) {
        record Head<T>(T row, int source, Iterator<T> rest) {}
        held.sort(order);
        var heads = new PriorityQueue<Head<T>>(
                Comparator.<Head<T>, T>comparing(Head::row, order).thenComparingInt(Head::source));
        for (int source = 0; source <= earlier.size(); source++) {
            Iterator<T> rows = source < earlier.size() ? read(earlier.get(source)) : held.iterator();
            if (rows.hasNext()) {
                heads.add(new Head<>(rows.next(), source, rows));
            }
        }
        try {
            while (!heads.isEmpty()) {
                Head<T> head = heads.remove();
                each.accept(head.row);
                if (head.rest.hasNext()) {
                    heads.add(new Head<>(head.rest.next(), head.source, head.rest));
                }
            }
        } finally {
            release(earlier);
        }
    }

    private void write(T row, DataOutputStream out) {
        try {
            codec.encoder().write(row, out);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        } catch (ReflectiveOperationException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    private Iterator<T> read(Run run) {
        var in = new DataInputStream(new BufferedInputStream(Channels.newInputStream(run.file)));
        return Stream.generate(() -> {
                    try {
                        return type.cast(codec.decoder().read(in));
                    } catch (IOException failure) {
                        throw new UncheckedIOException(failure);
                    } catch (ReflectiveOperationException impossible) {
                        throw new IllegalStateException(impossible);
                    }
                })
                .limit(run.rows)
                .iterator();
    }

    private void release(List<Run> done) {
        held.clear();
        try {
            for (Run run : done) {
                run.file.close();
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    @Override
    public void close() {
        release(runs);
    }
}
