package org.ballast.cli.pipeline;

import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.common.utils.Utils;
import org.ballast.avro.FleetEntryRecord;
import org.ballast.avro.LedgerRecord;
import org.ballast.avro.SnapshotEntryRecord;
import org.ballast.avro.UnitRecord;
import org.ballast.model.unit.Unit;
import org.ballast.schemas.mapping.InputMapping;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Snapshot;
import org.ballast.schemas.topic.TopicReader;
import org.ballast.schemas.topic.Topics;

/** The code that each unit of a namespace was last admitted with. */
final class UnitCodes {
    private final Cluster cluster;
    private final Map<String, String> codes = new TreeMap<>();

    private UnitCodes(Cluster cluster) {
        this.cluster = cluster;
    }

    /** What a trimmed journal has lost is in the snapshots, and a replay's journal may start with one. */
    static Map<String, String> of(Cluster cluster) {
        var units = new UnitCodes(cluster);
        if (Trimming.isTrimmed(cluster)) {
            TopicReader.readAll(
                    cluster, Topics.SNAPSHOTS, batch -> batch.getEntries().forEach(units::restore));
        }
        TopicReader.readAll(cluster, Topics.JOURNAL, entry -> {
            if (entry.getEvent() instanceof UnitRecord unit) {
                units.define(InputMapping.unit(unit));
            } else if (entry.getEvent() instanceof SnapshotEntryRecord restored) {
                units.restore(restored);
            }
        });
        return units.codes;
    }

    private void restore(SnapshotEntryRecord entry) {
        if (entry.getStage().equals(Snapshot.FLEET)
                && cluster.serde(FleetEntryRecord.class)
                                .deserializer()
                                .deserialize(cluster.name(Topics.JOURNAL), Utils.toArray(entry.getValue()))
                                .getEntry()
                        instanceof LedgerRecord ledger
                && ledger.getUnit() != null) {
            define(InputMapping.unit(ledger.getUnit()));
        }
    }

    private void define(Unit unit) {
        if (!unit.eic().isEmpty()) {
            codes.put(unit.name(), unit.eic());
        }
    }
}
