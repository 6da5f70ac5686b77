package org.ballast.cli.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.ballast.cli.Ballast.awaitRecord;
import static org.ballast.cli.Ballast.on;
import static org.ballast.cli.Ballast.read;
import static org.ballast.cli.Ballast.succeed;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.ballast.avro.BalanceRecord;
import org.ballast.avro.RejectedRecord;
import org.ballast.avro.SettlementRecord;
import org.ballast.cli.Ballast;
import org.ballast.cli.cluster.TestCluster;
import org.ballast.model.input.Input;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Topics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LiveSettlementTest {
    private static final Instant STEP = Instant.parse("2030-01-07T11:00:00Z");

    @TempDir
    Path temp;

    private final Cluster cluster = TestCluster.fresh();

    private Ballast.Running serve() {
        Ballast.Running running = Ballast.start(on(
                cluster,
                "serve",
                temp.resolve("scenario"),
                "--http-port",
                0,
                "--instance",
                "one",
                "--start",
                "2030-01-07T09:50:00Z",
                "--speed",
                900,
                "--set",
                "processes=[rr]"));
        running.awaitMessage("Running");
        return running;
    }

    private static Update onStep(String unit, Series series, double mw) {
        return new Update(unit, series, Input.OUTSET, 1, List.of(new Segment(STEP, STEP.plusSeconds(900), mw)));
    }

    /** RR buys 10 MW of coal at 40. The service is restarted before the reading comes, so it restates from its stores. */
    @Test
    void aLateReadingRestatesAStepAndAReplayGivesTheSameFiles() throws IOException {
        TinyGrid.publish(cluster, temp);
        TinyGrid.publish(cluster, List.of(onStep("town", Series.FORECAST, -160)));
        try (var unused = serve()) {
            awaitRecord(cluster, Topics.SETTLEMENTS, any -> true);
        }
        TinyGrid.publish(cluster, List.of(onStep("coke", Series.METERED, 0), onStep("coal", Series.METERED, 154)));
        try (var unused = serve()) {
            Instant restated = awaitRecord(cluster, Topics.BALANCES, balance -> balance.getVersion() == 2)
                    .getStart();
            assertThat(restated).isEqualTo(STEP);
        }
        assertThat(read(cluster, Topics.SETTLEMENTS))
                .extracting(
                        SettlementRecord::getVersion, SettlementRecord::getDeliveredMwh, SettlementRecord::getPayment)
                .containsExactly(tuple(1, 2.5, 100.0), tuple(2, 1.0, 40.0));
        assertThat(read(cluster, Topics.BALANCES))
                .filteredOn(balance -> balance.getStart().equals(STEP))
                .extracting(BalanceRecord::getImbalanceMw)
                .containsExactly(0.0, 6.0);
        assertThat(read(cluster, Topics.REJECTED))
                .extracting(RejectedRecord::getReason)
                .containsExactly("subject: a meter reading for unknown unit 'coke'; did you mean 'coal'?");

        succeed(on(cluster, "export", "--out", temp.resolve("live")));
        succeed(on(
                cluster,
                "replay",
                "--into",
                TestCluster.fresh().namespace(),
                "--from",
                "2030-01-07T11:10:00Z",
                "--partitions",
                3,
                "--out",
                temp.resolve("replay")));
        Ballast.assertSameResults(temp.resolve("replay"), temp.resolve("live"));
        assertThat(succeed("explain", temp.resolve("live"), "--unit", "coal", "--at", STEP))
                .contains(
                        "it gave 154 MW against a reference of 150 MW, and so delivered 1 of 2.5 MWh; it is paid 40.00 (restated, version 2)");
    }
}
