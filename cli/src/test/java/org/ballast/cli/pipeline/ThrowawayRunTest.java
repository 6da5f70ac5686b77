package org.ballast.cli.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.ballast.cli.Ballast.succeed;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Future;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.ballast.bsp.stream.BspTopology;
import org.ballast.cli.Ballast;
import org.ballast.cli.cluster.TestCluster;
import org.ballast.schemas.stage.StageStatus;
import org.ballast.schemas.stream.StreamsStage;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Namespaces;
import org.ballast.schemas.topic.TopicReader;
import org.ballast.schemas.topic.Topics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A run on a broker of its own has no transactions. It must give the same results, or fail. */
class ThrowawayRunTest {
    @TempDir
    Path temp;

    @Test
    void itGivesTheDirectEnginesBytesWithAGridAndAcrossMidnight() throws IOException {
        Object[] run = {
            "run",
            Ballast.ROOT.resolve("examples/three-areas-grid"),
            "--from",
            "2030-04-15T18:00:00Z",
            "--set",
            "mfrr.direct.threshold=20",
            "--set",
            "areas.north.strategy=elastic",
            "--set",
            "areas.north.alternative=bm"
        };
        succeed(EndToEndSuite.with(run, "--engine", "direct", "--out", temp.resolve("direct")));
        succeed(EndToEndSuite.with(run, "--partitions", 3, "--out", temp.resolve("kafka")));

        assertThat(Ballast.rows(temp.resolve("kafka"), "activations.csv")).hasSizeGreaterThan(20);
        Ballast.assertSameResults(temp.resolve("kafka"), temp.resolve("direct"));
    }

    @Test
    @SuppressWarnings("FutureReturnValueIgnored") // The commit is to report the failure.
    void aLostRecordFailsTheCommitAndNoStageStartsAgain() {
        Cluster cluster = TestCluster.fresh().throwaway();
        Namespaces.create(cluster, 1);

        try (var producer = cluster.transactionalProducer("sequencer")) {
            producer.send(new ProducerRecord<>(cluster.name(Topics.JOURNAL), "too large", new byte[5_000_000]));
            assertThatThrownBy(producer::commitTransaction).hasMessage("A record was not written");
        }
        assertThatThrownBy(() -> cluster.transactionalProducer("sequencer")).hasMessageContaining("cannot resume");

        runFleetUntil(cluster, StageStatus.State.IDLE);
        assertThat(runFleetUntil(cluster, StageStatus.State.FAILED)).contains("cannot resume", "--data-dir");
    }

    @Test
    @SuppressWarnings("FutureReturnValueIgnored") // The flush is to report the failure.
    void whatNoGateWaitsForIsThereAfterAFlushOrElseFailsIt() {
        Cluster cluster = TestCluster.fresh().throwaway();
        Namespaces.create(cluster, 1);

        try (var producer = cluster.transactionalProducer("sequencer")) {
            for (long sent = 1; sent <= 3; sent++) {
                Future<?> arrival =
                        producer.send(new ProducerRecord<>(cluster.name(Topics.POSITIONS), "unit", new byte[1]));
                cluster.flushThrowaway();

                assertThat(arrival).isDone();
                assertThat(TopicReader.ends(cluster, List.of(Topics.POSITIONS)).values())
                        .containsExactly(sent);
            }
            producer.send(new ProducerRecord<>(cluster.name(Topics.POSITIONS), "too large", new byte[5_000_000]));
        }
        assertThatThrownBy(cluster::flushThrowaway).hasMessage("A record was not written");
    }

    private static String runFleetUntil(Cluster cluster, StageStatus.State state) {
        try (var fleet = new StreamsStage(BspTopology.STAGE, cluster, null, BspTopology.build(cluster))) {
            fleet.start();
            return await().atMost(Ballast.PATIENCE)
                    .until(fleet::status, status -> status.state() == state)
                    .detail();
        }
    }
}
