package org.ballast.cli.pipeline;

import java.time.Instant;
import java.util.NavigableMap;
import java.util.Optional;
import org.ballast.avro.JournalRecord;
import org.ballast.avro.SnapshotPlaceRecord;
import org.ballast.model.input.BadInputException;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Snapshot;
import org.ballast.schemas.topic.TopicReader;
import org.ballast.schemas.topic.Topics;
import org.jspecify.annotations.Nullable;

/**
 * Where a replay begins to read a journal, and to recompute.
 *
 * @param snapshot null for the journal's first entry
 */
record ReplayStart(@Nullable Snapshot snapshot, Instant from) {
    /**
     * Takes the nearest snapshot, unless the whole history is wanted.
     *
     * @throws BadInputException if that needs records that the journal has lost
     */
    static ReplayStart of(Cluster source, Instant from, boolean whole) {
        NavigableMap<Instant, Snapshot> snapshots = Snapshot.usable(source);
        Optional<Snapshot> nearest = whole ? Optional.empty() : Snapshot.nearest(snapshots, from);
        if (nearest.isPresent()) {
            return new ReplayStart(nearest.get(), from);
        } else if (Snapshot.isJournalTrimmed(source)) {
            throw new BadInputException(
                    source.name(Topics.JOURNAL),
                    "has lost its first records, "
                            + (snapshots.isEmpty()
                                    ? "and no snapshot follows them, so it cannot be replayed"
                                    : "so a replay must start from a snapshot; the earliest --from is "
                                            + snapshots
                                                    .firstEntry()
                                                    .getValue()
                                                    .place()
                                                    .getReplayableFrom()));
        }
        try (var journal = new TopicReader<>(source, Topics.JOURNAL)) {
            JournalRecord first = journal.peek(0);
            // The journal of a replay that started from a snapshot cannot recompute what that one could not.
            return new ReplayStart(
                    null,
                    first != null
                                    && first.getEvent() instanceof SnapshotPlaceRecord place
                                    && from.isBefore(place.getReplayableFrom())
                            ? place.getReplayableFrom()
                            : from);
        }
    }
}
