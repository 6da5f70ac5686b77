package org.ballast.cli.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.ballast.cli.Ballast.awaitRecord;
import static org.ballast.cli.Ballast.read;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.common.KafkaException;
import org.ballast.avro.ActivationRecord;
import org.ballast.avro.GateOutcomeRecord;
import org.ballast.avro.GateRecord;
import org.ballast.avro.MarkerRecord;
import org.ballast.avro.UnitRecord;
import org.ballast.avro.UpdateRecord;
import org.ballast.cli.Ballast;
import org.ballast.cli.cluster.TestCluster;
import org.ballast.model.input.Input;
import org.ballast.schemas.mapping.Proposals;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Namespaces;
import org.ballast.schemas.topic.Topics;
import org.ballast.sequencer.gate.Outcomes;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Freezes and bursts around a gate. The mechanism runs alone every quarter hour, and has 12 s. */
class DeadlineTest {
    @TempDir
    Path temp;

    private final Cluster cluster = TestCluster.fresh();

    @BeforeEach
    void theTownIsShortByTenMegawatts() throws IOException {
        TinyGrid.publish(cluster, temp);
        TinyGrid.publish(cluster, List.of(TinyGrid.forecast(1, -160)));
    }

    private Ballast.Running serve(String stages, Object... more) {
        Object[] settings = {
            "--set",
            "processes=[bm]",
            "--set",
            "bm.every=PT15M",
            "--set",
            "bm.frame=PT15M",
            "--set",
            "bm.lead=PT5M",
            "--set",
            "bm.time_limit=PT2S"
        };
        return Live.serve(
                cluster, temp, stages, EndToEndSuite.with(EndToEndSuite.with(settings, Stall.options()), more));
    }

    /** Freezes the sequencer past its deadline as it writes its state for the nth time after the first release. */
    private GateOutcomeRecord frozenWhileReleasing(int nth) {
        var seen = new AtomicInteger();
        var frozen = new AtomicReference<GateRecord>();
        Stall.before(cluster, Topics.SEQUENCER_STATE, state -> {
            if (state.getReleased() != null && seen.incrementAndGet() == nth) {
                frozen.set(state.getMarker().getGate());
                Stall.until(state.getMarker().getDeadline().plusMillis(500));
            }
        });
        try (var unused = serve(Live.STAGES)) {
            GateOutcomeRecord outcome =
                    awaitRecord(cluster, Topics.GATES, each -> each.getGate().equals(frozen.get()));
            Live.awaitDecisionAfter(cluster, outcome.getGate().getTime());
            return outcome;
        }
    }

    private List<Double> releasedAt(GateOutcomeRecord outcome) {
        return read(cluster, Topics.ACTIVATIONS).stream()
                .filter(activation ->
                        activation.getFrameStart().equals(outcome.getGate().getFrameStart()))
                .map(ActivationRecord::getMw)
                .toList();
    }

    @Test
    void aReleaseThatIsNotWrittenByItsDeadlineIsCalledOff() {
        GateOutcomeRecord outcome = frozenWhileReleasing(1);

        assertThat(outcome.getStatus()).isEqualTo("failed");
        assertThat(releasedAt(outcome)).isEmpty();
    }

    @Test
    void aReleaseThatIsConfirmedAfterItsDeadlineIsMarkedLate() throws IOException {
        GateOutcomeRecord outcome = frozenWhileReleasing(2);

        assertThat(outcome.getStatus()).isEqualTo("late");
        assertThat(outcome.getTookMs()).isGreaterThan(outcome.getAllowedMs());
        assertThat(outcome.getDetail()).contains("ms after the deadline");
        assertThat(releasedAt(outcome)).containsExactly(10.0);
        Live.assertReplayAgrees(cluster, temp, "activations.csv");
        assertThat(Ballast.rows(temp.resolve("live"), "gates.csv")).anyMatch(row -> row.contains(",late,"));
    }

