package org.ballast.sequencer.journal;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.BooleanSupplier;
import org.ballast.avro.SequencerStateRecord;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.Solve;
import org.ballast.model.decision.StepValue;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.GateOutcome;
import org.ballast.model.journal.Event;
import org.ballast.model.settings.Settings;
import org.ballast.schemas.mapping.ResultMapping;
import org.ballast.schemas.stage.StageStatus;
import org.ballast.schemas.stage.StageThread;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Namespaces;
import org.ballast.schemas.topic.Snapshot;
import org.ballast.schemas.topic.TopicReader;
import org.ballast.schemas.topic.Topics;
import org.ballast.sequencer.gate.Deadlines;
import org.ballast.sequencer.gate.OpenDecision;
import org.ballast.sequencer.gate.Outcomes;
import org.ballast.sequencer.source.Arrival;
import org.ballast.sequencer.source.MarketClock;
import org.ballast.sequencer.source.Source;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** While a sequencer is in charge, takes arrivals and closes gates in one order, from where the last commit left off. */
final class GateLoop {
    private static final Logger LOG = LoggerFactory.getLogger(GateLoop.class);
    private static final Duration TURN = Duration.ofMillis(100);
    /** Waiting stops this long before a deadline, so that what has come can still be released in time. */
    private static final Duration RELEASING = Duration.ofMillis(300);

    private static final Duration LAST_STEP = Duration.ofSeconds(4);

    private final Cluster cluster;
    private final Mode mode;
    private final JournalWriter writer;
    private final SequencerMetrics metrics;
    private final StageThread thread;
    private final BooleanSupplier inCharge;
    private final ProposalReader proposals;
    private final ResultTopics results;
    private Intake intake;
    private final JournalPlace place;
    private final Source source;

    private GateLoop(
            Cluster cluster,
            Mode mode,
            JournalWriter writer,
            SequencerMetrics metrics,
            StageThread thread,
            BooleanSupplier inCharge) {
        this.cluster = cluster;
        this.mode = mode;
        this.writer = writer;
        this.metrics = metrics;
        this.thread = thread;
        this.inCharge = inCharge;
        SequencerStateRecord saved = TopicReader.last(cluster, Topics.SEQUENCER_STATE)
                .orElse(new SequencerStateRecord(0L, Instant.EPOCH, Instant.EPOCH, null, null, 0L, Map.of()));
        Settings settings = Namespaces.settings(cluster).orElse(null);
        place = new JournalPlace(saved, settings);
        writer.resume(saved.getSequence());
        results = new ResultTopics(writer, metrics);
        intake = new Intake(cluster, writer, metrics);
        if (mode.clock() != null) {
            mode.clock().resume(settings == null ? place.time() : place.time().plusMillis(1));
            metrics.set("speed_ratio", mode.clock().speed());
        }
        source = mode.source().open(saved.getSource(), settings);
        proposals = new ProposalReader(cluster, saved.getProposalsOffset());
        if (!saved.getSettles() && settings != null && place.phase() != JournalPlace.Phase.FINISHED) {
            repeatStandingActivations(cluster);
        }
    }

    /** Release 0.1.0 left the fleet its positions but not the activations behind them, which cuts and settlement need. */
    private void repeatStandingActivations(Cluster cluster) {
        var standing = new ArrayList<Activation>();
        TopicReader.readAll(cluster, Topics.ACTIVATIONS, record -> {
            if (!record.getEnd().isBefore(place.time())) {
                standing.add(ResultMapping.activation(record));
            }
        });
        Event.Activated.of(standing)
                .forEach(event -> writer.append(place.time(), new Event.Activated(event.activations(), true)));
    }

    /** Runs for as long as it is in charge, and says whether the last gate has been closed. */
    static boolean serve(
            Cluster cluster, Mode mode, SequencerMetrics metrics, StageThread thread, BooleanSupplier inCharge) {
        try (var writer = new JournalWriter(cluster)) {
            var loop = new GateLoop(cluster, mode, writer, metrics, thread, inCharge);
            try (Source unusedSource = loop.source;
                    ProposalReader unusedProposals = loop.proposals) {
                return loop.run();
            }
        }
    }

    private boolean run() {
        while (place.phase() != JournalPlace.Phase.FINISHED && inCharge.getAsBoolean()) {
            switch (place.phase()) {
                case UNCONFIGURED -> take();
                case AWAITING_PROPOSALS -> decide();
                case CONFIRMING -> confirm();
                default -> advance();
            }
        }
        commit();
        return place.phase() == JournalPlace.Phase.FINISHED;
    }

