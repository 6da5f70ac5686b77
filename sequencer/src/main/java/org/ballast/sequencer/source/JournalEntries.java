package org.ballast.sequencer.source;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.TopicPartition;
import org.ballast.avro.JournalRecord;
import org.ballast.avro.MarkerRecord;
import org.ballast.avro.SettingsRecord;
import org.ballast.avro.SnapshotPlaceRecord;
import org.ballast.avro.SnapshotRecord;
import org.ballast.model.gate.Gate;
import org.ballast.model.input.BadInputException;
import org.ballast.schemas.mapping.GateMapping;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Snapshot;
import org.ballast.schemas.topic.TopicReader;
import org.ballast.schemas.topic.Topics;
import org.jspecify.annotations.Nullable;

/**
 * A journal's partitions merged back into one order, from its first entry or from a snapshot. A snapshot comes as the
 * entries that start a new journal: its place, the settings and the state.
 */
final class JournalEntries implements AutoCloseable {
    private final String name;
    private final Gate lastGate;
    private final TopicReader<JournalRecord> journal;
    private final Deque<JournalRecord> ready = new ArrayDeque<>();
    private final @Nullable Snapshot snapshot;
    private final @Nullable TopicReader<SnapshotRecord> batches;
    private long entriesToRestore;
    private long sequence;
    private boolean pastLastGate;

    /** @param lastGate a running journal may be caught with holes after this one */
    JournalEntries(Cluster source, Map<TopicPartition, Long> ends, @Nullable Snapshot snapshot, Gate lastGate) {
        this.name = source.name(Topics.JOURNAL);
        this.lastGate = lastGate;
        this.snapshot = snapshot;
        journal = new TopicReader<>(source, Topics.JOURNAL, ends);
        batches = snapshot == null ? null : new TopicReader<>(source, Topics.SNAPSHOTS).startAt(snapshot.offsets());
        if (snapshot != null) {
            journal.startAt(snapshot.offsets());
            sequence = snapshot.place().getSequence();
            entriesToRestore = snapshot.entries();
            restore(snapshot.place());
            restore(new SettingsRecord(snapshot.time(), snapshot.place().getSettings()));
        }
    }

    private void restore(SpecificRecord body) {
        ready.add(new JournalRecord(sequence, requireNonNull(snapshot).time(), body));
    }

    /**
     * The next entry, or null at the end.
     *
     * @throws BadInputException if one is missing
     */
    @Nullable
    JournalRecord peek() {
        while (ready.isEmpty() && entriesToRestore > 0) {
            readBatch(requireNonNull(batches), requireNonNull(snapshot).time());
        }
        if (ready.isEmpty()) {
            readEntry();
        }
        return ready.peek();
    }

    void skip() {
        ready.remove();
    }

    private void readBatch(TopicReader<SnapshotRecord> reader, Instant time) {
        SnapshotRecord batch = reader.peek(0);
        if (batch == null) {
            throw new BadInputException("the snapshot of " + time, "has lost " + entriesToRestore + " of its entries");
        }
        reader.skip(0);
        if (batch.getTime().equals(time)) {
            batch.getEntries().forEach(this::restore);
            entriesToRestore -= batch.getEntries().size();
        }
    }

    private void readEntry() {
        // An entry that was written to every partition is taken once.
        journal.takeWhile(entry -> entry.getSequence() < sequence, taken -> {});
        JournalRecord first = IntStream.range(0, journal.partitions())
                .mapToObj(journal::peek)
                .filter(Objects::nonNull)
                .min(Comparator.comparingLong(JournalRecord::getSequence))
                .orElse(null);
        if (first == null) {
            return;
        } else if (first.getSequence() > sequence && !(first.getEvent() instanceof SnapshotPlaceRecord)) {
            if (pastLastGate) {
                return;
            }
            throw new BadInputException(
                    name,
                    "has lost its entries " + sequence + " to " + (first.getSequence() - 1) + ", which arrived by "
                            + first.getArrival() + ", so a replay would be wrong");
        }
        sequence = first.getSequence() + 1;
        pastLastGate |= first.getArrival().isAfter(lastGate.time())
                || (first.getEvent() instanceof MarkerRecord marker && isLast(GateMapping.gate(marker.getGate())));
        ready.add(first);
    }

    private boolean isLast(Gate gate) {
        return gate.time().equals(lastGate.time())
                && gate.kind() == lastGate.kind()
                && gate.process() == lastGate.process();
    }

    @Override
    public void close() {
        journal.close();
        if (batches != null) {
            batches.close();
        }
    }
}
