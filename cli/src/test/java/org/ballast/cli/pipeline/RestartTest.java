package org.ballast.cli.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.ballast.avro.ActivationRecord;
import org.ballast.cli.Ballast;
import org.ballast.cli.Main;
import org.ballast.cli.cluster.ResultExport;
import org.ballast.schemas.registry.RegistryClient;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Snapshot;
import org.ballast.schemas.topic.Topics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RestartTest {
    @TempDir
    Path temp;

    private Process serve(Path log, String start, Object... more) {
        return Ballast.spawn(
                Main.class,
                log,
                Map.of("BALLAST_SET_PROCESSES", "[bm]", "BALLAST_SET_BM__GAP", "7"),
                EndToEndSuite.with(
                        new Object[] {
                            "serve",
                            temp.resolve("scenario"),
                            "--data-dir",
                            temp.resolve("data"),
                            "--broker-port",
                            0,
                            "--registry-port",
                            0,
                            "--http-port",
                            0,
                            "--speed",
                            1800,
                            "--start",
                            start,
                            "--set",
                            "bm.gap=9"
                        },
                        more));
    }

    private static Cluster awaitServing(Path log) {
        String said =
                await().atMost(Ballast.PATIENCE).until(() -> Files.readString(log), text -> text.contains("Running"));
        Matcher addresses = Pattern.compile("--bootstrap-servers (\\S+) --schema-registry-url (\\S+)")
                .matcher(said);
        assertThat(addresses.find()).isTrue();
        return new Cluster(
                Map.of("bootstrap.servers", addresses.group(1), RegistryClient.URL, addresses.group(2)), "ballast");
    }

    @Test
    void aDataFolderSurvivesASignalAndGatesThatPassedMeanwhileAreMissed() throws Exception {
        Path scenario = TinyGrid.write(temp, ",town,forecast,2030-01-07T00:00:00Z,2030-01-17T00:00:00Z,-160");
        Process first = serve(temp.resolve("first.log"), "2030-01-07T09:30:00Z");
        try {
            Cluster cluster = awaitServing(temp.resolve("first.log"));
            Ballast.succeed("publish", scenario, "--data-dir", temp.resolve("data"));
            Ballast.awaitRecord(cluster, Topics.ACTIVATIONS, any -> true);
            assertThat(ResultExport.settings(cluster).mechanism().gap())
                    .as("flags come after the environment")
                    .isEqualTo(9);
            first.destroy();
            assertThat(first.waitFor()).as("a requested stop is no failure").isZero();
            assertThat(temp.resolve("first.log"))
                    .content()
                    .endsWith("Stopping.\n")
                    .doesNotContain("Exception");
        } finally {
            first.destroyForcibly();
        }

        Instant back = Instant.parse("2030-01-08T23:30:00Z");
        Process second = serve(temp.resolve("second.log"), back.toString(), "--keep-days", 0);
        try {
            Cluster cluster = awaitServing(temp.resolve("second.log"));
            ActivationRecord next = Ballast.awaitRecord(
                    cluster,
                    Topics.ACTIVATIONS,
                    activation -> activation.getStart().isAfter(back));
            assertThat(tuple(next.getUnit(), next.getMw()))
                    .as("the units and plans are still known")
                    .isEqualTo(tuple("coal", 10.0));
            List<Instant> missed = Ballast.read(cluster, Topics.GATES).stream()
                    .filter(outcome -> outcome.getStatus().equals("missed"))
                    .map(outcome -> outcome.getGate().getFrameStart())
                    .toList();
            assertThat(missed).contains(Instant.parse("2030-01-08T23:00:00Z")).allMatch(back::isAfter);
            assertThat(Ballast.read(cluster, Topics.ACTIVATIONS))
                    .map(ActivationRecord::getFrameStart)
                    .doesNotContainAnyElementsOf(missed);
            await("the trim at midnight")
                    .atMost(Ballast.PATIENCE)
                    .pollInterval(Duration.ofSeconds(1))
                    .until(() -> Snapshot.isJournalTrimmed(cluster));
            Live.awaitDecisionAfter(cluster, Live.lastGate(cluster));
        } finally {
            second.destroyForcibly().waitFor();
        }
    }
}
