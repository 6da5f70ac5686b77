package org.ballast.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.contentOf;

import com.sun.net.httpserver.BasicAuthenticator;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.ballast.cli.Ballast;
import org.ballast.cli.Main;
import org.ballast.feeds.scenario.ScenarioReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A broker that demands SASL and a registry that demands a password, both set up here. */
class SecurityTest {
    private static final String PASSWORD = "swordfish-of-this-test";
    private static final String LOGIN =
            "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"ballast\" password=\""
                    + PASSWORD + "\"";

    @TempDir
    Path temp;

    @Test
    void credentialsPassThroughAndAreNeverPrinted() throws Exception {
        int[] ports = Ports.free(2);
        try (var unused = EmbeddedBroker.start(
                        temp.resolve("kafka"),
                        ports[0],
                        ports[1],
                        Map.of(
                                "listener.security.protocol.map",
                                "CLIENT:SASL_PLAINTEXT,CONTROLLER:PLAINTEXT",
                                "sasl.enabled.mechanisms",
                                "PLAIN",
                                "sasl.mechanism.inter.broker.protocol",
                                "PLAIN",
                                "listener.name.client.plain.sasl.jaas.config",
                                LOGIN + " user_ballast=\"" + PASSWORD + "\";"));
                var registry = new EmbeddedRegistry(temp.resolve("schemas.json"), 0)) {
            HttpServer guard = guard(registry.url());
            try {
                Path config = Files.writeString(
                        temp.resolve("client.properties"),
                        String.join(
                                "\n",
                                "security.protocol=SASL_PLAINTEXT",
                                "sasl.mechanism=PLAIN",
                                "sasl.jaas.config=" + LOGIN + ";",
                                "basic.auth.user.info=ballast:" + PASSWORD,
                                "bootstrap.servers=127.0.0.1:" + ports[0],
                                "schema.registry.url=http://127.0.0.1:"
                                        + guard.getAddress().getPort()));
                Instant from = ScenarioReader.read(Ballast.EXAMPLE, List.of())
                        .settings()
                        .from();
                Path log = temp.resolve("log");
                Process run = Ballast.spawn(
                        Main.class,
                        log,
                        Map.of("BALLAST_LIBRARY_LOG", "INFO", "BALLAST_LOG", "DEBUG"),
                        "demo",
                        "--out",
                        temp.resolve("out"),
                        "--set",
                        "to=" + from.plusSeconds(3600),
                        "--client-config",
                        config);
                assertThat(run.waitFor()).as(() -> contentOf(log.toFile())).isZero();
                assertThat(Ballast.rows(temp.resolve("out"), "orders.csv")).isNotEmpty();
                assertThat(log)
                        .content()
                        .contains("sasl.jaas.config = [hidden]")
                        .doesNotContain(PASSWORD);

                assertThat(refusal(config, "sasl.jaas.config=" + LOGIN.replace(PASSWORD, PASSWORD + "x") + ";"))
                        .contains("Authentication failed");
                assertThat(refusal(config, "sasl.jaas.config=" + LOGIN.replace("password=", "") + ";"))
                        .contains("check sasl.jaas.config");
                assertThat(refusal(config, "basic.auth.user.info=ballast:" + PASSWORD + "x"))
                        .contains("refused the credentials");
            } finally {
                guard.stop(0);
            }
        }
    }

    private String refusal(Path config, String property) {
        Ballast.Ended ended = Ballast.run(
                "demo", "--out", temp.resolve("refused"), "--client-config", config, "--client-property", property);
        assertThat(ended.code()).isNotZero();
        assertThat(ended.err()).doesNotContain(PASSWORD).doesNotContain("\tat ");
        return ended.err();
    }

    private static HttpServer guard(String registry) throws IOException {
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        HttpClient client = HttpClient.newHttpClient();
        server.createContext("/", exchange -> {
                    try (exchange) {
                        var request = HttpRequest.newBuilder(URI.create(registry + exchange.getRequestURI()))
                                .method(
                                        exchange.getRequestMethod(),
                                        HttpRequest.BodyPublishers.ofByteArray(
                                                exchange.getRequestBody().readAllBytes()))
                                .build();
                        var answer = client.sendAsync(request, HttpResponse.BodyHandlers.ofByteArray())
                                .join();
                        exchange.sendResponseHeaders(answer.statusCode(), answer.body().length);
                        exchange.getResponseBody().write(answer.body());
                    }
                })
                .setAuthenticator(new BasicAuthenticator("registry") {
                    @Override
                    public boolean checkCredentials(String user, String password) {
                        return user.equals("ballast") && password.equals(PASSWORD);
                    }
                });
        server.start();
        return server;
    }
}
