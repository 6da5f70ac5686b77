package org.ballast.cli.compatibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.ballast.cli.Ballast.awaitRecord;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.ballast.avro.CutRecord;
import org.ballast.avro.SettlementRecord;
import org.ballast.cli.Ballast;
import org.ballast.cli.cluster.EmbeddedCluster;
import org.ballast.cli.pipeline.TinyGrid;
import org.ballast.model.input.Input;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Topics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Release 0.1.0 kept positions but not the activations behind them. It left {@code standing.zip}: a live namespace
 * that stopped at 10:20, just after RR had bought 20 MW of coal at 40 for the hour from 11:00. Gas costs 90.
 */
class StandingActivationsTest {
    private static final Instant ELEVEN = Instant.parse("2030-01-07T11:00:00Z");

    @Test
    void whatAnEarlierReleaseActivatedIsCutAndPaidForAfterTheUpgrade(@TempDir Path data) throws IOException {
        Archives.unpack(new Release("0.1.0").file("standing.zip"), data);
        try (var stored = EmbeddedCluster.start(data, 0, 0).orElseThrow()) {
            var live = new Cluster(stored.addresses(), "standing");
            Instant half = ELEVEN.plusSeconds(1800);
            TinyGrid.publish(
                    live,
                    List.of(new Update(
                            "coal",
                            Series.MAX_POWER,
                            Input.OUTSET,
                            1,
                            List.of(new Segment(half, half.plusSeconds(900), 155)))));
            try (var serving = Recorder.serve(live, "--speed", 900)) {
                serving.awaitMessage("Running");
                awaitRecord(live, Topics.BALANCES, balance -> balance.getStart().equals(half));
            }
            assertThat(Ballast.read(live, Topics.CUTS))
                    .extracting(CutRecord::getActivation, CutRecord::getFromMw, CutRecord::getToMw)
                    .containsExactly(tuple("rr-20300107T1100Z.20300107T1130Z.coal", 20.0, 5.0));
            assertThat(Ballast.read(live, Topics.SETTLEMENTS))
                    .extracting(SettlementRecord::getUnit, SettlementRecord::getPayment)
                    .startsWith(tuple("coal", 200.0), tuple("coal", 200.0), tuple("coal", 50.0), tuple("gas", 337.5));
        }
    }
}
