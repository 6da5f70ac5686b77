package org.ballast.cli.benchmark;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.kafka.common.TopicPartition;
import org.ballast.cli.cluster.Publisher;
import org.ballast.feeds.generate.Generator;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.feeds.table.Row;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitType;
import org.ballast.schemas.topic.Topics;

/** X1: the wall time from the broker's acknowledgement of a trip until a committed reader has the order that replaces it. */
final class DirectBenchmark implements Benchmark {
    private static final int UNITS = 5000;
    private static final double SPEED = 30;
    private static final Duration TARGET = Duration.ofSeconds(2);
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    /** Minutes after 10:00, between the mechanism's runs and the TSO gates of three quarter hours. */
    private static final List<Integer> TRIPS = List.of(-3, -1, 1, 3, 12, 14, 16, 18, 27, 29, 31, 33);

    @Override
    public String name() {
        return "direct";
    }

    @Override
    public List<Row> run(Path referenceData, PrintWriter progress) throws IOException {
        Scenario scenario = Generator.generate(UNITS, 10, 1, 1);
        Settings settings = scenario.settings().with(List.of("mfrr.direct.threshold=50"));
        Instant hour = requireNonNull(settings.from()).plus(Duration.ofHours(10));
        Instant start = hour.minus(Duration.ofMinutes(42));
        Iterator<String> victims = largest(scenario, hour).iterator();
        var seconds = new ArrayList<Double>();
        try (var service = new LiveService(
                        settings,
                        scenario.inputs().stream()
                                .filter(input -> input.issuedAt().isBefore(start))
                                .toList(),
                        start,
                        SPEED);
                var publisher = new Publisher(service.cluster(), "benchmark");
                var reader = service.cluster().consumer()) {
            reader.assign(List.of(new TopicPartition(service.cluster().name(Topics.ACTIVATIONS), 0)));
            for (int minute : TRIPS) {
                service.runUntil(hour.plus(Duration.ofMinutes(minute)));
                reader.seekToEnd(reader.assignment());
                reader.assignment().forEach(reader::position);
                Instant now = service.now();
                String unit = victims.next();
                publisher.publish(List.of(new Update(
                        unit, Series.MAX_POWER, now, 1, List.of(new Segment(now, now.plus(Duration.ofHours(3)), 0)))));
                long sent = System.nanoTime();
                boolean ordered = false;
                while (!ordered && System.nanoTime() - sent < PATIENCE.toNanos()) {
                    for (var record : reader.poll(Duration.ofMillis(10))) {
                        ordered |= service.cluster()
                                .decode(Topics.ACTIVATIONS, record)
                                .getDirect();
                    }
                }
                seconds.add((System.nanoTime() - sent) / 1e9);
                progress.printf(
                        Locale.ROOT,
                        "%s trips at %s: %s after %.2f s%n",
                        unit,
                        now,
                        ordered ? "ordered" : "no order",
                        seconds.get(seconds.size() - 1));
            }
        }
        double first = seconds.get(0);
        Collections.sort(seconds);
        double worst = seconds.get(seconds.size() - 1);
        return List.of(new Row(
                "From a trip to its direct activation, live, 5,000 units in 10 areas",
                "within " + TARGET.toSeconds() + " s",
                String.format(
                        Locale.ROOT,
                        "median %.2f s and worst %.2f s of %d trips; the first took %.2f s",
                        seconds.get(seconds.size() / 2),
                        worst,
                        seconds.size(),
                        first),
                worst <= TARGET.toSeconds()));
    }

    /** The thermal units that plan the most at a time. */
    private static List<String> largest(Scenario scenario, Instant time) {
        Set<String> thermal = scenario.all(Unit.class).stream()
                .filter(unit -> unit.type() == UnitType.THERMAL)
                .map(Unit::name)
                .collect(Collectors.toSet());
        var plans = new TreeMap<String, Double>();
        scenario.all(Update.class).stream()
                .filter(update -> update.series() == Series.PLAN && thermal.contains(update.subject()))
                .forEach(update -> update.segments().stream()
                        .filter(segment ->
                                !segment.start().isAfter(time) && segment.end().isAfter(time))
                        .forEach(segment -> plans.put(update.subject(), segment.value())));
        return plans.entrySet().stream()
                .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
                .map(Map.Entry::getKey)
                .toList();
    }
}
