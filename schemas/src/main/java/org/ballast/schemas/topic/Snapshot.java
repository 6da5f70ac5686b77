package org.ballast.schemas.topic;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.kafka.common.TopicPartition;
import org.ballast.avro.SnapshotEntryRecord;
import org.ballast.avro.SnapshotPlaceRecord;
import org.ballast.avro.SnapshotRecord;
import org.ballast.avro.SnapshotShareRecord;
import org.ballast.model.gate.Gate;
import org.ballast.model.journal.Event;

/**
 * The state of every stage at a midnight, from which a replay can start. Each partition of a stage writes its share when
 * it gets there, and only a snapshot with all its shares counts.
 *
 * @param offsets by partition, an offset before which lies nothing of it or of what came after it
 */
public record Snapshot(SnapshotPlaceRecord place, long entries, Map<String, Long> offsets) {
    public static final String SEQUENCER = "sequencer";
    public static final String FLEET = "streams-bsp";
    public static final String SETTLEMENT = "settlement";

    /** What a stage reads from a snapshot's place on, and no earlier. */
    public static final List<Topic<?>> SUPERSEDED = List.of(Topics.JOURNAL, Topics.STEP_FACTS, Topics.SNAPSHOTS);

    private static final int BATCH_BYTES = 500_000;

    /** Whether a stage takes one as it passes this marker, its last of the day. A throwaway run takes none, nor a replay where it copies. */
    public static boolean isDue(Cluster cluster, Event.Marker marker, Gate.Kind last) {
        Gate gate = marker.gate();
        return gate.kind() == last
                && !marker.checkOnly()
                && !cluster.isThrowaway()
                && gate.time().equals(gate.time().truncatedTo(ChronoUnit.DAYS));
    }

    /** Takes the next entries, as many as make one record. */
    public static SnapshotRecord batch(Instant time, Iterator<SnapshotEntryRecord> entries) {
        var batch = new ArrayList<SnapshotEntryRecord>();
        for (int bytes = 0; bytes < BATCH_BYTES && entries.hasNext(); ) {
            SnapshotEntryRecord entry = entries.next();
            batch.add(entry);
            bytes += entry.getKey().length()
                    + entry.getUnit().length()
                    + entry.getValue().remaining();
        }
        return new SnapshotRecord(time, batch);
    }

    /** Those that are whole, and still have the journal that follows them. */
    public static NavigableMap<Instant, Snapshot> usable(Cluster cluster) {
        var shares = new TreeMap<Instant, List<SnapshotShareRecord>>();
        TopicReader.readAll(
                cluster,
                Topics.SNAPSHOT_INDEX,
                share -> shares.computeIfAbsent(share.getTime(), unused -> new ArrayList<>())
                        .add(share));
        Map<TopicPartition, Long> starts = TopicReader.starts(cluster, List.of(Topics.JOURNAL, Topics.SNAPSHOTS));
        var usable = new TreeMap<Instant, Snapshot>();
        String batches = cluster.name(Topics.SNAPSHOTS) + "-0";
        long earlierBatches = 0;
        for (List<SnapshotShareRecord> written : shares.values()) {
            for (SnapshotPlaceRecord place : written.stream()
                    .map(SnapshotShareRecord::getPlace)
                    .filter(Objects::nonNull)
                    .toList()) {
                // Settlement may write its share before the sequencer takes the offsets, but not before it did so the
                // day before.
                var offsets = new TreeMap<>(place.getOffsets());
                offsets.put(batches, earlierBatches);
                earlierBatches = place.getOffsets().getOrDefault(batches, 0L);
                var snapshot = new Snapshot(
                        place,
                        written.stream()
                                .mapToLong(SnapshotShareRecord::getEntries)
                                .sum(),
                        offsets);
                // The fleet's partitions, the sequencer and settlement.
                if (written.size() == place.getPartitions() + 2
                        && starts.entrySet().stream()
                                .allMatch(start -> start.getValue() <= snapshot.offset(start.getKey()))) {
                    usable.put(snapshot.time(), snapshot);
                }
            }
        }
        return usable;
    }

    /** Whether the journal has lost its first records, so that only a snapshot tells what they left. */
    public static boolean isJournalTrimmed(Cluster cluster) {
        return TopicReader.starts(cluster, List.of(Topics.JOURNAL)).values().stream()
                .anyMatch(start -> start > 0);
    }

    /** The latest from which the gates of this time on can be recomputed. */
    public static Optional<Snapshot> nearest(NavigableMap<Instant, Snapshot> usable, Instant from) {
        return usable.descendingMap().values().stream()
                .filter(snapshot -> !snapshot.place.getReplayableFrom().isAfter(from))
                .findFirst();
    }

    public Instant time() {
        return place.getGate().getTime();
    }

    public long offset(TopicPartition partition) {
        return offsets.getOrDefault(partition.toString(), 0L);
    }
}
