package org.ballast.cli.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.ballast.cli.Ballast.on;

import org.ballast.cli.Ballast;
import org.ballast.cli.cluster.TestCluster;
import org.junit.jupiter.api.Test;

class DemoStoryTest {
    @Test
    void theFirstHoursHoldATripADirectActivationASlowStartAndACongestedLine() {
        try (var demo = Ballast.start(on(
                TestCluster.fresh(),
                "demo",
                "--speed",
                100_000,
                "--http-port",
                0,
                "--partitions",
                1,
                "--set",
                "to=2030-04-15T12:00:00Z"))) {
            assertThat(demo.awaitMessage("For a congested line"))
                    .containsSubsequence(
                            "01:12 centre_ccgt_1 trips",
                            "01:12 A direct activation: ",
                            "See /gate?id=mfrr-direct-20300415T011930Z",
                            "02:20 centre_nuclear will be limited to 600 MW",
                            "Ordered ahead: centre_ccgt_2 up",
                            "to relieve line valley_city");
        }
    }
}
