package org.ballast.cli.compatibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.ballast.cli.Ballast.awaitRecord;
import static org.ballast.cli.Ballast.on;
import static org.ballast.cli.Ballast.succeed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.kafka.common.utils.Utils;
import org.ballast.avro.UpdateRecord;
import org.ballast.cli.Ballast;
import org.ballast.cli.CommandSurface;
import org.ballast.cli.cluster.EmbeddedCluster;
import org.ballast.cli.pipeline.TinyGrid;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Topics;

/** Writes down the Ballast on the class path as the release that its argument names. .ci/record-release runs it. */
public final class Recorder {
    /** The namespace that holds a run of the quarter hour that docs/concepts.md works through. */
    static final String FINISHED = "finished";

    /** The namespace that stops between RR's BSP gate at 09:05 and its TSO gate at 09:20. */
    static final String LIVE = "live";

    static final Instant FRAME = Instant.parse("2030-01-07T10:00:00Z");

    private Recorder() {}

    public static void main(String[] arguments) throws Exception {
        var release = new Release(arguments[0]);
        Path temp = Files.createTempDirectory("ballast-release-");
        Files.write(release.file("api.jar"), JavaApi.signature(JavaApi.classes()));
        Files.write(release.file("commands.txt"), CommandSurface.facts());
        Files.write(release.file("variables.txt"), Surface.variables());
        Files.write(release.file("topics.txt"), Surface.topics());
        Files.write(release.file("results.txt"), Surface.results(temp));
        Files.writeString(
                Ballast.ROOT.resolve("schemas/src/test/resources/released/" + release.version() + ".avsc"), schemas());
        succeed("run", Ballast.EXAMPLE, "--engine", "direct", "--out", temp.resolve("example"));
        Files.write(release.file("example-digests.txt"), Digests.of(temp.resolve("example")));
        try (var embedded = EmbeddedCluster.start(temp.resolve("data"), 0, 0).orElseThrow()) {
            var finished = new Cluster(embedded.addresses(), FINISHED);
            finish(finished, temp);
            Files.write(release.file("finished-digests.txt"), Digests.of(temp.resolve(FINISHED)));
            Files.write(release.file("routes.txt"), Surface.routes(finished, release.lines("requests.txt")));
            stopBetweenGates(new Cluster(embedded.addresses(), LIVE), temp);
        }
        Files.write(release.file("data.zip"), Archives.zip(Archives.read(temp.resolve("data"))));
        Utils.delete(temp.toFile());
        System.exit(0);
    }

    private static String schemas() throws IOException, ReflectiveOperationException {
        var records = new ArrayList<Schema>();
        for (String name : JavaApi.classes().keySet()) {
            if (name.matches("org\\.ballast\\.avro\\.\\w+")) {
                records.add((Schema) Class.forName(name).getField("SCHEMA$").get(null));
            }
        }
        return Schema.createUnion(records) + "\n";
    }

    private static void finish(Cluster cluster, Path temp) throws IOException {
        Path scenario = TinyGrid.write(
                temp,
                TinyGrid.forecast("09:15:00", -160),
                TinyGrid.forecast("09:45:00", -190),
                TinyGrid.forecast("09:53:00", -185));
        succeed(on(cluster, "run", scenario, "--engine", "kafka", "--partitions", 2, "--out", temp.resolve("run")));
        succeed(on(cluster, "export", "--out", temp.resolve(FINISHED)));
    }

    /** After coal has offered 20 MW it loses 10 of them, and the town comes to need 30. */
    private static void stopBetweenGates(Cluster cluster, Path temp) throws IOException {
        Path scenario = TinyGrid.publish(cluster, temp);
        Instant end = FRAME.plusSeconds(3600);
        Instant issued = Instant.parse("2030-01-07T09:05:01Z");
        try (var serving = serve(cluster, scenario, "--start", "2030-01-07T09:04:00Z", "--speed", 15)) {
            serving.awaitMessage("Running");
            awaitRecord(
                    cluster,
                    Topics.BSP_ORDERS,
                    offer -> offer.getOwner().equals("coal")
                            && offer.getGate().getStart().equals(FRAME));
            TinyGrid.publish(
                    cluster,
                    List.of(
                            new Update("coal", Series.MAX_POWER, issued, 1, List.of(new Segment(FRAME, end, 160))),
                            new Update(
                                    "town",
                                    Series.FORECAST,
                                    issued,
                                    1,
                                    List.of(new Segment(FRAME, FRAME.plusSeconds(900), -180)))));
            awaitRecord(
                    cluster,
                    Topics.GATES,
                    outcome -> outcome.getGate().getTime().isAfter(issued));
        }
        assertThat(Ballast.read(cluster, Topics.JOURNAL))
                .filteredOn(entry -> entry.getEvent() instanceof UpdateRecord update && update.getRevision() == 1)
                .hasSize(2);
        assertThat(Ballast.read(cluster, Topics.TSO_ORDERS))
                .noneMatch(offer -> offer.getGate().getStart().equals(FRAME));
    }

    /** Under the name that a process with an embedded broker takes, so that the next one has its place at once. */
    static Ballast.Running serve(Cluster cluster, Object... more) {
        var arguments = new ArrayList<Object>(List.of("serve", "--instance", "embedded", "--http-port", 0));
        arguments.addAll(List.of(more));
        return Ballast.start(on(cluster, arguments.toArray()));
    }
}
