package org.ballast.cli.benchmark;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.PrintWriter;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.lang.management.MemoryUsage;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.feeds.table.Row;

/** Reads each format at a usual size and at ten times that. Time and memory should grow no faster than the input. */
final class ReaderBenchmark implements Benchmark {
    private static final int GROWTH = 10;
    private static final double ALLOWED = 12;
    private static final int HEAP_SAMPLES = 12;

    /** @param usual how many of {@code what} a usual input has */
    private record Format(String name, int usual, String what, BiFunction<Path, Integer, Supplier<Scenario>> input) {}

    private record Cost(double seconds, double megabytes) {}

    private static final List<Format> FORMATS = List.of(
            new Format("series.csv, a week", 100, "units", ReaderInputs::longTable),
            new Format("The same as a workbook", 100, "units", ReaderInputs::workbook),
            new Format("A wide table, a week", 500, "units", ReaderInputs::wideTable),
            new Format("An ENTSO-E export", 365, "days", ReaderInputs::webExport),
            new Format("Downloads of 50 bids", 96, "documents", ReaderInputs::bids),
            new Format("Elexon JSON, a day", 300, "units", ReaderInputs::elexon),
            new Format("PyPSA, four weeks", 200, "generators", ReaderInputs::pypsa),
            new Format("ATLAS, a week", 50, "units", ReaderInputs::atlas));

    @Override
    public String name() {
        return "readers";
    }

    @Override
    public List<Row> run(Path referenceData, PrintWriter progress) throws IOException {
        var rows = new ArrayList<Row>();
        for (Format format : FORMATS) {
            Cost usual = cost(format, format.usual, 5);
            Cost large = cost(format, format.usual * GROWTH, 2);
            double time = large.seconds / usual.seconds;
            double heap = large.megabytes / usual.megabytes;
            rows.add(new Row(
                    String.format(
                            Locale.ROOT,
                            "%s, %,d against %,d %s",
                            format.name,
                            format.usual,
                            format.usual * GROWTH,
                            format.what),
                    "at most 12 times the time and memory",
                    String.format(
                            Locale.ROOT,
                            "%.1f times the time (%.2f s to %.1f s), %.1f times the heap (%.0f to %.0f MB)",
                            time,
                            usual.seconds,
                            large.seconds,
                            heap,
                            usual.megabytes,
                            large.megabytes),
                    time <= ALLOWED && heap <= ALLOWED));
            progress.println(rows.get(rows.size() - 1));
        }
        return rows;
    }

    /** The least CPU time of some readings, and the most heap that one more holds, by collections while it runs. */
    private static Cost cost(Format format, int size, int readings) throws IOException {
        Path folder = Files.createTempDirectory("ballast-readers");
        try {
            Supplier<Scenario> reader = format.input.apply(folder, size);
            long least = Long.MAX_VALUE;
            for (int i = 0; i < readings; i++) {
                long started = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
                requireNonNull(reader.get());
                least = Math.min(least, ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - started);
            }
            long idle = liveHeap();
            long most = idle;
            CompletableFuture<Scenario> reading = CompletableFuture.supplyAsync(reader);
            for (boolean done = false; !done; ) {
                LockSupport.parkNanos(least / HEAP_SAMPLES);
                done = reading.isDone();
                most = Math.max(most, liveHeap());
            }
            requireNonNull(reading.join());
            return new Cost(least / 1e9, (most - idle) / 1e6);
        } finally {
            Utils.delete(folder.toFile());
        }
    }

    /** As the collection left it, since the reader goes on at once. */
    private static long liveHeap() {
        ManagementFactory.getMemoryMXBean().gc();
        return ManagementFactory.getMemoryPoolMXBeans().stream()
                .filter(pool -> pool.getType() == MemoryType.HEAP)
                .flatMap(pool -> Stream.ofNullable(pool.getCollectionUsage()))
                .mapToLong(MemoryUsage::getUsed)
                .sum();
    }
}