    /** The stale transaction would hide every later proposal for ten minutes. */
    @Test
    void aSolverEndsTheTransactionThatItsPredecessorLeftOpen() {
        var stale = new HashMap<String, String>();
        cluster.properties().forEach((name, value) -> stale.put(name, value.toString()));
        stale.put("transaction.timeout.ms", "600000");
        try (var frozen = new Cluster(stale, cluster.namespace()).transactionalProducer("bm-solver-1")) {
            frozen.beginTransaction();
            Namespaces.get(frozen.send(cluster.record(
                    Topics.PROPOSALS, "north", Proposals.receipt(Outcomes.end(Live.at("08:00")), "north"))));

            try (var unused = serve(Live.STAGES)) {
                assertThat(awaitRecord(cluster, Topics.ACTIVATIONS, any -> true).getMw())
                        .isEqualTo(10);
            }
            assertThatThrownBy(frozen::commitTransaction).isInstanceOf(KafkaException.class);
        }
    }

    @Test
    void aSolverWhoseProducerWasGivenUpOnStillAnswersTheNextGate() {
        try (var unused = serve(Live.STAGES)) {
            awaitRecord(cluster, Topics.ACTIVATIONS, any -> true);
            cluster.transactionalProducer("bm-solver-1").close();
            Live.awaitDecisionAfter(cluster, Live.lastGate(cluster).plusSeconds(1800));
        }

        assertThat(read(cluster, Topics.GATES))
                .map(GateOutcomeRecord::getStatus)
                .doesNotContain("failed");
    }

    /** A burst of updates that change nothing, and behind it in the same partition the news that matters. */
    private void publishBurst(int records) {
        var burst = new ArrayList<Input>(Collections.nCopies(records, TinyGrid.forecast(1, -160)));
        burst.add(TinyGrid.forecast(2, -165));
        TinyGrid.publish(cluster, burst);
    }

    @Test
    void whatWasAcknowledgedBeforeAGateCountsThoughItWaitsBehindABurst() {
        publishBurst(20_000);

        try (var unused = serve(Live.STAGES, "--set", "bm.time_limit=PT4M")) {
            ActivationRecord first = awaitRecord(cluster, Topics.ACTIVATIONS, any -> true);
            assertThat(tuple(first.getStart(), first.getMw())).isEqualTo(tuple(Live.at("09:15"), 15.0));
        }
        assertThat(read(cluster, Topics.GATES))
                .allMatch(outcome -> outcome.getDetail().isEmpty());
    }

    /** The fleet stands still at its first entry, so all that is admitted meanwhile lies between it and the gate. */
    @Test
    void aGateThatCannotWaitForItsInputSaysHowMuchWasWaitingAndQueuesBehindLittleOfIt() {
        publishBurst(16_000);
        var gateClosed = new CompletableFuture<Boolean>().completeOnTimeout(false, 1, TimeUnit.MINUTES);
        Stall.before(cluster, "streams-bsp-fleet-changelog", gateClosed::join);
        Stall.before(cluster, Topics.JOURNAL, entry -> {
            if (entry.getEvent() instanceof MarkerRecord marker && marker.getDeadline() != null) {
                gateClosed.complete(true);
            }
        });
        try (var unused = serve(Live.STAGES)) {
            GateOutcomeRecord first = awaitRecord(
                    cluster,
                    Topics.GATES,
                    outcome -> outcome.getGate().getKind().equals("mechanism"));
            long counted = read(cluster, Topics.JOURNAL).stream()
                    .filter(entry -> entry.getEvent() instanceof UpdateRecord || entry.getEvent() instanceof UnitRecord)
                    .filter(entry -> !entry.getArrival().isAfter(first.getGate().getTime()))
                    .count();
            assertThat(counted).isLessThan(12_000);
            long waiting = 3 + 3 + 1 + 16_001 - counted;

            assertThat(first.getDetail())
                    .contains("up to " + waiting + " input records sent before it were still waiting");
            awaitRecord(
                    cluster,
                    Topics.STAGE_STATUS,
                    beat -> beat.getFigures().getOrDefault("input_missed_gate_total", 0.0) >= waiting);
            awaitRecord(cluster, Topics.ACTIVATIONS, activation -> activation.getMw() == 15);
        }
    }
}