    /** Takes the arrivals up to the next gate, and then closes that gate if its time has come. */
    private void advance() {
        Settings inForce = place.settings();
        Gate gate = place.nextGate()
                .filter(next -> next.compareTo(source.lastGate()) <= 0)
                .orElse(null);
        MarketClock clock = gate == null || gate.time().isBefore(mode.from()) ? null : mode.clock();
        if (clock != null && gate != null) {
            clock.runTo(gate.time());
        }
        Instant now = clock == null ? Instant.MAX : clock.now();
        Instant limit = Collections.min(List.of(now, (gate == null ? source.lastGate() : gate).time()));
        boolean passed =
                mode.live() && clock != null && gate != null && now.isAfter(gate.time()) && place.isOpenAt(gate.time());
        Duration left = passed && (requireNonNull(gate).isDecision() || gate.kind() == Gate.Kind.BSP)
                ? timeLeft(gate, requireNonNull(clock))
                : Duration.ZERO;
        boolean pressed = left.compareTo(RELEASING) > 0;
        for (Instant next = source.nextTime(); next != null && !next.isAfter(limit); next = source.nextTime()) {
            take();
            if (inForce.activatesDirectly()
                    && place.nextGate()
                            .filter(first -> gate == null || first.compareTo(gate) < 0)
                            .filter(first -> first.compareTo(source.lastGate()) <= 0)
                            .isPresent()) {
                return;
            } else if (writer.overdue() || !inForce.equals(place.settings())) {
                commit();
                stand(StageStatus.State.WORKING, "admitting input");
                return;
            } else if (pressed) {
                // Only the first arrival can be new settings. The rest is taken with an eye on the deadline.
                break;
            }
        }
        if (gate == null) {
            close(Outcomes.end(place.time()), List.of());
        } else if (clock == null || now.isAfter(gate.time())) {
            if (passed) {
                place.note(pressed ? catchUp(gate, requireNonNull(clock), left) : "");
            }
            close(gate, List.of());
        } else {
            commit();
            stand(StageStatus.State.IDLE, "next gate " + gate.id() + " at " + gate.time());
            source.poll(Collections.min(List.of(TURN, clock.untilGate())));
        }
    }

    /** Takes the input that was acknowledged before a gate, for as long as it can afford, and says what it had to leave. */
    private String catchUp(Gate gate, MarketClock clock, Duration left) {
        Duration patience = Deadlines.forWaitingInput(gate, place.timetable(), clock.now(), left);
        Instant until = Instant.now().plus(patience);
        boolean known = source.catchUp(gate.time(), Duration.between(gate.time(), clock.now()), patience);
        while (Instant.now().isBefore(until) && inCharge.getAsBoolean()) {
            Instant next = source.nextTime();
            if (next != null && !next.isAfter(gate.time())) {
                take();
            } else if (source.isBehind()) {
                // The source waits for the fleet, which sees only what is committed.
                commit();
                stand(StageStatus.State.WORKING, "admitting the input sent before " + gate.id());
                source.poll(TURN.dividedBy(4));
            } else {
                break;
            }
            commitIfOverdue();
        }
        long waiting = source.endCatchUp();
        if (waiting == 0) {
            return known ? "" : "the broker did not say in time whether input was waiting";
        }
        String note =
                "up to " + waiting + " input records sent before it were still waiting, and count only at later gates";
        metrics.add("input_missed_gate_total", (double) waiting);
        LOG.warn("{} closes though {}.", gate.id(), note);
        return note;
    }

    private void take() {
        Arrival arrival = source.take();
        metrics.count(arrival);
        place.arrive(arrival.time());
        if (arrival instanceof Arrival.Recorded recorded && recorded.event() instanceof Event.Configured configured) {
            place.configure(configured.settings());
            intake.configure(arrival.time(), configured.settings());
        } else if (arrival instanceof Arrival.Resumed resumed) {
            place.resume(resumed.place());
            writer.append(arrival.time(), resumed.place());
        } else if (arrival instanceof Arrival.Restored restored) {
            SequencerSnapshot.restore(writer, arrival.time(), restored.entry());
            if (restored.last()) {
                commit();
                intake = new Intake(cluster, writer, metrics);
            }
        } else if (arrival instanceof Arrival.Recorded recorded && recorded.event() instanceof Event.Marker trigger) {
            place.triggers.repeat(trigger.gate().time());
        } else {
            intake.admit(arrival, place.settings(), input -> {
                if (!source.bringsTriggers()) {
                    place.triggers.admitted(input, arrival.time(), now().orElse(arrival.time()), place.settings());
                }
            });
        }
    }

    /** The market time, where a live clock gives it. */
    private Optional<Instant> now() {
        return Optional.ofNullable(mode.live() ? mode.clock() : null).map(MarketClock::now);
    }

