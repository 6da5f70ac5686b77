package org.ballast.cli.cluster;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.ballast.avro.ActivationRecord;
import org.ballast.avro.JournalRecord;
import org.ballast.avro.SettingsRecord;
import org.ballast.feeds.cim.ActivationFolder;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Failures;
import org.ballast.model.input.Input;
import org.ballast.model.settings.Settings;
import org.ballast.schemas.mapping.GateMapping;
import org.ballast.schemas.mapping.ResultMapping;
import org.ballast.schemas.stage.Stage;
import org.ballast.schemas.stage.StageStatus;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Namespaces;
import org.ballast.schemas.topic.Parts;
import org.ballast.schemas.topic.TopicReader;
import org.ballast.schemas.topic.Topics;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Follows a namespace's activations into a folder of documents. It follows the journal too, which says whose each unit
 * was at the time. A failure is logged and tried again from the folder's last commit.
 */
public final class ActivationOutbox implements Stage {
    private static final Logger LOG = LoggerFactory.getLogger(ActivationOutbox.class);
    private static final String NAME = "activation-documents";
    private static final Duration TURN = Duration.ofMillis(100);
    private static final Duration AFTER_FAILURE = Duration.ofSeconds(2);
    private static final Duration SAVED_EVERY = Duration.ofMinutes(1);
    private static final Duration LAST_WAIT = Duration.ofSeconds(5);
    private static final int ACTIVATIONS_PER_COMMIT = 5_000;

    private final Cluster cluster;
    private final ActivationFolder folder;
    private final Thread thread = new Thread(this::run, NAME);
    private volatile boolean finishing;
    private volatile @Nullable Exception failure;
    private final AtomicLong processed = new AtomicLong();

    /** @param past whether a new folder also gets the activations whose delivery is over */
    public ActivationOutbox(Cluster cluster, Path path, boolean past) throws IOException {
        this.cluster = cluster;
        this.folder = new ActivationFolder(path, identity(cluster), past ? Instant.EPOCH : Publisher.lastGate(cluster));
    }

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public void start() {
        thread.setDaemon(true);
        thread.start();
    }

    /** While it retries it is alive and not ready, since restarting the process would mend no folder. */
    @Override
    public StageStatus status() {
        Exception failed = failure;
        return failed != null
                ? new StageStatus(StageStatus.State.STARTING, Failures.describe(failed), processed.get(), 0)
                : new StageStatus(
                        thread.isAlive() ? StageStatus.State.IDLE : StageStatus.State.STOPPED, "", processed.get(), 0);
    }

    /** A topic that is made again has another id, so offsets are never taken for those of another history. */
    private static String identity(Cluster cluster) {
        if (!Namespaces.list(cluster).contains(cluster.namespace())) {
            throw new BadInputException(
                    "namespace '" + cluster.namespace() + "'", "does not exist, so it has no activations");
        }
        String topic = cluster.name(Topics.ACTIVATIONS);
        try (Admin admin = cluster.admin()) {
            return topic + " "
                    + requireNonNull(Namespaces.get(
                                            admin.describeTopics(List.of(topic)).allTopicNames())
                                    .get(topic))
                            .topicId();
        }
    }

    private void run() {
        boolean last = false;
        while (!last) {
            last = finishing;
            try (var reading = new Reading()) {
                do {
                    last = finishing;
                    reading.catchUp(last);
                    failure = null;
                } while (!last);
            } catch (InterruptException stopped) {
                return;
            } catch (IOException | RuntimeException failed) {
                if (failure == null) {
                    LOG.warn(
                            "No activation documents are written, and none is lost: {}. Retrying.",
                            Failures.describe(failed));
                }
                failure = failed;
                LockSupport.parkNanos(last ? 0 : AFTER_FAILURE.toNanos());
            }
        }
    }

    /** Waits until all that has been released is written. */
    public void finish() throws IOException, InterruptedException {
        finishing = true;
        thread.join();
        if (failure != null) {
            throw new IOException("Not all activation documents were written: " + Failures.describe(failure), failure);
        }
    }

    /** Gives what has been released a moment to be written. The rest is written at the next start. */
    @Override
    public void close() {
        finishing = true;
        try {
            thread.join(LAST_WAIT.toMillis());
            thread.interrupt();
            thread.join(LAST_WAIT.toMillis());
        } catch (InterruptedException interrupted) {
            thread.interrupt();
            Thread.currentThread().interrupt();
        }
        try {
            folder.close();
        } catch (IOException failed) {
            throw new UncheckedIOException(failed);
        }
    }

