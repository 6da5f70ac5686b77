package org.ballast.schemas.stream;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.Iterator;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.ballast.avro.SnapshotEntryRecord;
import org.ballast.avro.SnapshotRecord;
import org.ballast.avro.SnapshotShareRecord;
import org.ballast.schemas.topic.Snapshot;
import org.ballast.schemas.topic.Topic;
import org.ballast.schemas.topic.Topics;
import org.jspecify.annotations.Nullable;

/**
 * Sends one partition's share of a snapshot. A large one goes in slices between the stage's work, so that it holds up
 * no gate and outlasts no transaction. If the task ends meanwhile, that day has no snapshot.
 */
public final class SnapshotSender {
    private static final int BATCHES_AT_ONCE = 8;
    private static final Duration PAUSE = Duration.ofMillis(100);

    private final ProcessorContext<String, SpecificRecord> context;
    private final String stage;
    private final Instant time;
    private final Iterator<SnapshotEntryRecord> entries;
    private long sent;
    private @Nullable Cancellable later;

    private SnapshotSender(
            ProcessorContext<String, SpecificRecord> context,
            String stage,
            Instant time,
            Iterator<SnapshotEntryRecord> entries) {
        this.context = context;
        this.stage = stage;
        this.time = time;
        this.entries = entries;
    }

    /**
     * The topology needs sinks for the snapshots and their index.
     *
     * @param entries from {@link StageStore#encoded}
     * @param unit of an entry: the unit that it belongs to, the empty name if to all, or null to leave it out
     */
    public static void send(
            ProcessorContext<String, SpecificRecord> context,
            String stage,
            Instant time,
            Map<String, byte[]> entries,
            BiFunction<String, byte[], @Nullable String> unit) {
        Iterator<SnapshotEntryRecord> kept = entries.entrySet().stream()
                .flatMap(entry -> Stream.ofNullable(unit.apply(entry.getKey(), entry.getValue()))
                        .map(name -> new SnapshotEntryRecord(
                                stage, entry.getKey(), name, ByteBuffer.wrap(entry.getValue()))))
                .iterator();
        new SnapshotSender(context, stage, time, kept).slice();
    }

    private void slice() {
        for (int batches = 0; batches < BATCHES_AT_ONCE && entries.hasNext(); batches++) {
            SnapshotRecord batch = Snapshot.batch(time, entries);
            sent += batch.getEntries().size();
            forward(Topics.SNAPSHOTS, batch);
        }
        if (entries.hasNext()) {
            later = later == null ? context.schedule(PAUSE, PunctuationType.WALL_CLOCK_TIME, now -> slice()) : later;
            return;
        }
        forward(
                Topics.SNAPSHOT_INDEX,
                new SnapshotShareRecord(time, stage, context.taskId().partition(), sent, null));
        if (later != null) {
            later.cancel();
        }
    }

    private <A extends SpecificRecord> void forward(Topic<A> topic, A value) {
        StageProcessor.send(context, topic, stage, value);
    }
}
