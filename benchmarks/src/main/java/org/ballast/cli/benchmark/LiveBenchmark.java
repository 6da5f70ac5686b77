package org.ballast.cli.benchmark;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import org.ballast.cli.cluster.Publisher;
import org.ballast.feeds.generate.Generator;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.model.gate.GateOutcome;
import org.ballast.model.input.Input;
import org.ballast.model.name.Labels;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.schemas.registry.Pause;

/**
 * Half an hour of gates, an RR auction among them, under a steady stream of forecast updates. Steps have their real
 * deadlines; only the waits between gates are shortened, which leaves the stages less time to catch up.
 */
final class LiveBenchmark implements Benchmark {
    private static final int UNITS = 20_000;
    private static final int UPDATES_A_SECOND = 1000;
    private static final double SPEED = 10;

    @Override
    public String name() {
        return "live";
    }

    @Override
    public List<Row> run(Path referenceData, PrintWriter progress) throws IOException {
        Scenario scenario = Generator.generate(UNITS, 20, 1, 1);
        Instant start = requireNonNull(scenario.settings().from()).plus(Duration.ofMinutes(9 * 60 + 1));
        Instant end = start.plus(Duration.ofMinutes(30));
        List<Input> known = scenario.inputs().stream()
                .filter(input -> input.issuedAt().isBefore(start))
                .toList();
        var latest = new TreeMap<String, Update>();
        known.forEach(input -> {
            if (input instanceof Update update && update.series() == Series.FORECAST) {
                latest.put(update.subject(), update);
            }
        });
        try (var service = new LiveService(scenario.settings(), known, start, SPEED)) {
            long began = System.nanoTime();
            CompletableFuture<Long> sent = CompletableFuture.supplyAsync(
                    () -> feed(service, List.copyOf(latest.values()), end), work -> new Thread(work).start());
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
            GateOutcome worst = Collections.max(decisions, Comparator.comparingDouble(LiveBenchmark::share));
            return List.of(new Row(
                    "Live, 20,000 units and 1,000 updates a second",
                    "every gate inside its deadline",
                    String.format(
                            Locale.ROOT,
                            "%d of %d decided at %.0f updates a second; the worst, %s, used %.0f%% of its %d s",
                            decided,
                            decisions.size(),
                            rate,
                            Labels.of(worst.gate().process()),
                            100 * share(worst),
                            worst.allowed().toSeconds()),
                    decided == decisions.size()));
        }
    }

    private static double share(GateOutcome outcome) {
        return outcome.allowed().isZero()
                ? 1
                : (double) outcome.took().toMillis() / outcome.allowed().toMillis();
    }

    /** Issues the latest forecasts again, each moved by up to 2%, and returns how many it sent. */
    private static long feed(LiveService service, List<Update> forecasts, Instant end) {
        var random = new Random(1);
        long began = System.nanoTime();
        long sent = 0;
        try (var publisher = new Publisher(service.cluster(), "benchmark")) {
            while (!service.now().isAfter(end)) {
                var batch = new ArrayList<Input>();
                for (; sent < (System.nanoTime() - began) / 1e9 * UPDATES_A_SECOND; sent++) {
                    Update forecast = forecasts.get(random.nextInt(forecasts.size()));
                    double factor = 0.98 + 0.04 * random.nextDouble();
                    batch.add(new Update(
                            forecast.subject(),
                            Series.FORECAST,
                            service.now(),
                            forecast.revision(),
                            forecast.segments().stream()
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