    /** @param needs X1: those of a direct gate */
    private void close(Gate gate, List<StepValue> needs) {
        if (Snapshot.isDue(cluster, new Event.Marker(gate, null, 0), Gate.Kind.REPORT)) {
            commit();
        }
        place.close(new Event.Marker(gate, null, writer.partitions(), false, needs));
        var checkOnly = new Event.Marker(gate, null, writer.partitions(), true);
        boolean copied = gate.time().isBefore(mode.from()) && gate.kind() != Gate.Kind.END;
        if (copied || gate.kind() == Gate.Kind.STEP_END) {
            // No outcome is due. Cuts and settlement follow from the journal, so they are worked out even for a copy.
            writer.append(gate.time(), copied && !mode.reopens(gate, place.settings()) ? checkOnly : place.marker());
            commitIfOverdue();
            return;
        }
        if (mode.live() && gate.kind() != Gate.Kind.REPORT) {
            Duration left = timeLeft(gate, requireNonNull(mode.clock()));
            if (left.isNegative()) {
                writer.append(gate.time(), checkOnly);
                record(new GateOutcome(
                        gate,
                        GateOutcome.Status.MISSED,
                        "its deadline had passed when the sequencer reached it",
                        Duration.ZERO,
                        Duration.ZERO));
                return;
            }
            place.close(new Event.Marker(
                    gate, Instant.now().plus(left).truncatedTo(ChronoUnit.MILLIS), writer.partitions(), false, needs));
        }
        if (Snapshot.isDue(cluster, place.marker(), Gate.Kind.REPORT)) {
            SequencerSnapshot.write(cluster, writer, place);
        } else {
            writer.append(gate.time(), place.marker());
        }
        if (OpenDecision.opensAt(gate)) {
            place.openDecision(Instant.now());
            commit();
        } else {
            record(Outcomes.closed(gate));
        }
    }

    /** A fast clock does not sit out the minutes that a market allows: it waits for the simulations and the auction. */
    private Duration timeLeft(Gate gate, MarketClock clock) {
        Settings settings = place.settings();
        Duration left = Duration.between(clock.now(), Deadlines.of(gate, place.timetable(), settings));
        Duration enough = settings.timeLimit(gate.process()).plus(Deadlines.ofMechanism(settings));
        return clock.speed() > 1 ? Collections.min(List.of(left, enough)) : left;
    }

    private void decide() {
        Event.Marker open = place.marker();
        Instant since = place.openSince();
        var decision = new OpenDecision(open.gate(), place.settings());
        Instant deadline = Objects.requireNonNullElse(open.deadline(), Instant.MAX);
        while (!decision.answered() && Instant.now().isBefore(deadline.minus(RELEASING))) {
            // Asked to stop, it gives the open step a moment to end, so that it does not have to be failed on return.
            if (!inCharge.getAsBoolean() && (thread.running() || Instant.now().isAfter(since.plus(LAST_STEP)))) {
                return;
            }
            stand(StageStatus.State.WORKING, "waiting for " + open.gate().id());
            proposals.poll(mode.live() ? TURN.dividedBy(4) : TURN, decision);
            if (mode.live()) {
                source.poll(Duration.ZERO);
            }
        }
        if (Instant.now().isAfter(deadline)) {
            decision.expire();
        }
        boolean timed = open.deadline() != null && decision.proposes();
        Instant sentAt =
                now().or(() -> source.sentAt(open.gate())).orElse(open.gate().time());
        SortedMap<String, Solve> solves = decision.release(
                sentAt,
                event -> writer.append(open.gate().time(), event),
                proposal -> results.publish(proposal, sentAt, place.settings()));
        if (decision.activates() && !source.bringsTriggers()) {
            place.triggers.sent(sentAt, place.settings());
        }
        place.release(
                Outcomes.of(
                        open.gate(),
                        solves,
                        Duration.between(since, Instant.now()),
                        open.deadline() == null ? Duration.ZERO : Duration.between(since, deadline)),
                proposals.endDecision());
        if (timed) {
            writer.commitBy(deadline, state());
            confirm();
        } else if (open.gate().kind() == Gate.Kind.TRIGGER && decision.answered()) {
            place.endDecision();
            decision.direct(place.settings(), writer.partitions())
                    .ifPresentOrElse(direct -> close(direct.gate(), direct.needs()), () -> writer.save(state()));
        } else {
            end(place.released());
        }
    }

    /** No check before a commit can rule out a freeze just after it, so the outcome waits until the release can be read. */
    private void confirm() {
        writer.flush(state());
        end(Outcomes.confirmed(place.released(), Duration.between(place.openSince(), Instant.now())));
    }

    private void end(GateOutcome outcome) {
        place.endDecision();
        record(outcome);
        if (mode.live()) {
            commit();
        }
    }

    private void record(GateOutcome outcome) {
        boolean direct =
                outcome.gate().kind() == Gate.Kind.TRIGGER || outcome.gate().kind() == Gate.Kind.DIRECT;
        if (direct
                && (outcome.status() == GateOutcome.Status.FAILED || outcome.status() == GateOutcome.Status.MISSED)) {
            // The need is still there, so it is tried again for as long as the window is open.
            now().ifPresent(now -> place.triggers.arm(now, now, place.settings()));
        }

        results.publish(
                direct || outcome.gate().kind() == Gate.Kind.REPORT ? outcome : Outcomes.noting(outcome, place.note()));
        commitIfOverdue();
    }

    private void commitIfOverdue() {
        if (writer.overdue()) {
            commit();
        }
    }

    private void stand(StageStatus.State state, String doing) {
        thread.beat(state, source.trouble().orElse(doing));
        metrics.stand(mode.clock() == null ? place.time() : mode.clock().now(), source.lag());
    }

    private void commit() {
        writer.commit(this::state);
    }

    private SequencerStateRecord state() {
        return place.record(writer.sequence(), source.place());
    }
}
