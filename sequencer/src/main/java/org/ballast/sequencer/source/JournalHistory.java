package org.ballast.sequencer.source;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.ballast.avro.JournalRecord;
import org.ballast.avro.SnapshotEntryRecord;
import org.ballast.avro.SnapshotPlaceRecord;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.input.BadInputException;
import org.ballast.model.journal.Event;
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
            next = read();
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
            } else if (first.getEvent() instanceof SnapshotEntryRecord entry) {
                JournalRecord following = journal.peek();
                return new Arrival.Restored(
                        first.getArrival(),
                        entry,
                        following == null || !(following.getEvent() instanceof SnapshotEntryRecord));
            }
            boolean early = first.getArrival().isBefore(from);
            Event event = JournalMapping.entry(first).event();
            if (event instanceof Event.Configured configured) {
                notYetOverridden = early && !overrides.isEmpty() ? configured.settings() : null;
                return new Arrival.Recorded(
                        first.getArrival(),
                        early
                                ? event
                                : new Event.Configured(configured.settings().with(overrides)));
            } else if (event instanceof Event.Admitted || (early && !(event instanceof Event.Marker))) {
                return new Arrival.Recorded(first.getArrival(), event);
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
        next = read();
        return taken;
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
