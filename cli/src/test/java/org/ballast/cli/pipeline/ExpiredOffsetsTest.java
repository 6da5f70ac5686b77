package org.ballast.cli.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.ballast.cli.Ballast.awaitRecord;
import static org.ballast.cli.Ballast.on;
import static org.ballast.cli.Ballast.read;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.ballast.avro.ActivationRecord;
import org.ballast.avro.BalanceRecord;
import org.ballast.avro.ImbalanceRecord;
import org.ballast.cli.Ballast;
import org.ballast.cli.cluster.TestCluster;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Topics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExpiredOffsetsTest {
    @TempDir
    Path temp;

    private final Cluster cluster = TestCluster.fresh();

    @Test
    void everyStageGoesOnFromWhereItStood() throws IOException {
        TinyGrid.publish(cluster, temp);
        TinyGrid.publish(cluster, List.of(TinyGrid.forecast(1, -160)));
        try (var unused = Live.serve(cluster, temp, Live.STAGES)) {
            awaitRecord(cluster, Topics.SETTLEMENTS, line -> line.getStart().isAfter(Live.at("10:00")));
        }
        Live.expireOffsets(cluster);
        Instant stopped = Live.lastGate(cluster);
        int ordersBefore = read(cluster, Topics.BSP_ORDERS).size();

        try (var unused = Live.serve(cluster, temp, Live.STAGES, "--instance", "second")) {
            awaitRecord(cluster, Topics.SETTLEMENTS, line -> line.getStart().isAfter(stopped.plusSeconds(1800)));
        }

        assertThat(read(cluster, Topics.BSP_ORDERS)).doesNotHaveDuplicates();
        assertThat(read(cluster, Topics.IMBALANCES))
                .map(ImbalanceRecord::getGate)
                .doesNotHaveDuplicates();
        assertThat(read(cluster, Topics.BALANCES)).map(BalanceRecord::getStart).doesNotHaveDuplicates();
        assertThat(read(cluster, Topics.ACTIVATIONS))
                .allMatch(activation -> activation.getMw() == 10)
                .map(ActivationRecord::getStart)
                .doesNotHaveDuplicates();
        assertThat(read(cluster, Topics.SETTLEMENTS)).allMatch(line -> line.getDeliveredMwh() == 2.5);
        int all = read(cluster, Topics.BSP_ORDERS).size()
                + read(cluster, Topics.TSO_ORDERS).size();
        assertThat(read(cluster, Topics.STAGE_STATUS))
                .filteredOn(beat ->
                        beat.getStage().equals("clearing") && beat.getInstance().equals("second"))
                .as("the solver does not read the whole history again")
                .isNotEmpty()
                .allMatch(beat -> beat.getProcessed() < all - ordersBefore / 2);
        Live.assertReplayAgrees(cluster, temp, "orders.csv", "needs.csv", "activations.csv");
    }

    @Test
    void aStageStopsRatherThanSkipRecordsThatAreGone() throws IOException {
        TinyGrid.publish(cluster, temp);
        try (var unused = Live.serve(cluster, temp, "sequencer", "--set", "processes=[rr]")) {
            awaitRecord(cluster, Topics.GATES, any -> true);
        }
        Live.dropBefore(cluster, Topics.JOURNAL, 0, 2);

        Ballast.Ended ended = Ballast.run(on(cluster, "serve", "--stages", "streams-bsp", "--http-port", 0));

        assertThat(ended.code()).isEqualTo(1);
        assertThat(ended.err()).contains("journal-0 has lost the records before offset 2");
    }
}
