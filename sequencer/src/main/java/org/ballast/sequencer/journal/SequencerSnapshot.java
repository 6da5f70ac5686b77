package org.ballast.sequencer.journal;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.TreeMap;
import org.apache.kafka.common.utils.Utils;
import org.ballast.avro.SnapshotEntryRecord;
import org.ballast.avro.SnapshotPlaceRecord;
import org.ballast.avro.SnapshotShareRecord;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.settings.MarketSettings;
import org.ballast.model.settings.Settings;
import org.ballast.schemas.mapping.GateMapping;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Snapshot;
import org.ballast.schemas.topic.Topic;
import org.ballast.schemas.topic.TopicReader;
import org.ballast.schemas.topic.Topics;

/** The sequencer's share of a snapshot: where in the history it is taken, and what admission remembers. */
final class SequencerSnapshot {
    /** The topics from which an {@link Intake} starts. */
    private static final List<Topic<?>> MEMORY = List.of(Topics.SUBJECTS, Topics.ADMITTED_GRIDS);

    private SequencerSnapshot() {}

    /** Journals the marker at which the other stages take their shares. All that came before must be committed. */
    static void write(Cluster cluster, JournalWriter writer, JournalPlace place) {
        List<SnapshotEntryRecord> entries = memory(cluster);
        Gate gate = place.marker().gate();
        var offsets = new TreeMap<String, Long>();
        TopicReader.ends(cluster, Topics.ALL).forEach((partition, end) -> offsets.put(partition.toString(), end));
        writer.append(gate.time(), place.marker());
        for (Iterator<SnapshotEntryRecord> left = entries.iterator(); left.hasNext(); ) {
            writer.publish(Topics.SNAPSHOTS, Snapshot.SEQUENCER, Snapshot.batch(gate.time(), left));
        }
        writer.publish(
                Topics.SNAPSHOT_INDEX,
                Snapshot.SEQUENCER,
                new SnapshotShareRecord(
                        gate.time(),
                        Snapshot.SEQUENCER,
                        0,
                        (long) entries.size(),
                        new SnapshotPlaceRecord(
                                GateMapping.record(gate),
                                writer.sequence(),
                                writer.partitions(),
                                place.origin(),
                                gate.time().plus(longestOpen(place.settings())).plusMillis(1),
                                GateMapping.records(place.settings()),
                                offsets)));
    }

    /** In their order, and without what compaction would drop. */
    private static List<SnapshotEntryRecord> memory(Cluster cluster) {
        var latest = new LinkedHashMap<String, SnapshotEntryRecord>();
        for (Topic<?> topic : MEMORY) {
            try (var reader = new TopicReader<>(cluster, topic)) {
                reader.takeRaw(record -> {
                    String key = topic.name() + "/" + record.key();
                    latest.put(
                            topic.retention() == Topic.Retention.LATEST_BY_KEY ? key : key + "/" + record.offset(),
                            new SnapshotEntryRecord(Snapshot.SEQUENCER, key, "", ByteBuffer.wrap(record.value())));
                });
            }
        }
        return List.copyOf(latest.values());
    }

    /** Journals an entry of any stage, and puts the sequencer's own back on its topic. */
    static void restore(JournalWriter writer, Instant time, SnapshotEntryRecord entry) {
        writer.append(time, entry);
        if (entry.getStage().equals(Snapshot.SEQUENCER)) {
            String[] topicAndKey = entry.getKey().split("/", 2);
            writer.publishEncoded(topicAndKey[0], topicAndKey[1], Utils.toArray(entry.getValue()));
        }
    }

    private static Duration longestOpen(Settings settings) {
        return settings.processes().stream()
                .filter(process -> process != BalancingProcess.BM)
                .map(process -> openFor(
                        settings.market(process), process == BalancingProcess.MFRR && settings.activatesDirectly()))
                .max(Comparator.naturalOrder())
                .orElse(Duration.ZERO);
    }

    /** X1: remaining orders stay open until the next TSO gate. */
    private static Duration openFor(MarketSettings market, boolean direct) {
        return market.bspGate().minus(market.tsoGate()).plus(direct ? market.frame() : Duration.ZERO);
    }
}
