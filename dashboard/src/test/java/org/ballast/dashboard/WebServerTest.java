package org.ballast.dashboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.ballast.dashboard.web.Caller;
import org.ballast.dashboard.web.TokenFile;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.GateOutcome;
import org.ballast.model.input.BadInputException;
import org.ballast.schemas.stage.GateLatencies;
import org.ballast.schemas.stage.Stage;
import org.ballast.schemas.stage.StageStatus;
import org.ballast.schemas.stage.StageStatus.State;
import org.ballast.schemas.topic.Cluster;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.NullSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Health, metrics and access, none of which needs a broker. */
class WebServerTest {
    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private static final Cluster UNUSED = new Cluster(Map.of("schema.registry.url", "http://127.0.0.1"), "ballast");

    private volatile StageStatus status = new StageStatus(State.IDLE, "", 0, 0);

    private final GateLatencies latencies = new GateLatencies();

    private final Stage stage = new Stage() {
        @Override
        public String name() {
            return "sequencer";
        }

        @Override
        public void start() {}

        @Override
        public StageStatus status() {
            return status;
        }

        @Override
        public Optional<GateLatencies> gateLatencies() {
            return Optional.of(latencies);
        }

        @Override
        public void close() {}
    };

    private WebServer start(String token) {
        return WebServer.start(UNUSED, new WebServer.Options("127.0.0.1", 0, token, false), List.of(stage));
    }

