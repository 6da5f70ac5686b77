package org.ballast.cli.pipeline;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.ballast.avro.ActivationRecord;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Activation;
import org.ballast.model.gate.Gate;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.schemas.mapping.ResultMapping;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.TopicReader;
import org.ballast.schemas.topic.Topics;

/** Tells the demo's events as market time reaches them: each outage, and what the run then really does for the first time. */
final class Narrator implements Consumer<Instant>, AutoCloseable {
    private static final DateTimeFormatter CLOCK =
            DateTimeFormatter.ofPattern("HH:mm", Locale.ROOT).withZone(ZoneOffset.UTC);
    private static final Duration LOOK_EVERY = Duration.ofMillis(500);

    private final Cluster cluster;
    private final Progress progress;
    private final Deque<Update> outages;
    private final TopicReader<ActivationRecord> activations;
    private final Set<String> told = new HashSet<>();
    private long lookedAt = System.nanoTime();

    Narrator(Cluster cluster, Scenario scenario, Progress progress) {
        this.cluster = cluster;
        this.progress = progress;
        this.outages = scenario.all(Update.class).stream()
                .filter(update -> update.series() == Series.MAX_POWER
                        && update.issuedAt()
                                .isAfter(requireNonNull(scenario.settings().from())))
                .collect(Collectors.toCollection(ArrayDeque::new));
        this.activations = new TopicReader<>(cluster, Topics.ACTIVATIONS);
    }

    @Override
    public void accept(Instant now) {
        progress.accept(now);
        if (System.nanoTime() - lookedAt > LOOK_EVERY.toNanos()) {
            lookedAt = System.nanoTime();
            activations.extendTo(TopicReader.ends(cluster, List.of(Topics.ACTIVATIONS)));
            activations.takeWhile(
                    all -> true, record -> tell(ResultMapping.activation(record), requireNonNull(record.getSentAt())));
            tellOutages(now);
        }
    }

    private void tellOutages(Instant until) {
        while (!outages.isEmpty() && !outages.element().issuedAt().isAfter(until)) {
            Update outage = outages.remove();
            double mw = outage.segments().get(0).value();
            say(
                    outage.issuedAt(),
                    outage.subject()
                            + (mw == 0 ? " trips, and is out" : " will be limited to " + Amounts.text(mw) + " MW")
                            + " from " + CLOCK.format(outage.start()) + " to " + CLOCK.format(outage.end()));
        }
    }

    private void tell(Activation made, Instant sentAt) {
        String frame = Gate.frameId(made.process(), made.frameStart());
        String kind = made.direct()
                ? "A direct activation"
                : switch (made.purpose()) {
                    case LOOK_AHEAD -> "Ordered ahead";
                    case GRID -> "For a congested line";
                    case BALANCE -> "";
                };
        if (!kind.isEmpty() && told.add(made.direct() ? frame : kind)) {
            tellOutages(sentAt);
            say(
                    sentAt,
                    kind + ": " + made.unit() + (made.mw() > 0 ? " up " : " down ") + Amounts.text(Math.abs(made.mw()))
                            + " MW from " + CLOCK.format(made.start()) + ", " + made.reason() + ". See /gate?id="
                            + frame);
        }
    }

    private void say(Instant time, String text) {
        progress.say(CLOCK.format(time) + " " + text);
    }

    @Override
    public void close() {
        activations.close();
    }
}
