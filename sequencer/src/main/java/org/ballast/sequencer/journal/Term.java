package org.ballast.sequencer.journal;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.ballast.avro.SequencerStateRecord;
import org.ballast.model.decision.Solve;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.GateOutcome;
import org.ballast.model.gate.Timetable;
import org.ballast.model.journal.Event;
import org.ballast.model.settings.Settings;
import org.ballast.schemas.mapping.GateMapping;
import org.ballast.schemas.stage.StageStatus;
import org.ballast.schemas.stage.StageThread;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.TopicReader;
import org.ballast.schemas.topic.Topics;
import org.ballast.sequencer.gate.Deadlines;
import org.ballast.sequencer.gate.Outcomes;
import org.ballast.sequencer.source.Arrival;
import org.ballast.sequencer.source.MarketClock;
import org.ballast.sequencer.source.Source;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A sequencer's time in charge: it takes arrivals and closes gates in one order, from where the last commit left off. */
final class Term {
    private static final Logger LOG = LoggerFactory.getLogger(Term.class);
    private static final Duration TURN = Duration.ofMillis(100);

    /** Waiting stops this long before a deadline, so that what has come can still be released in time. */
    private static final Duration RELEASING = Duration.ofMillis(300);

    private static final Duration LAST_STEP = Duration.ofSeconds(4);

    private final Cluster cluster;
    private final Mode mode;
    private final JournalWriter writer;
    private final Figures figures;
    private final StageThread thread;
    private final BooleanSupplier inCharge;
    private final Intake intake;
    private final Source source;
    private final KafkaConsumer<String, byte[]> proposals;
    private @Nullable Settings settings;
    private Instant origin;
    private Instant time;
    private Event.@Nullable Marker marker;
    private @Nullable Instant openSince;
    private long proposalsOffset;

    private Term(
            Cluster cluster,
            Mode mode,
            JournalWriter writer,
            Figures figures,
            StageThread thread,
            BooleanSupplier inCharge,
            KafkaConsumer<String, byte[]> proposals) {
        this.cluster = cluster;
        this.mode = mode;
        this.writer = writer;
        this.figures = figures;
        this.thread = thread;
        this.inCharge = inCharge;
        this.proposals = proposals;
        SequencerStateRecord state = TopicReader.last(cluster, Topics.SEQUENCER_STATE)
                .orElse(new SequencerStateRecord(0L, Instant.EPOCH, Instant.EPOCH, null, null, 0L, Map.of()));
        settings = TopicReader.last(cluster, Topics.SETTINGS)
                .map(record -> GateMapping.settings(record.getGiven()))
                .orElse(null);
        origin = state.getOrigin();
        time = state.getTime();
        marker = state.getMarker() == null ? null : GateMapping.marker(state.getMarker());
        openSince = state.getOpenSince();
        proposalsOffset = state.getProposalsOffset();
        writer.resume(state.getSequence());
        var partition = new TopicPartition(cluster.name(Topics.PROPOSALS), 0);
        proposals.assign(List.of(partition));
        proposals.seek(partition, proposalsOffset);
        intake = new Intake(cluster, writer, figures);
        if (mode.clock() != null) {
            mode.clock().resume(settings == null ? time : time.plusMillis(1));
            figures.set("speed_ratio", mode.clock().speed());
        }
        source = mode.source().open(state.getSource(), settings);
    }

    /** Runs for as long as it is in charge, and says whether the last gate has been closed. */
    static boolean serve(Cluster cluster, Mode mode, Figures figures, StageThread thread, BooleanSupplier inCharge) {
        try (var writer = new JournalWriter(cluster);
                var proposals = cluster.consumer()) {
            var term = new Term(cluster, mode, writer, figures, thread, inCharge, proposals);
            try (Source unused = term.source) {
                return term.run();
            }
        }
    }

    private boolean run() {
        if (settings == null) {
            take();
        }
        while (inCharge.getAsBoolean()) {
            if (marker != null && openSince != null) {
                decide(marker, openSince);
            } else if (marker != null && marker.gate().kind() == Gate.Kind.END) {
                commit();
                return true;
            } else {
                advance();
            }
        }
        commit();
        return false;
    }

    private Settings settings() {
        return requireNonNull(settings);
    }

    /** Takes the arrivals up to the next gate, and then closes that gate if its time has come. */
    private void advance() {
        Settings inForce = settings();
        // New settings bring no gate from before they arrived.
        Gate reached = Outcomes.end(time.minusMillis(1));
        Gate gate = new Timetable(inForce, origin)
                .after(marker == null ? reached : Collections.max(List.of(reached, marker.gate())))
                .filter(next -> next.compareTo(source.lastGate()) <= 0)
                .orElse(null);
        MarketClock clock = gate == null || gate.time().isBefore(mode.from()) ? null : mode.clock();
        if (clock != null && gate != null) {
            clock.runTo(gate.time());
        }
        Instant now = clock == null ? Instant.MAX : clock.now();
        Instant limit = Collections.min(List.of(now, (gate == null ? source.lastGate() : gate).time()));
        for (Instant next = source.nextTime(); next != null && !next.isAfter(limit); next = source.nextTime()) {
            take();
            if (writer.overdue() || !inForce.equals(settings)) {
                commit();
                stand(StageStatus.State.WORKING, "admitting input");
                return;
            }
        }
        if (gate == null) {
            close(Outcomes.end(time));
        } else if (clock == null || now.isAfter(gate.time())) {
            close(gate);
        } else {
            commit();
            stand(StageStatus.State.IDLE, "next gate " + gate.id() + " at " + gate.time());
            source.poll(Collections.min(List.of(TURN, clock.untilGate())));
        }
    }