    private static HttpResponse<String> get(WebServer server, String path, String... headers) throws Exception {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(server.url() + path));
        return HTTP.send(
                (headers.length == 0 ? request : request.headers(headers)).build(),
                HttpResponse.BodyHandlers.ofString());
    }

    @Test
    void healthTellsAStuckStageFromAnIdleOne() throws Exception {
        var codes = new ArrayList<String>();
        try (WebServer server = start(null)) {
            for (State state : State.values()) {
                status = new StageStatus(state, "why", 0, 7);
                codes.add(state + " " + get(server, "/health/live").statusCode() + " "
                        + get(server, "/health/ready").statusCode());
            }
            assertThat(get(server, "/health/ready").body())
                    .isEqualTo(
                            "{\"ok\":false,\"stages\":[{\"stage\":\"sequencer\",\"state\":\"stopped\",\"detail\":\"why\",\"lag\":7}]}");
        }
        assertThat(codes)
                .containsExactly(
                        "STARTING 200 503",
                        "STANDBY 200 200",
                        "IDLE 200 200",
                        "WORKING 200 200",
                        "STUCK 503 503",
                        "FAILED 503 503",
                        "STOPPED 200 503");
    }

    @Test
    void metricsFollowTheStatusAndItsNewFigures() throws Exception {
        try (WebServer server = start(null)) {
            assertThat(get(server, "/metrics").body())
                    .contains("ballast_stage_state{stage=\"sequencer\",state=\"idle\"} 1.0", "jvm_memory_used_bytes");
            status = new StageStatus(
                    State.STUCK,
                    "",
                    12,
                    3,
                    Instant.ofEpochSecond(90),
                    Map.of("rejected_total", 2.0, "speed_ratio", 60.0));
            assertThat(get(server, "/metrics").body().lines())
                    .contains(
                            "ballast_stage_state{stage=\"sequencer\",state=\"idle\"} 0.0",
                            "ballast_stage_alive{stage=\"sequencer\"} 0.0",
                            "ballast_stage_processed_total{stage=\"sequencer\"} 12.0",
                            "ballast_stage_lag_records{stage=\"sequencer\"} 3.0",
                            "ballast_market_time_epoch_seconds{stage=\"sequencer\"} 90.0",
                            "# TYPE ballast_rejected_total counter",
                            "ballast_rejected_total{stage=\"sequencer\"} 2.0",
                            "# TYPE ballast_speed_ratio gauge");
        }
    }

    @Test
    void decisionsFallIntoTheBucketsOfTheirProcess() throws Exception {
        var gate = new Gate(
                Gate.Kind.TSO,
                BalancingProcess.MFRR,
                Instant.EPOCH,
                Instant.EPOCH,
                Instant.EPOCH,
                Instant.EPOCH.plusSeconds(900),
                Instant.EPOCH);
        Map.of(
                        250,
                        GateOutcome.Status.DECIDED,
                        750,
                        GateOutcome.Status.DECIDED,
                        700_000,
                        GateOutcome.Status.FAILED,
                        0,
                        GateOutcome.Status.MISSED,
                        1,
                        GateOutcome.Status.CLOSED)
                .forEach((millis, ended) ->
                        latencies.add(new GateOutcome(gate, ended, "", Duration.ofMillis(millis), Duration.ZERO)));
        try (WebServer server = start(null)) {
            assertThat(get(server, "/metrics").body().lines())
                    .contains(
                            "# TYPE ballast_gate_latency_seconds histogram",
                            "ballast_gate_latency_seconds_bucket{process=\"mfrr\",stage=\"sequencer\",le=\"0.1\"} 0",
                            "ballast_gate_latency_seconds_bucket{process=\"mfrr\",stage=\"sequencer\",le=\"0.25\"} 1",
                            "ballast_gate_latency_seconds_bucket{process=\"mfrr\",stage=\"sequencer\",le=\"600.0\"} 2",
                            "ballast_gate_latency_seconds_bucket{process=\"mfrr\",stage=\"sequencer\",le=\"+Inf\"} 3",
                            "ballast_gate_latency_seconds_sum{process=\"mfrr\",stage=\"sequencer\"} 701.0",
                            "ballast_gate_latency_seconds_count{process=\"rr\",stage=\"sequencer\"} 0");
        }
    }

    @Test
    void aProcessWithoutTheDashboardServesNoPageAndNoApi() throws Exception {
        try (WebServer server = start(null)) {
            assertThat(get(server, "/").statusCode()).isEqualTo(404);
            assertThat(get(server, "/api/overview").statusCode()).isEqualTo(404);
        }
    }

    @Test
    void aTokenGuardsMetricsButNotHealth() throws Exception {
        try (WebServer server = start("s3cret")) {
            assertThat(get(server, "/health/live").statusCode()).isEqualTo(200);
            assertThat(get(server, "/metrics").statusCode()).isEqualTo(401);
            assertThat(get(server, "/metrics").body()).doesNotContain("ballast_");
            assertThat(get(server, "/metrics", "Authorization", "Bearer s3cre").statusCode())
                    .isEqualTo(401);
            assertThat(get(server, "/metrics", "Authorization", "Bearer s3cret").statusCode())
                    .isEqualTo(200);
        }
        assertThat(new WebServer.Options("127.0.0.1", 0, "s3cret", true).toString())
                .doesNotContain("s3cret");
    }

    @Test
    void withRolesAStrangerLearnsTheStateOfAStageButNotItsWords(@TempDir Path folder) throws Exception {
        var file = new TokenFile(folder.resolve("tokens.jsonl"));
        String provider = "Bearer " + file.add("acme", Caller.Role.PROVIDER, List.of("acme"), 1000);
        String viewer = "Bearer " + file.add("audit", Caller.Role.VIEWER, List.of(), 1000);
        status = new StageStatus(State.FAILED, "coal broke it", 0, 0);
        try (var server = WebServer.start(
                UNUSED, new WebServer.Options("127.0.0.1", 0, null, false, file.path(), null, ""), List.of(stage))) {
            assertThat(get(server, "/health/live").body()).contains("failed").doesNotContain("coal");
            assertThat(get(server, "/health/live", "Authorization", provider).body())
                    .doesNotContain("coal");
            assertThat(get(server, "/health/live", "Authorization", viewer).body())
                    .contains("coal");
            assertThat(get(server, "/metrics/", "Authorization", provider).statusCode())
                    .isEqualTo(403);
            assertThat(get(server, "/metrics/", "Authorization", viewer).statusCode())
                    .isEqualTo(200);
        }
    }

    @Test
    void withAKeyStoreThePortSpeaksOnlyTls(@TempDir Path folder) throws Exception {
        Path keys = folder.resolve("keys.p12");
        assertThat(new ProcessBuilder(
                                Path.of(System.getProperty("java.home"), "bin", "keytool")
                                        .toString(),
                                "-genkeypair",
                                "-keyalg",
                                "EC",
                                "-dname",
                                "CN=ballast",
                                "-ext",
                                "san=ip:127.0.0.1",
                                "-keystore",
                                keys.toString(),
                                "-storepass",
                                "s3cret")
                        .start()
                        .waitFor())
                .isZero();
        var trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        trust.init(KeyStore.getInstance(keys.toFile(), "s3cret".toCharArray()));
        var context = SSLContext.getInstance("TLS");
        context.init(null, trust.getTrustManagers(), null);

        try (var server = WebServer.start(
                UNUSED, new WebServer.Options("127.0.0.1", 0, null, false, null, keys, "s3cret"), List.of(stage))) {
            assertThat(server.url()).startsWith("https://127.0.0.1:");
            assertThat(HttpClient.newBuilder()
                            .sslContext(context)
                            .build()
                            .send(
                                    HttpRequest.newBuilder(URI.create(server.url() + "/health/live"))
                                            .build(),
                                    HttpResponse.BodyHandlers.ofString())
                            .body())
                    .contains("\"ok\":true");
            assertThatThrownBy(() -> HTTP.send(
                            HttpRequest.newBuilder(URI.create(server.url().replace("https", "http")))
                                    .build(),
                            HttpResponse.BodyHandlers.discarding()))
                    .isInstanceOf(IOException.class);
        }
        for (Path store : List.of(keys, folder.resolve("absent"))) {
            assertThatThrownBy(() -> WebServer.start(
                            UNUSED,
                            new WebServer.Options("127.0.0.1", 0, null, false, null, store, "wr0ng"),
                            List.of()))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageStartingWith("--tls-key-store")
                    .hasMessageNotContaining("wr0ng");
        }
    }

    @Test
    void onLoopbackOnlyLocalNamesAreAnswered() throws Exception {
        try (WebServer server = start(null)) {
            assertThat(statusUnder(server, "localhost:8080")).contains("200");
            assertThat(statusUnder(server, "[::1]:8080")).contains("200");
            assertThat(statusUnder(server, "elsewhere.example")).contains("403");
            assertThat(statusUnder(server, "127.0.0.1.elsewhere.example")).contains("403");
        }
    }

    private static String statusUnder(WebServer server, String host) throws IOException {
        try (var socket = new Socket(
                InetAddress.getLoopbackAddress(), URI.create(server.url()).getPort())) {
            socket.getOutputStream()
                    .write(("GET /metrics HTTP/1.1\r\nHost: " + host + "\r\nConnection: close\r\n\r\n")
                            .getBytes(StandardCharsets.UTF_8));
            return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .findFirst()
                    .orElseThrow();
        }
    }

    /** The port is held by the test, so the refusal shows that the token is asked for before anything is bound. */
    @ParameterizedTest
    @ValueSource(strings = {"", " "})
    @NullSource
    void theDashboardIsRefusedOnAnotherAddressWithoutAToken(String token) throws IOException {
        try (var held = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            var options = new WebServer.Options("0.0.0.0", held.getLocalPort(), token, true);
            assertThatThrownBy(() -> WebServer.start(UNUSED, options, List.of()))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContainingAll("--http-host", "--token", "BALLAST_TOKEN");
        }
    }

    @Test
    void aPortThatIsTakenOrOutOfRangeIsRefusedByItsFlag() throws IOException {
        try (var held = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            for (int port : new int[] {held.getLocalPort(), 70_000}) {
                assertThatThrownBy(() -> WebServer.start(
                                UNUSED, new WebServer.Options("127.0.0.1", port, null, false), List.of()))
                        .isInstanceOf(BadInputException.class)
                        .hasMessageContaining("--http-port");
            }
        }
    }
}
