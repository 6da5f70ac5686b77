package org.ballast.cli.cluster;

import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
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

    /** If the journal has lost its beginning, the snapshots stand in for it. */
    static List<Unit> trimmed(Cluster cluster) {
        var units = new TreeMap<String, Unit>();
        if (Snapshot.isJournalTrimmed(cluster)) {
            TopicReader.readAll(
                    cluster,
                    Topics.SNAPSHOTS,
                    batch -> batch.getEntries()
                            .forEach(entry -> in(cluster, entry).ifPresent(unit -> units.put(unit.name(), unit))));
        }
        return List.copyOf(units.values());
    }

    static Optional<Unit> in(Cluster cluster, JournalRecord entry) {
        if (entry.getEvent() instanceof UnitRecord unit) {
            return Optional.of(InputMapping.unit(unit));
        }
        return entry.getEvent() instanceof SnapshotEntryRecord restored ? in(cluster, restored) : Optional.empty();
    }

    private static Optional<Unit> in(Cluster cluster, SnapshotEntryRecord restored) {
        if (restored.getStage().equals(Snapshot.FLEET)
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