    /** The readers, from the folder's last commit to the next failure. */
    private final class Reading implements AutoCloseable {
        private final Map<String, Long> offsets = new HashMap<>(folder.recover());
        private final KafkaConsumer<String, byte[]> activations = cluster.consumer();
        private final KafkaConsumer<String, byte[]> journal = cluster.consumer();
        private final TopicPartition released = new TopicPartition(cluster.name(Topics.ACTIVATIONS), 0);
        private final Parts parts = new Parts();
        private final List<ActivationRecord> frame = new ArrayList<>();
        private @Nullable Settings settings;
        private Instant saved = Instant.now();
        private int staged;

        Reading() throws IOException {}

        /** Readers see whole transactions, and a frame is released in one. So a frame is whole at the topic's end. */
        void catchUp(boolean last) throws IOException {
            if (journal.assignment().isEmpty()) {
                start();
            }
            ConsumerRecords<String, byte[]> records =
                    activations.poll(last || readJournal(Duration.ZERO) ? Duration.ZERO : TURN);
            if (!records.isEmpty() || last || failure != null) {
                long end =
                        requireNonNull(activations.endOffsets(List.of(released)).get(released));
                Map<TopicPartition, Long> ends = journal.endOffsets(journal.assignment());
                while (ends.entrySet().stream().anyMatch(each -> journal.position(each.getKey()) < each.getValue())) {
                    readJournal(TURN);
                }
                take(records, end);
                while (activations.position(released) < end) {
                    take(activations.poll(TURN), end);
                }
                if (activations.position(released) > end) {
                    activations.seek(released, end);
                }
                stageFrame();
                commit(end);
            } else if (Instant.now().isAfter(saved.plus(SAVED_EVERY))) {
                commit(activations.position(released));
            }
        }

        private void start() {
            activations.assign(List.of(released));
            activations.seek(released, offsets.getOrDefault(released.toString(), 0L));
            Map<TopicPartition, Long> starts = TopicReader.starts(cluster, List.of(Topics.JOURNAL));
            journal.assign(starts.keySet());
            starts.forEach((partition, start) ->
                    journal.seek(partition, Math.max(start, offsets.getOrDefault(partition.toString(), 0L))));
            if (starts.keySet().stream()
                    .anyMatch(partition ->
                            journal.position(partition) > offsets.getOrDefault(partition.toString(), 0L))) {
                JournalledUnits.trimmed(cluster).forEach(unit -> folder.define(unit, Input.OUTSET));
            }
        }

        /** Returns whether there was anything to read. */
        private boolean readJournal(Duration wait) {
            ConsumerRecords<String, byte[]> records = journal.poll(wait);
            for (var part : records) {
                var record = parts.join(part);
                if (record != null) {
                    JournalRecord entry = cluster.decode(Topics.JOURNAL, record.value());
                    JournalledUnits.in(cluster, entry).ifPresent(unit -> folder.define(unit, entry.getArrival()));
                    if (entry.getEvent() instanceof SettingsRecord changed) {
                        settings = GateMapping.settings(changed.getGiven());
                    }
                }
            }
            return !records.isEmpty();
        }

        private void take(ConsumerRecords<String, byte[]> records, long end) throws IOException {
            for (var record : records) {
                if (record.offset() >= end) {
                    return;
                }
                ActivationRecord next = cluster.decode(Topics.ACTIVATIONS, record.value());
                if (!frame.isEmpty()
                        && !(frame.get(0).getProcess().equals(next.getProcess())
                                && frame.get(0).getFrameStart().equals(next.getFrameStart()))) {
                    stageFrame();
                    if (staged >= ACTIVATIONS_PER_COMMIT) {
                        commit(record.offset());
                    }
                }
                frame.add(next);
            }
        }

        /** Release 0.1.0 kept no time of sending. */
        private void stageFrame() throws IOException {
            if (!frame.isEmpty()) {
                settings = settings == null ? ResultExport.settings(cluster) : settings;
                folder.stage(
                        frame.stream().map(ResultMapping::activation).toList(),
                        Objects.requireNonNullElse(
                                frame.get(0).getSentAt(), frame.get(0).getFrameStart()),
                        settings);
                staged += frame.size();
                frame.clear();
            }
        }

        private void commit(long next) throws IOException {
            offsets.put(released.toString(), next);
            journal.assignment().forEach(partition -> offsets.put(partition.toString(), journal.position(partition)));
            parts.forEachBegun((partition, first) -> offsets.merge(partition.toString(), first, Math::min));
            folder.commit(offsets);
            saved = Instant.now();
            processed.addAndGet(staged);
            staged = 0;
        }

        @Override
        public void close() {
            activations.close(CloseOptions.timeout(Duration.ZERO));
            journal.close(CloseOptions.timeout(Duration.ZERO));
        }
    }
}
