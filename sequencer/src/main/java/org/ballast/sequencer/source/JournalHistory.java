package org.ballast.sequencer.source;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.ballast.avro.JournalRecord;
import org.ballast.avro.SnapshotEntryRecord;
import org.ballast.avro.SnapshotPlaceRecord;
import org.ballast.model.decision.Activation;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.input.BadInputException;
import org.ballast.model.journal.Event;
import org.ballast.model.journal.JournalEntry;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Times;
import org.ballast.schemas.mapping.JournalMapping;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Snapshot;
import org.ballast.schemas.topic.Topics;
import org.jspecify.annotations.Nullable;

/**
 * An earlier journal, merged back into one order. It gives the inputs and settings as they arrived, and the decisions
 * taken before the replay's start. From that start on, the settings carry the what-if's overrides.
 */
public final class JournalHistory implements Source {
    private final JournalEntries journal;
    private final HistoryPlace place;
    private final Instant from;
    private final Gate lastGate;
    private final List<String> overrides;
    private @Nullable Settings notYetOverridden;
    private @Nullable Arrival next;
    private boolean nextHasTriggers;
    private boolean hasTriggers;

    /** The releases that were passed on the way to the next arrival, by their frame's id. */
    private final Map<String, JournalEntry> releases = new HashMap<>();

    @SuppressWarnings("EnumOrdinal") // The order of these constants is the order in which gates close, and is fixed.
    private JournalHistory(
            Cluster source,
            @Nullable Snapshot start,
            Instant from,
            Gate last,
            List<String> overrides,
            HistoryPlace place) {
        this.place = place;
        this.from = from;
        // The source may still be running, and a replay that resumes must stop where it first meant to.
        this.lastGate = new Gate(
                Gate.Kind.values()[(int) place.fixed("last_kind", last.kind()::ordinal)],
                BalancingProcess.values()[(int) place.fixed("last_process", last.process()::ordinal)],
                Instant.ofEpochMilli(place.fixed("last_time", last.time()::toEpochMilli)),
                Times.LATEST,
                Times.LATEST,
                Times.LATEST,
                Times.LATEST);
        this.overrides = overrides;
        this.journal = new JournalEntries(
                source, place.ends(source, List.of(Topics.JOURNAL)), fixed(source, start, place), lastGate);
        for (long skipped = 0; skipped <= place.taken(); skipped++) {
            advance();
        }
    }

    /** A replay that resumes starts where it first did, though a nearer snapshot may have become whole since. */
    private static @Nullable Snapshot fixed(Cluster source, @Nullable Snapshot wanted, HistoryPlace place) {
        long time =
                place.fixed("snapshot", () -> wanted == null ? 0 : wanted.time().toEpochMilli());
        Snapshot start = time == 0 ? null : Snapshot.usable(source).get(Instant.ofEpochMilli(time));
        if (time != 0 && start == null) {
            throw new BadInputException(
                    "the snapshot of " + Instant.ofEpochMilli(time),
                    "has been dropped since this replay started from it");
        }
        return start;
    }

    /** Reads from the journal's first entry. */
    public static Opener opener(Cluster source, Instant from, Gate last, List<String> overrides) {
        return opener(source, null, from, last, overrides);
    }

    /** @param start one from which {@code from} is replayable, or null for the journal's first entry */
    public static Opener opener(
            Cluster source, @Nullable Snapshot start, Instant from, Gate last, List<String> overrides) {
        return (place, inForce) -> new JournalHistory(source, start, from, last, overrides, new HistoryPlace(place));
    }

    private @Nullable Arrival read() {
        while (true) {
            JournalRecord first = journal.peek();
            if (notYetOverridden != null
                    && (first == null || !first.getArrival().isBefore(from))) {
                Settings settings = notYetOverridden.with(overrides);
                notYetOverridden = null;
                return new Arrival.Recorded(from, new Event.Configured(settings));
            }
            if (first == null) {
                return null;
            }
            journal.skip();
            if (first.getEvent() instanceof SnapshotPlaceRecord snapshot) {
                return new Arrival.Resumed(first.getArrival(), snapshot);
            } else if (first.getEvent() instanceof SnapshotEntryRecord restored) {
                JournalRecord following = journal.peek();
                return new Arrival.Restored(
                        first.getArrival(),
                        restored,
                        following == null || !(following.getEvent() instanceof SnapshotEntryRecord));
            }
            boolean early = first.getArrival().isBefore(from);
            JournalEntry entry = JournalMapping.entry(first);
            Event event = entry.event();
            if (event instanceof Event.Configured configured) {
                nextHasTriggers = configured.settings().activatesDirectly();
                notYetOverridden = early && !overrides.isEmpty() ? configured.settings() : null;
                return new Arrival.Recorded(
                        first.getArrival(),
                        early
                                ? event
                                : new Event.Configured(configured.settings().with(overrides)));
            } else if (event instanceof Event.Marker marker
                    ? marker.gate().kind() == Gate.Kind.TRIGGER
                    : event instanceof Event.Admitted || early) {
                return new Arrival.Recorded(first.getArrival(), event);
            } else if (event instanceof Event.Activated activated) {
                Activation any = activated.activations().get(0);
                releases.put(Gate.frameId(any.process(), any.frameStart()), entry);
            }
        }
    }

    @Override
    public @Nullable Instant nextTime() {
        return next == null ? null : next.time();
    }

    @Override
    public Arrival take() {
        Arrival taken = requireNonNull(next);
        place.advance();
        advance();
        return taken;
    }

    private void advance() {
        if (next != null) {
            Instant reached = next.time();
            releases.values().removeIf(release -> release.arrival().isBefore(reached));
        }
        hasTriggers = nextHasTriggers;
        next = read();
    }

    /** A what-if that turns direct activation on finds none. */
    @Override
    public boolean bringsTriggers() {
        return hasTriggers;
    }

    @Override
    public Optional<Instant> sentAt(Gate gate) {
        return Optional.ofNullable(releases.get(gate.frameId()))
                .filter(release -> release.arrival().equals(gate.time()))
                .map(release -> ((Event.Activated) release.event()).sentAt());
    }

    @Override
    public Map<String, Long> place() {
        return place.values();
    }

    @Override
    public Gate lastGate() {
        return lastGate;
    }

    @Override
    public void close() {
        journal.close();
    }
}
