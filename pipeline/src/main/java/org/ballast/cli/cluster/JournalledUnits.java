package org.ballast.cli.cluster;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.kafka.common.utils.Utils;
import org.ballast.avro.FleetEntryRecord;
import org.ballast.avro.JournalRecord;
import org.ballast.avro.LedgerRecord;
import org.ballast.avro.SnapshotEntryRecord;
import org.ballast.avro.UnitRecord;
import org.ballast.model.unit.Unit;
import org.ballast.schemas.mapping.InputMapping;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Snapshot;
import org.ballast.schemas.topic.TopicReader;
import org.ballast.schemas.topic.Topics;

/** The standing data that a namespace has admitted. A replay has no input topics, so they are taken from the journal. */
public final class JournalledUnits {
    private JournalledUnits() {}

    /** Gives every definition, those of one unit in their order. */
    public static void read(Cluster cluster, Consumer<Unit> known) {
        trimmed(cluster).forEach(known);
        TopicReader.readAll(cluster, Topics.JOURNAL, entry -> in(cluster, entry).ifPresent(known));
    }

    /** If the journal has lost its beginning, the units that were sent stand in for it. */
    static List<Unit> trimmed(Cluster cluster) {
        if (TopicReader.starts(cluster, List.of(Topics.JOURNAL)).values().stream()
                .allMatch(start -> start == 0)) {
            return List.of();
        }
        try (var publisher = new Publisher(cluster, "units")) {
            return publisher.units();
        }
    }

    static Optional<Unit> in(Cluster cluster, JournalRecord entry) {
        if (entry.getEvent() instanceof UnitRecord unit) {
            return Optional.of(InputMapping.unit(unit));
        } else if (entry.getEvent() instanceof SnapshotEntryRecord restored
                && restored.getStage().equals(Snapshot.FLEET)
                && cluster.serde(FleetEntryRecord.class)
                                .deserializer()
                                .deserialize(cluster.name(Topics.JOURNAL), Utils.toArray(restored.getValue()))
                                .getEntry()
                        instanceof LedgerRecord ledger
                && ledger.getUnit() != null) {
            return Optional.of(InputMapping.unit(ledger.getUnit()));
        }
        return Optional.empty();
    }
}
