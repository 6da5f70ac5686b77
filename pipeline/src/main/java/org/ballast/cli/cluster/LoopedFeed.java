package org.ballast.cli.cluster;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.TopicPartition;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.model.input.Input;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Update;
import org.ballast.model.unit.Unit;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Topics;

/** Plays a scenario to a live service over and over, sending each update when the market clock reaches its issue time. */
public final class LoopedFeed {
    /** What the scenario knows from the outset is issued this long before each round. */
    private static final Duration AHEAD = Duration.ofHours(36);

    private LoopedFeed() {}

    public static void run(Cluster cluster, Scenario scenario, BooleanSupplier stopAsked) {
        Instant from = requireNonNull(scenario.settings().from());
        Duration length =
                Duration.between(from, requireNonNull(scenario.settings().to()));
        var due = new PriorityQueue<Input>(Comparator.comparing(Input::issuedAt));
        try (var publisher = new Publisher(cluster, "demo");
                var heartbeats = cluster.consumer()) {
            publisher.publish(
                    scenario.inputs().stream().filter(Unit.class::isInstance).toList());
            heartbeats.assign(List.of(new TopicPartition(cluster.name(Topics.STAGE_STATUS), 0)));
            heartbeats.seekToEnd(heartbeats.assignment());
            long round = Long.MIN_VALUE;
            while (!stopAsked.getAsBoolean()) {
                for (var record : heartbeats.poll(Duration.ofMillis(200))) {
                    Instant now =
                            cluster.decode(Topics.STAGE_STATUS, record.value()).getMarketTime();
                    if (now == null) {
                        continue;
                    }
                    round = Math.max(round, Duration.between(from, now).dividedBy(length) - 1);
                    for (; !from.plus(length.multipliedBy(round)).minus(AHEAD).isAfter(now); round++) {
                        due.addAll(shifted(scenario, from, length, length.multipliedBy(round)));
                    }
                    var batch = new ArrayList<Input>();
                    while (!due.isEmpty() && !due.element().issuedAt().isAfter(now)) {
                        batch.add(due.remove());
                    }
                    if (!batch.isEmpty()) {
                        publisher.publish(batch);
                    }
                }
            }
        }
    }

    /** The updates, cut to the scenario's period so that rounds do not overlap, and moved in time. */
    private static List<Input> shifted(Scenario scenario, Instant from, Duration length, Duration shift) {
        Instant to = from.plus(length);
        var shifted = new ArrayList<Input>();
        for (Input input : scenario.inputs()) {
            if (input instanceof Update update) {
                List<Segment> segments = update.segments().stream()
                        .filter(segment ->
                                segment.end().isAfter(from) && segment.start().isBefore(to))
                        .map(segment -> new Segment(
                                Collections.max(List.of(segment.start(), from)).plus(shift),
                                Collections.min(List.of(segment.end(), to)).plus(shift),
                                segment.value(),
                                segment.endValue()))
                        .toList();
                Instant issuedAt = Collections.max(List.of(update.issuedAt(), from.minus(AHEAD)))
                        .plus(shift);
                if (!segments.isEmpty()) {
                    shifted.add(new Update(update.subject(), update.series(), issuedAt, update.revision(), segments));
                }
            }
        }
        return shifted;
    }
}
