package org.ballast.cli.benchmark;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import org.ballast.cli.cluster.Publisher;
import org.ballast.feeds.generate.Generator;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.feeds.table.Row;
import org.ballast.model.gate.GateOutcome;
import org.ballast.model.input.Input;
import org.ballast.model.name.Labels;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.schemas.registry.Pause;

/**
 * Over a hundred decisions under a steady stream of forecast updates. Steps have their real
 * deadlines; only the waits between gates are shortened, which leaves the stages less time to catch up.
 */
final class LiveBenchmark implements Benchmark {
    private static final int UNITS = 20_000;
    private static final int UPDATES_A_SECOND = 1000;
    private static final double SPEED = 300;
    private static final int LEAST_DECISIONS = 100;

    @Override
    public String name() {
        return "live";
    }

    @Override
    public List<Row> run(Path referenceData, PrintWriter progress) throws IOException {
        return run(Generator.generate(UNITS, 20, 1, 1), Duration.ofMinutes(11 * 60 + 30), progress);
    }

    static List<Row> run(Scenario scenario, Duration length, PrintWriter progress) throws IOException {
        Instant start = requireNonNull(scenario.settings().from()).plus(Duration.ofMinutes(9 * 60 + 1));
        Instant end = start.plus(length);
        List<Input> known = scenario.inputs().stream()
                .filter(input -> input.issuedAt().isBefore(start))
                .toList();
        List<Update> forecasts = scenario.all(Update.class).stream()
                .filter(update -> update.series() == Series.FORECAST)
                .toList();
        try (var service = new LiveService(scenario.settings(), known, start, SPEED)) {
            long began = System.nanoTime();
            CompletableFuture<Long> sent = CompletableFuture.supplyAsync(
                    () -> feed(service, forecasts, end), work -> new Thread(work).start());
            service.runUntil(end);
            double rate = sent.join() / ((System.nanoTime() - began) / 1e9);
            List<GateOutcome> decisions = service.decisions();
            decisions.forEach(outcome -> progress.printf(
                    Locale.ROOT,
                    "%s: %s in %.1f s of %.1f s%n",
                    outcome.gate().id(),
                    Labels.of(outcome.status()),
                    outcome.took().toMillis() / 1e3,
                    outcome.allowed().toMillis() / 1e3));
            long decided = decisions.stream()
                    .filter(outcome -> outcome.status() == GateOutcome.Status.DECIDED)
                    .count();
            List<GateOutcome> ranked = decisions.stream()
                    .sorted(Comparator.comparingDouble(LiveBenchmark::share))
                    .toList();
            GateOutcome median = ranked.get(ranked.size() / 2);
            GateOutcome worst = ranked.get(ranked.size() - 1);
            return List.of(new Row(
                    "Live, 20,000 units and 1,000 updates a second",
                    "every one of at least 100 gates inside its deadline",
                    String.format(
                            Locale.ROOT,
                            "%d of %d decided at %.0f updates a second; the median used %s, and the worst %s",
                            decided,
                            decisions.size(),
                            rate,
                            use(median),
                            use(worst)),
                    decided == decisions.size() && decided >= LEAST_DECISIONS));
        }
    }

    private static String use(GateOutcome outcome) {
        return String.format(
                Locale.ROOT,
                "%.0f%% of its time (%s, %.1f s)",
                100 * share(outcome),
                Labels.of(outcome.gate().process()),
                outcome.took().toMillis() / 1e3);
    }

    private static double share(GateOutcome outcome) {
        return outcome.allowed().isZero()
                ? 1
                : (double) outcome.took().toMillis() / outcome.allowed().toMillis();
    }

    /** Issues the next two hours of the latest forecasts again, each moved by up to 2%, and returns how many it sent. */
    private static long feed(LiveService service, List<Update> forecasts, Instant end) {
        var random = new Random(1);
        long began = System.nanoTime();
        long sent = 0;
        var latest = new TreeMap<String, Update>();
        int known = 0;
        try (var publisher = new Publisher(service.cluster(), "benchmark")) {
            while (!service.now().isAfter(end)) {
                Instant now = service.now();
                for (;
                        known < forecasts.size()
                                && forecasts.get(known).issuedAt().isBefore(now);
                        known++) {
                    latest.put(forecasts.get(known).subject(), forecasts.get(known));
                }
                List<Update> current = latest.values().stream()
                        .filter(update -> update.end().isAfter(now))
                        .toList();
                var batch = new ArrayList<Input>();
                for (; sent < (System.nanoTime() - began) / 1e9 * UPDATES_A_SECOND; sent++) {
                    Update forecast = current.get(random.nextInt(current.size()));
                    double factor = 0.98 + 0.04 * random.nextDouble();
                    batch.add(new Update(
                            forecast.subject(),
                            Series.FORECAST,
                            now,
                            forecast.revision(),
                            forecast.segments().stream()
                                    .filter(segment -> segment.end().isAfter(now))
                                    .limit(8)
                                    .map(segment -> new Segment(
                                            segment.start(),
                                            segment.end(),
                                            segment.value() * factor,
                                            segment.endValue() * factor))
                                    .toList()));
                }
                publisher.publish(batch);
                Pause.of(Duration.ofMillis(200));
            }
        }
        return sent;
    }
}
