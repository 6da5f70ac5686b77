package org.ballast.cli.feed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.ballast.avro.SettingsRecord;
import org.ballast.cli.Ballast;
import org.ballast.cli.cluster.TestCluster;
import org.ballast.model.settings.Settings;
import org.ballast.schemas.mapping.GateMapping;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Namespaces;
import org.ballast.schemas.topic.Topics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FeedCommandsTest {
    private static final String LEGACY = """
            HDR,PHYSICAL BM DATA,20300107,21
            PN,T_ALPHA-1,21,20300107100000,100,20300107103000,100
            PN,T_OMEGA-1,21,20300107100000,50,20300107103000,50
            BOD,T_ALPHA-1,1,20300107100000,30,20300107103000,30,40,60
            BOD,T_OMEGA-1,1,20300107100000,90,20300107103000,90,45,80
            BOALF,T_OMEGA-1,7,20300107095000,F,F,F,F,F,20300107100000,90,20300107103000,90
            FTR,5
            """;

    @TempDir
    Path folder;

    @Test
    void importedHalfHourRunsAsItIsAndCoversTheRealVolumeInMeritOrder() throws IOException {
        Path file = Files.writeString(folder.resolve("bmrs.csv"), LEGACY);
        assertThat(Ballast.succeed("import", "elexon", file, "--out", folder.resolve("gb")))
                .contains("+20.0 MWh net, costing 1600 ");
        Ballast.succeed("run", folder.resolve("gb"), "--out", folder.resolve("out"), "--engine", "direct");
        assertThat(Ballast.activations(folder.resolve("out")))
                .extracting(row -> row.replaceAll("2030[^,]*,", ""))
                .containsExactlyInAnyOrder(
                        "bm,T_ALPHA-1,30.000,60.00",
                        "bm,T_ALPHA-1,30.000,60.00",
                        "bm,T_OMEGA-1,10.000,80.00",
                        "bm,T_OMEGA-1,10.000,80.00");
        Ballast.Ended wrong = Ballast.run("import", "cim", file, "--out", folder.resolve("other"));
        assertThat(wrong.code()).isEqualTo(2);
        assertThat(wrong.err()).contains("is Elexon CSV, not the format asked for");
    }

    @Test
    void realHalfHourIsBalancedAndPassesTheAudit() throws IOException {
        String data = System.getProperty("reference.data", "");
        assumeFalse(data.isBlank(), "Set reference.data to run this test on public data");
        Path scenario = folder.resolve("gb");
        Path out = folder.resolve("out");
        Ballast.succeed(
                "import",
                "elexon",
                Path.of(data, "elexon/2022-03-19_sp27"),
                Path.of(data, "elexon/bm_units.json"),
                "--out",
                scenario);
        Ballast.succeed(Ballast.on(TestCluster.fresh(), "run", scenario, "--out", out));
        Ballast.succeed("audit", scenario, out);
        assertThat(Ballast.rows(out, "activations.csv").stream()
                        .mapToDouble(row -> Double.parseDouble(row.split(",", -1)[5]) / 4)
                        .sum())
                .isCloseTo(503.9 - 1202.7, within(0.1));
    }

    @Test
    void filesAreSentOnceFromTheCommandLineAFolderAndAnAddress() throws IOException {
        Cluster cluster = TestCluster.fresh();
        Namespaces.create(cluster, 1);
        try (var producer = cluster.producer()) {
            Namespaces.get(producer.send(cluster.record(
                    Topics.SETTINGS,
                    "settings",
                    new SettingsRecord(Instant.EPOCH, GateMapping.records(Settings.of("areas.gb="))))));
        }
        Ballast.succeed(Ballast.on(
                cluster,
                "publish",
                Files.writeString(folder.resolve("units.csv"), "name,type,zone\nT_ALPHA-1,load,gb\n")));
        assertThat(Ballast.read(cluster, Topics.UNITS)).hasSize(1);

        Path drop = Files.createDirectory(folder.resolve("drop"));
        Path file = Files.writeString(drop.resolve("bmrs.csv"), LEGACY);
        for (String said : List.of("sent 0 units, 1 update", "was sent before")) {
            try (var watcher = Ballast.start(Ballast.on(cluster, "publish", "--watch", drop, "--settle", "PT0.1S"))) {
                assertThat(watcher.awaitMessage(said)).contains("no unit has this name or eic");
            }
            // As if it had crashed between sending the file and moving it.
            Files.move(drop.resolve("done/bmrs.csv"), file);
        }
        assertThat(Ballast.read(cluster, Topics.UNIT_PLANS)).hasSize(1);

        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            exchange.sendResponseHeaders(200, 0);
            Files.copy(file, exchange.getResponseBody());
            exchange.close();
        });
        server.start();
        String address = "http://127.0.0.1:" + server.getAddress().getPort() + "/?key=hush";
        try (var poller = Ballast.start(Ballast.on(cluster, "publish", "--poll", address, "--add-units"))) {
            assertThat(poller.awaitMessage("sent 1 unit, 4 updates")).doesNotContain("hush");
        } finally {
            server.stop(0);
        }
        assertThat(Ballast.read(cluster, Topics.UNIT_PLANS)).hasSize(5);
    }
}