    private void take() {
        Arrival arrival = source.take();
        figures.count(arrival);
        time = arrival.time();
        if (arrival instanceof Arrival.Recorded recorded && recorded.event() instanceof Event.Configured configured) {
            origin = settings == null ? time : origin;
            settings = configured.settings();
            intake.configure(time, configured.settings());
        } else {
            intake.admit(arrival, settings());
        }
    }

    private void close(Gate gate) {
        time = gate.time();
        marker = new Event.Marker(gate, null, writer.partitions());
        if (gate.time().isBefore(mode.from()) && gate.kind() != Gate.Kind.END) {
            // Its outcome has been copied. Its marker is needed only where it leaves state behind.
            if (gate.kind() == Gate.Kind.REPORT || mode.reopens(gate, settings())) {
                writer.append(time, marker);
            }
            return;
        }
        if (mode.live() && gate.kind() != Gate.Kind.REPORT) {
            Duration left = timeLeft(gate, requireNonNull(mode.clock()));
            if (left.isNegative()) {
                record(new GateOutcome(
                        gate,
                        GateOutcome.Status.MISSED,
                        "its deadline had passed when the sequencer reached it",
                        Duration.ZERO,
                        Duration.ZERO));
                return;
            }
            marker = new Event.Marker(
                    gate, Instant.now().plus(left).truncatedTo(ChronoUnit.MILLIS), writer.partitions());
        }
        writer.append(time, marker);
        if (gate.isDecision() || gate.kind() == Gate.Kind.END) {
            openSince = Instant.now();
            commit();
        } else {
            record(Outcomes.closed(gate));
        }
    }

    /** A fast clock does not sit out the minutes that a market allows: it waits for the simulations and the auction. */
    private Duration timeLeft(Gate gate, MarketClock clock) {
        Duration left =
                Duration.between(clock.now(), Deadlines.of(gate, new Timetable(settings(), origin), settings()));
        Duration enough = settings().timeLimit(gate.process()).plus(Deadlines.ofMechanism(settings()));
        return clock.speed() > 1 ? Collections.min(List.of(left, enough)) : left;
    }

    private void decide(Event.Marker open, Instant since) {
        var step = new Step(open.gate(), settings());
        Instant deadline = Objects.requireNonNullElse(open.deadline(), Instant.MAX);
        long offset = proposalsOffset;
        while (!step.answered() && Instant.now().isBefore(deadline.minus(RELEASING))) {
            // Asked to stop, it gives the open step a moment to end, so that it does not have to be failed on return.
            if (!inCharge.getAsBoolean() && (thread.running() || Instant.now().isAfter(since.plus(LAST_STEP)))) {
                return;
            }
            stand(StageStatus.State.WORKING, "waiting for " + open.gate().id());
            for (var record : proposals.poll(mode.live() ? TURN.dividedBy(4) : TURN)) {
                step.add(cluster.decode(Topics.PROPOSALS, record.value()));
                offset = record.offset() + 1;
            }
            if (mode.live()) {
                source.poll(Duration.ZERO);
            }
        }
        if (Instant.now().isAfter(deadline)) {
            step.expire();
        }
        SortedMap<String, Solve> solves = step.release(writer, figures);
        proposalsOffset = offset;
        openSince = null;
        record(Outcomes.of(
                open.gate(),
                solves,
                Duration.between(since, Instant.now()),
                open.deadline() == null ? Duration.ZERO : Duration.between(since, deadline)));
        if (mode.live()) {
            commit();
        }
    }

    private void record(GateOutcome outcome) {
        writer.publish(Topics.GATES, outcome.gate().id(), GateMapping.record(outcome));
        figures.count(outcome);
        if (outcome.status() == GateOutcome.Status.FAILED) {
            LOG.warn("{} failed: {}", outcome.gate().id(), outcome.detail());
        }
        if (writer.overdue()) {
            commit();
        }
    }

    private void stand(StageStatus.State state, String doing) {
        thread.beat(state, source.trouble().orElse(doing));
        figures.stand(mode.clock() == null ? time : mode.clock().now(), source.lag());
    }

    private void commit() {
        writer.commit(() -> new SequencerStateRecord(
                writer.sequence(),
                origin,
                time,
                marker == null ? null : GateMapping.record(marker),
                openSince,
                proposalsOffset,
                source.place()));
    }
}
