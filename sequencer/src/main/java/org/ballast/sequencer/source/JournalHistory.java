package org.ballast.sequencer.source;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.ballast.avro.JournalRecord;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.journal.Event;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Times;
import org.ballast.schemas.mapping.JournalMapping;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.TopicReader;
import org.ballast.schemas.topic.Topics;
import org.jspecify.annotations.Nullable;

/**
 * An earlier journal, merged back into one order. It gives the inputs and settings as they arrived, and the decisions
 * taken before the replay's start. From that start on, the settings carry the what-if's overrides.
 */
public final class JournalHistory implements Source {
    private final TopicReader<JournalRecord> journal;
    private final HistoryPlace place;
    private final Instant from;
    private final Gate lastGate;
    private final List<String> overrides;
    private @Nullable Settings notYetOverridden;
    private @Nullable Arrival next;

    @SuppressWarnings("EnumOrdinal") // The order of these constants is the order in which gates close, and is fixed.
    private JournalHistory(Cluster source, Instant from, Gate last, List<String> overrides, HistoryPlace place) {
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
        this.journal = new TopicReader<>(source, Topics.JOURNAL, place.ends(source, List.of(Topics.JOURNAL)));
        for (long skipped = 0; skipped <= place.taken(); skipped++) {
            next = read();
        }
    }

    public static Opener opener(Cluster source, Instant from, Gate last, List<String> overrides) {
        return (place, inForce) -> new JournalHistory(source, from, last, overrides, new HistoryPlace(place));
    }

    private @Nullable Arrival read() {
        while (true) {
            JournalRecord first = first();
            if (notYetOverridden != null
                    && (first == null || !first.getArrival().isBefore(from))) {
                Settings settings = notYetOverridden.with(overrides);
                notYetOverridden = null;
                return new Arrival.Recorded(from, new Event.Configured(settings));
            }
            if (first == null) {
                return null;
            }
            skip(first.getSequence());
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

    private @Nullable JournalRecord first() {
        return IntStream.range(0, journal.partitions())
                .mapToObj(journal::peek)
                .filter(Objects::nonNull)
                .min(Comparator.comparingLong(JournalRecord::getSequence))
                .orElse(null);
    }

    /** An entry that was written to every partition is taken once. */
    private void skip(long sequence) {
        for (int partition = 0; partition < journal.partitions(); partition++) {
            JournalRecord head = journal.peek(partition);
            if (head != null && head.getSequence() == sequence) {
                journal.skip(partition);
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
