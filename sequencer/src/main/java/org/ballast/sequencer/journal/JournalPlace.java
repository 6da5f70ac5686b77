package org.ballast.sequencer.journal;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.ballast.avro.SequencerStateRecord;
import org.ballast.avro.SnapshotPlaceRecord;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.GateOutcome;
import org.ballast.model.gate.Timetable;
import org.ballast.model.journal.Event;
import org.ballast.model.settings.Settings;
import org.ballast.schemas.mapping.GateMapping;
import org.ballast.sequencer.gate.Outcomes;
import org.ballast.sequencer.gate.Triggers;
import org.jspecify.annotations.Nullable;

/** How far the journal has come. It is committed with every transaction, and a successor starts from it. */
final class JournalPlace {
    /** What the sequencer does next. */
    enum Phase {
        /** Nothing is journalled yet; the first arrival brings the settings. */
        UNCONFIGURED,
        ADMITTING,
        AWAITING_PROPOSALS,
        /** Live, a release has been committed, and its outcome is still to say how long that took. */
        CONFIRMING,
        FINISHED
    }

    private @Nullable Settings settings;
    private Instant origin;
    private Instant time;
    private Event.@Nullable Marker marker;
    private @Nullable Instant openSince;
    private long proposalsOffset;
    private String note;
    final Triggers triggers;
    private @Nullable GateOutcome released;

    JournalPlace(SequencerStateRecord saved, @Nullable Settings settings) {
        this.settings = settings;
        this.origin = saved.getOrigin();
        this.time = saved.getTime();
        this.marker = saved.getMarker() == null ? null : GateMapping.marker(saved.getMarker());
        this.openSince = saved.getOpenSince();
        this.proposalsOffset = saved.getProposalsOffset();
        this.note = saved.getNote();
        this.triggers = new Triggers(saved.getTriggers(), saved.getLastTrigger());
        this.released = saved.getReleased() == null ? null : GateMapping.outcome(saved.getReleased());
    }

    SequencerStateRecord record(long sequence, Map<String, Long> source) {
        return new SequencerStateRecord(
                sequence,
                origin,
                time,
                marker == null ? null : GateMapping.record(marker),
                openSince,
                proposalsOffset,
                source,
                true,
                note,
                released == null ? null : GateMapping.record(released),
                triggers.due(),
                triggers.last());
    }

    Phase phase() {
        if (settings == null) {
            return Phase.UNCONFIGURED;
        } else if (openSince != null) {
            return released == null ? Phase.AWAITING_PROPOSALS : Phase.CONFIRMING;
        }
        return marker != null && marker.gate().kind() == Gate.Kind.END ? Phase.FINISHED : Phase.ADMITTING;
    }

    Settings settings() {
        return requireNonNull(settings);
    }

    /** The latest arrival or gate. */
    Instant time() {
        return time;
    }

    /** The marker of the last gate. */
    Event.Marker marker() {
        return requireNonNull(marker);
    }

    /** The wall-clock time at which the open decision began. */
    Instant openSince() {
        return requireNonNull(openSince);
    }

    Timetable timetable() {
        return new Timetable(settings(), origin);
    }

    /** New settings bring no gate from before they arrived. */
    Optional<Gate> nextGate() {
        Gate reached = Outcomes.end(time.minusMillis(1));
        return triggers.before(
                timetable()
                        .withStepEnds()
                        .after(marker == null ? reached : Collections.max(List.of(reached, marker.gate()))),
                settings());
    }

    void arrive(Instant arrival) {
        time = arrival;
    }

    Instant origin() {
        return origin;
    }

    void resume(SnapshotPlaceRecord snapshot) {
        origin = snapshot.getOrigin();
        close(new Event.Marker(GateMapping.gate(snapshot.getGate()), null, snapshot.getPartitions()));
    }

    void configure(Settings next) {
        origin = settings == null && marker == null ? time : origin;
        settings = next;
    }

    /** Whether no gate of this time has closed yet, so that input can still arrive by it. */
    boolean isOpenAt(Instant gateTime) {
        return marker == null || marker.gate().time().isBefore(gateTime);
    }

    /** Something that the outcomes of the gates at the next time are to say. */
    void note(String text) {
        note = text;
    }

    String note() {
        return note;
    }

    void close(Event.Marker closed) {
        time = closed.gate().time();
        marker = closed;
        triggers.closed(closed.gate());
    }

    void openDecision(Instant wallTime) {
        openSince = wallTime;
    }

    void release(GateOutcome outcome, long nextProposal) {
        released = outcome;
        proposalsOffset = nextProposal;
    }

    GateOutcome released() {
        return requireNonNull(released);
    }

    void endDecision() {
        openSince = null;
        released = null;
    }
}
