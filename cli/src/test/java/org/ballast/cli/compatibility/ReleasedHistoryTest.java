package org.ballast.cli.compatibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.ballast.cli.Ballast.awaitRecord;
import static org.ballast.cli.Ballast.on;
import static org.ballast.cli.Ballast.succeed;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.ballast.cli.Ballast;
import org.ballast.cli.cluster.EmbeddedCluster;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Topics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Starts a broker on the data folder that {@link Recorder} left with each release. It holds all that an operator's
 * would: topics, changelogs, group offsets, transactions and the registry's schemas.
 */
@ParameterizedClass
@MethodSource(Release.EACH)
class ReleasedHistoryTest {
    private static EmbeddedCluster stored;

    @Parameter
    Release release;

    @TempDir
    Path temp;

    @BeforeParameterizedClassInvocation
    static void open(Release release, @TempDir Path data) throws IOException {
        Archives.unpack(release.file("data.zip"), data);
        stored = EmbeddedCluster.start(data, 0, 0).orElseThrow();
    }

    @AfterParameterizedClassInvocation
    static void close() throws IOException {
        stored.close();
    }

    @Test
    void aFinishedRunIsExportedAndReplayed() throws IOException {
        for (Path results : exportAndReplay(new Cluster(stored.addresses(), Recorder.FINISHED))) {
            assertThat(activations(results))
                    .containsExactly(
                            "bm,gas,-5.000,90.00",
                            "mfrr,coal,10.000,90.00",
                            "mfrr,gas,20.000,90.00",
                            "rr,coal,10.000,40.00");
            Surface.assertKept(release.lines("finished-digests.txt"), Digests.of(results));
        }
    }

    @Test
    void everyRouteAnswersOnAFinishedRun() throws IOException, InterruptedException {
        Surface.assertKept(
                release.lines("routes.txt"),
                Surface.routes(new Cluster(stored.addresses(), Recorder.FINISHED), release.lines("requests.txt")));
    }

    @Test
    void laterPagesAnswerWithoutTheirTopics() throws IOException, InterruptedException {
        List<String> requests = List.of(
                "/api/ahead", "/api/grid", "/api/settlement", "/api/portfolios", "/api/portfolio", "/api/statement");

        assertThat(Surface.routes(new Cluster(stored.addresses(), Recorder.FINISHED), requests))
                .containsAll(requests.stream()
                        .map(request -> request + " answers with application/json")
                        .toList());
    }

    /** Only the state held from the BSP gate tells that coal has changed, and that its offer of 20 MW must be cut. */
    @Test
    void aLiveNamespaceGoesOnFromBetweenTwoGates() throws IOException {
        var live = new Cluster(stored.addresses(), Recorder.LIVE);
        assertThat(Ballast.read(live, Topics.ACTIVATIONS)).isEmpty();
        try (var serving = Recorder.serve(live, "--speed", 900)) {
            serving.awaitMessage("Running");
            awaitRecord(
                    live, Topics.GATES, outcome -> outcome.getGate().getTime().isAfter(Recorder.FRAME));
        }

        assertThat(Ballast.read(live, Topics.GATES))
                .map(outcome -> outcome.getStatus())
                .containsOnly("closed", "decided");
        for (Path results : exportAndReplay(live)) {
            assertThat(activations(results)).containsExactly("rr,coal,10.000,90.00", "rr,gas,20.000,90.00");
        }
    }

    private List<Path> exportAndReplay(Cluster cluster) {
        Path exported = temp.resolve("exported");
        Path replayed = temp.resolve("replayed");
        succeed(on(cluster, "export", "--out", exported));
        succeed(on(cluster, "replay", "--into", cluster.namespace() + "-again", "--out", replayed));
        return List.of(exported, replayed);
    }

    /** Each as its process, unit, MW and price. */
    private static List<String> activations(Path results) throws IOException {
        return Ballast.rows(results, "activations.csv").stream()
                .map(row -> row.split(",", -1))
                .map(cells -> String.join(",", cells[0], cells[2], cells[5], cells[6]))
                .toList();
    }
}
