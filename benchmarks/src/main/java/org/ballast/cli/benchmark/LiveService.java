package org.ballast.cli.benchmark;

import java.io.IOException;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.ballast.cli.cluster.EmbeddedCluster;
import org.ballast.cli.cluster.Publisher;
import org.ballast.cli.engine.Pipeline;
import org.ballast.cli.engine.StageName;
import org.ballast.model.gate.GateOutcome;
import org.ballast.model.input.Input;
import org.ballast.model.settings.Settings;
import org.ballast.schemas.mapping.GateMapping;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Namespaces;
import org.ballast.schemas.topic.TopicReader;
import org.ballast.schemas.topic.Topics;
import org.ballast.sequencer.gate.Deadlines;
import org.ballast.sequencer.journal.Mode;
import org.ballast.sequencer.source.MarketClock;

/** Every stage running live in this process on an embedded broker, with a fast clock between the gates. */
final class LiveService implements AutoCloseable {
    private final EmbeddedCluster embedded = EmbeddedCluster.start(null, 0, 0).orElseThrow();
    private final Cluster cluster = new Cluster(embedded.addresses(), "benchmark");
    private final MarketClock clock;
    private final Pipeline pipeline;

    /** The inputs are on their topics before the clock starts. */
    LiveService(Settings settings, List<Input> inputs, Instant start, double speed) throws IOException {
        Namespaces.create(cluster, 3);
        try (var publisher = new Publisher(cluster, "benchmark")) {
            publisher.publish(inputs);
        }
        clock = MarketClock.fast(Clock.systemUTC(), start, speed);
        pipeline = new Pipeline(
                cluster, StageName.pipeline(), () -> Mode.live(cluster, Deadlines.live(settings), clock), null, null);
    }

    Cluster cluster() {
        return cluster;
    }

    Instant now() {
        return clock.now();
    }

    /** Returns once the market clock has passed a time. */
    void runUntil(Instant time) {
        pipeline.await(() -> clock.now().isAfter(time), progress -> {});
    }

    List<GateOutcome> decisions() {
        var outcomes = new ArrayList<GateOutcome>();
        TopicReader.readAll(cluster, Topics.GATES, record -> outcomes.add(GateMapping.outcome(record)));
        return outcomes.stream().filter(outcome -> outcome.gate().isDecision()).toList();
    }

    @Override
    public void close() throws IOException {
        pipeline.close();
        embedded.close();
    }
}
