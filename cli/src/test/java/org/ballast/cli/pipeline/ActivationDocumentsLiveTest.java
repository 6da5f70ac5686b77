package org.ballast.cli.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.ballast.cli.Ballast.on;
import static org.ballast.cli.Ballast.read;
import static org.ballast.cli.Ballast.succeed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.ballast.avro.ActivationRecord;
import org.ballast.avro.AnswerRecord;
import org.ballast.cli.Ballast;
import org.ballast.cli.cluster.Ports;
import org.ballast.cli.cluster.TestCluster;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitType;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Topics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ActivationDocumentsLiveTest {
    @TempDir
    Path temp;

    private final Cluster cluster = TestCluster.fresh();

    /** Takes the documents out of a folder as a provider would, and returns them by their paths. */
    private static SortedMap<String, String> take(Path folder) throws IOException {
        var documents = new TreeMap<String, String>();
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file :
                    files.filter(file -> file.toString().endsWith(".xml")).toList()) {
                documents.put(folder.relativize(file).toString(), Files.readString(file));
                Files.delete(file);
            }
        }
        return documents;
    }

    private static Unit plant(String name, String portfolio, double most, double cost) {
        return Unit.builder(name, UnitType.THERMAL, "north")
                .portfolio(portfolio)
                .minPower(0)
                .maxPower(most)
                .variableCost(cost)
                .build();
    }

    private static String readiness(int port) throws Exception {
        var answer = Ballast.get("http://127.0.0.1:" + port + "/health/ready");
        return answer.statusCode() + " " + answer.body();
    }

    private void awaitAnotherActivation() {
        int before = read(cluster, Topics.ACTIVATIONS).size();
        await().atMost(Ballast.PATIENCE)
                .pollInterval(Duration.ofMillis(400))
                .until(() -> read(cluster, Topics.ACTIVATIONS).size() > before);
    }

    @Test
    void eachActivationReachesItsOwnProviderOnceAcrossARestartAndItsResponseComesBack() throws Exception {
        TinyGrid.publish(cluster, temp);
        TinyGrid.publish(
                cluster,
                List.of(plant("coal", "Acme", 170, 40), plant("gas", "Rival", 200, 90), TinyGrid.forecast(1, -190)));
        Path out = temp.resolve("outbox");
        try (var unused = Live.serve(cluster, temp, Live.STAGES, "--activation-documents", out)) {
            await().atMost(Ballast.PATIENCE).until(() -> Files.exists(out.resolve("Rival")));
        }
        SortedMap<String, String> documents = take(out);
        try (var unused = Live.serve(cluster, temp, Live.STAGES)) {
            awaitAnotherActivation();
        }
        Path obstacle = out.resolve("Rival");
        Files.delete(obstacle);
        Files.createFile(obstacle);
        int port = Ports.free(1)[0];
        try (var unused = Ballast.start(
                on(cluster, "serve", "--stages", "clearing", "--activation-documents", out, "--http-port", port))) {
            await().atMost(Ballast.PATIENCE)
                    .ignoreExceptions()
                    .until(() -> readiness(port).contains("Rival"));
            assertThat(readiness(port)).startsWith("503").contains("activation-documents");
            Files.delete(obstacle);
            await().atMost(Ballast.PATIENCE).until(() -> readiness(port).startsWith("200"));
        }
        SortedMap<String, String> missed = take(out);
        assertThat(missed.keySet()).isNotEmpty().doesNotContainAnyElementsOf(documents.keySet());
        documents.putAll(missed);
        documents.forEach((path, text) -> assertThat(text).doesNotContain(path.startsWith("Acme") ? "gas" : "coal"));

        succeed(on(
                cluster,
                "replay",
                "--into",
                TestCluster.fresh().namespace(),
                "--partitions",
                1,
                "--activation-documents",
                temp.resolve("replay")));
        assertThat(take(temp.resolve("replay"))).isEqualTo(documents);

        Path inbox = Files.createDirectory(temp.resolve("inbox"));
        for (var order : documents.entrySet()) {
            Files.writeString(
                    inbox.resolve(Path.of(order.getKey()).getFileName()),
                    order.getValue().replace("<type>A39<", "<type>A41<").replace("status>A10<", "status>A07<"));
        }
        succeed(on(cluster, "publish", inbox, "--acknowledgements", temp.resolve("acks")));
        assertThat(read(cluster, Topics.ANSWERS))
                .map(AnswerRecord::getActivation)
                .containsExactlyInAnyOrderElementsOf(read(cluster, Topics.ACTIVATIONS).stream()
                        .map(ActivationRecord::getId)
                        .toList());
        assertThat(take(temp.resolve("acks")).values())
                .hasSameSizeAs(documents.values())
                .allMatch(text -> text.contains("<code>A01<"));
    }
}
