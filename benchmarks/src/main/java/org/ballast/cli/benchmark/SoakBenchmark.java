package org.ballast.cli.benchmark;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.PrintWriter;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.ballast.cli.cluster.LoopedFeed;
import org.ballast.feeds.generate.Generator;
import org.ballast.feeds.scenario.Scenario;

/** Thirty days of a small fleet through the live service: neither the heap nor the state stores may keep growing. */
final class SoakBenchmark implements Benchmark {
    private static final int DAYS = 30;
    /** Settlement's window, and a day for it to be dropped. */
    private static final int SETTLING_DAYS = 8;

    private static final double FLAT = 1.1;

    @Override
    public String name() {
        return "soak";
    }

    @Override
    public List<Row> run(Path referenceData, PrintWriter progress) throws IOException {
        Scenario day = Generator.generate(40, 2, 1, 1);
        Instant start = requireNonNull(day.settings().from());
        var heap = new ArrayList<Double>();
        var stores = new ArrayList<Double>();
        var done = new AtomicBoolean();
        try (var service = new LiveService(day.settings(), List.of(), start, 100_000);
                var changelogs = service.cluster().consumer()) {
            var feed = CompletableFuture.runAsync(
                    () -> LoopedFeed.run(service.cluster(), day, done::get), work -> new Thread(work).start());
            var sizes = new HashMap<String, Integer>();
            try {
                for (int elapsed = 1; elapsed <= DAYS; elapsed++) {
                    service.runUntil(start.plus(Duration.ofDays(elapsed)).plus(Duration.ofHours(2)));
                    stores.add(storeBytes(changelogs, sizes) / 1e3);
                    System.gc();
                    heap.add(ManagementFactory.getMemoryMXBean()
                                    .getHeapMemoryUsage()
                                    .getUsed()
                            / 1e6);
                    progress.printf(
                            Locale.ROOT,
                            "day %d: %.0f MB of heap, %.0f kB of state%n",
                            elapsed,
                            heap.get(elapsed - 1),
                            stores.get(elapsed - 1));
                }
            } finally {
                done.set(true);
                feed.join();
            }
        }
        return List.of(
                row("Heap over 30 days, the broker's included", heap, "MB"),
                row("State stores over 30 days", stores, "kB"));
    }

    /** The size of the latest value of every key in the stores' changelogs. */
    private static long storeBytes(KafkaConsumer<String, byte[]> changelogs, Map<String, Integer> sizes) {
        if (changelogs.assignment().isEmpty()) {
            changelogs.assign(changelogs.listTopics().values().stream()
                    .flatMap(List::stream)
                    .filter(partition -> partition.topic().endsWith("-changelog"))
                    .map(partition -> new TopicPartition(partition.topic(), partition.partition()))
                    .toList());
        }
        Map<TopicPartition, Long> ends = changelogs.endOffsets(changelogs.assignment());
        while (ends.entrySet().stream().anyMatch(end -> changelogs.position(end.getKey()) < end.getValue())) {
            changelogs
                    .poll(Duration.ofMillis(50))
                    .forEach(record -> sizes.compute(
                            record.partition() + record.key(),
                            (key, old) -> record.value() == null ? null : record.value().length));
        }
        return sizes.values().stream().mapToLong(Integer::longValue).sum();
    }

    /** Sets the mean of the last five days against that of the five after the settling. */
    private static Row row(String work, List<Double> daily, String unit) {
        double early = daily.stream()
                .skip(SETTLING_DAYS)
                .limit(5)
                .mapToDouble(Double::doubleValue)
                .average()
                .orElseThrow();
        double late = daily.stream()
                .skip(DAYS - 5)
                .mapToDouble(Double::doubleValue)
                .average()
                .orElseThrow();
        return new Row(
                work,
                "flat after eight days, within 10%",
                String.format(
                        Locale.ROOT, "%.0f %s on days 9 to 13, %.0f %s on days 26 to 30", early, unit, late, unit),
                late <= FLAT * early);
    }
}
