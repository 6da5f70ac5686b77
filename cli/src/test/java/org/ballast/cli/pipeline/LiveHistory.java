package org.ballast.cli.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.ballast.cli.Ballast.read;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.common.record.internal.FileRecords;
import org.ballast.avro.ActivationRecord;
import org.ballast.avro.ImbalanceRecord;
import org.ballast.cli.cluster.ResultExport;
import org.ballast.model.decision.Activation;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.GateOutcome;
import org.ballast.model.gate.Timetable;
import org.ballast.model.journal.Event;
import org.ballast.model.need.Imbalance;
import org.ballast.schemas.mapping.GateMapping;
import org.ballast.schemas.mapping.JournalMapping;
import org.ballast.schemas.mapping.OrderMapping;
import org.ballast.schemas.mapping.ResultMapping;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.TopicReader;
import org.ballast.schemas.topic.Topics;

/** What a live namespace of mFRR and the mechanism must hold, whatever it has been through. */
final class LiveHistory {
    private final Cluster cluster;
    private final Path temp;
    private final List<GateOutcome> outcomes;

    LiveHistory(Cluster cluster, Path temp) {
        this.cluster = cluster;
        this.temp = temp;
        this.outcomes =
                read(cluster, Topics.GATES).stream().map(GateMapping::outcome).toList();
    }

    Map<GateOutcome.Status, Long> decisions() {
        return outcomes.stream()
                .filter(outcome -> outcome.gate().isDecision())
                .collect(Collectors.groupingBy(GateOutcome::status, TreeMap::new, Collectors.counting()));
    }

    void assertEverythingAppearsOnce() {
        assertThat(outcomes)
                .map(GateOutcome::gate)
                .isEqualTo(new Timetable(
                                ResultExport.settings(cluster),
                                read(cluster, Topics.SETTINGS).get(0).getSince())
                        .gates()
                        .limit(outcomes.size())
                        .toList());
        List<Activation> journalled = read(cluster, Topics.JOURNAL).stream()
                .flatMap(entry -> JournalMapping.event(entry.getEvent()) instanceof Event.Activated activated
                        ? activated.activations().stream()
                        : Stream.empty())
                .toList();
        assertThat(read(cluster, Topics.ACTIVATIONS))
                .map(ResultMapping::activation)
                .isNotEmpty()
                .containsExactlyInAnyOrderElementsOf(journalled)
                .map(Activation::id)
                .doesNotHaveDuplicates();
        assertThat(read(cluster, Topics.BSP_ORDERS)).doesNotHaveDuplicates();
        assertThat(read(cluster, Topics.IMBALANCES))
                .map(ImbalanceRecord::getGate)
                .doesNotHaveDuplicates();
        assertThat(read(cluster, Topics.BALANCES))
                .map(balance -> tuple(balance.getStart(), balance.getVersion()))
                .isNotEmpty()
                .doesNotHaveDuplicates();
    }

    /** The brokers' own logs tell when each release became readable. A deadline is never after its step's start. */
    void assertNoLateReleaseIsUnmarked() throws IOException {
        NavigableMap<Long, Instant> commits = commits();
        var deadlines = new HashMap<String, Instant>();
        TopicReader.readAll(cluster, Topics.JOURNAL, entry -> {
            if (JournalMapping.event(entry.getEvent()) instanceof Event.Marker marker
                    && marker.gate().isDecision()) {
                deadlines.put(marker.gate().frameId(), marker.deadline());
            }
        });
        Set<String> late = outcomes.stream()
                .filter(outcome -> outcome.status() == GateOutcome.Status.LATE)
                .map(outcome -> outcome.gate().frameId())
                .collect(Collectors.toSet());
        try (var reader = new TopicReader<>(cluster, Topics.ACTIVATIONS)) {
            reader.takeRaw(record -> {
                Activation activation = ResultMapping.activation(cluster.decode(Topics.ACTIVATIONS, record));
                String frame = Gate.frameId(activation.process(), activation.frameStart());
                if (!late.contains(frame)) {
                    assertThat(commits.higherEntry(record.offset()).getValue())
                            .as(activation.id())
                            .isBeforeOrEqualTo(deadlines.get(frame));
                }
            });
        }
    }

    private NavigableMap<Long, Instant> commits() throws IOException {
        var commits = new TreeMap<Long, Instant>();
        for (String broker : Processes.BROKERS) {
            Path log = temp.resolve(broker)
                    .resolve(cluster.name(Topics.ACTIVATIONS) + "-0")
                    .resolve("0".repeat(20) + ".log");
            try (var records = FileRecords.open(
                    Files.copy(log, temp.resolve(broker + ".copy")).toFile())) {
                records.batches().forEach(batch -> {
                    if (batch.isControlBatch()) {
                        commits.put(batch.baseOffset(), Instant.ofEpochMilli(batch.maxTimestamp()));
                    }
                });
            }
        }
        return commits;
    }

    /**
     * A replay also decides what failed or was missed. Nothing ties these units' steps together, so every other quarter
     * hour must come out the same. Returns how many were compared.
     */
    int assertDecidedGatesEqual(Cluster replay) {
        Set<Instant> decided = outcomes.stream()
                .filter(outcome -> outcome.gate().kind() != Gate.Kind.REPORT)
                .collect(Collectors.groupingBy(outcome -> outcome.gate().frameStart()))
                .entrySet()
                .stream()
                .filter(frame -> frame.getValue().size() == 3
                        && frame.getValue().stream()
                                .noneMatch(outcome -> outcome.status() == GateOutcome.Status.FAILED
                                        || outcome.status() == GateOutcome.Status.MISSED))
                .map(Map.Entry::getKey)
                .collect(Collectors.toSet());
        assertThat(activations(replay, decided)).isNotEmpty().isEqualTo(activations(cluster, decided));
        assertThat(needs(replay, decided)).hasSize(2 * decided.size()).isEqualTo(needs(cluster, decided));
        return decided.size();
    }

    private static List<ActivationRecord> activations(Cluster cluster, Set<Instant> frames) {
        return read(cluster, Topics.ACTIVATIONS).stream()
                .filter(activation -> frames.contains(activation.getFrameStart()))
                .toList();
    }

    private static List<Imbalance> needs(Cluster cluster, Set<Instant> frames) {
        return read(cluster, Topics.IMBALANCES).stream()
                .map(OrderMapping::imbalance)
                .filter(needs -> frames.contains(needs.gate().frameStart()))
                .toList();
    }
}
