package org.ballast.cli.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.ballast.avro.ImbalanceRecord;
import org.ballast.cli.Ballast;
import org.ballast.cli.cluster.EmbeddedCluster;
import org.ballast.cli.pipeline.Live;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Topics;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The stores of 0.1.0 hold no offsets, so once the groups have expired only the topics tell where the stages stood. */
class ReleasedOffsetsTest {
    @ParameterizedTest
    @MethodSource(Release.EACH)
    void aLiveNamespaceGoesOnAfterItsOffsetsHaveExpired(Release release, @TempDir Path data) throws IOException {
        Archives.unpack(release.file("data.zip"), data);
        try (var stored = EmbeddedCluster.start(data, 0, 0).orElseThrow()) {
            var live = new Cluster(stored.addresses(), Recorder.LIVE);
            Live.expireOffsets(live);

            try (var serving = Recorder.serve(live, "--speed", 900)) {
                serving.awaitMessage("Running");
                Ballast.awaitRecord(
                        live,
                        Topics.GATES,
                        outcome -> outcome.getGate().getTime().isAfter(Recorder.FRAME));
            }

            assertThat(Ballast.read(live, Topics.BSP_ORDERS)).doesNotHaveDuplicates();
            assertThat(Ballast.read(live, Topics.IMBALANCES))
                    .map(ImbalanceRecord::getGate)
                    .doesNotHaveDuplicates();
            assertThat(Ballast.read(live, Topics.ACTIVATIONS))
                    .map(activation -> activation.getProcess() + " " + activation.getUnit() + " " + activation.getMw())
                    .containsExactlyInAnyOrder("rr coal 10.0", "rr gas 20.0");
        }
    }
}
