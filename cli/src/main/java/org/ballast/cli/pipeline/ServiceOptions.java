package org.ballast.cli.pipeline;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.ballast.cli.cluster.ClusterOptions;
import org.ballast.cli.cluster.Connection;
import org.ballast.cli.cluster.Ports;
import org.ballast.dashboard.WebServer;
import org.ballast.schemas.registry.RegistryClient;
import org.ballast.schemas.stage.Stage;
import org.ballast.schemas.topic.Cluster;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The ports and the name of a process that stays up. */
final class ServiceOptions {
    private static final int HTTP_PORT = 8080;

    @Option(
            names = "--http-host",
            paramLabel = "ADDRESS",
            defaultValue = "${env:BALLAST_HTTP_HOST:-127.0.0.1}",
            description =
                    "Serve the dashboard, the API, health and metrics on this address (default: ${DEFAULT-VALUE}). Off loopback, the dashboard needs a token.")
    private String host;

    @Option(
            names = "--http-port",
            paramLabel = "PORT",
            defaultValue = "${env:BALLAST_HTTP_PORT}",
            description = "Serve them on this port (default: 8080, or any free one if that is taken).")
    private @Nullable Integer httpPort;

    @Option(
            names = "--token",
            paramLabel = "TEXT",
            defaultValue = "${env:BALLAST_TOKEN}",
            description =
                    "Ask the dashboard's visitors for this token. Prefer BALLAST_TOKEN or --token-file, which keep it out of the process list.")
    private @Nullable String token;

    @Option(
            names = "--token-file",
            paramLabel = "FILE",
            defaultValue = "${env:BALLAST_TOKEN_FILE}",
            description = "Read the dashboard's token from this file.")
    private @Nullable Path tokenFile;

    @Option(
            names = "--tokens",
            paramLabel = "FILE",
            defaultValue = "${env:BALLAST_TOKENS}",
            description =
                    "Accept the tokens in this file, which 'ballast token add' writes. Nothing can be posted without it.")
    private @Nullable Path tokens;

    @Option(
            names = "--tls-key-store",
            paramLabel = "FILE",
            defaultValue = "${env:BALLAST_TLS_KEY_STORE}",
            description = "Serve HTTPS with the key in this PKCS #12 or JKS file.")
    private @Nullable Path keyStore;

    @Option(
            names = "--tls-password-file",
            paramLabel = "FILE",
            defaultValue = "${env:BALLAST_TLS_PASSWORD_FILE}",
            description = "Read the key store's password from this file (default: the variable BALLAST_TLS_PASSWORD).")
    private @Nullable Path passwordFile;

    @Option(
            names = "--broker-port",
            paramLabel = "PORT",
            description = "Open the embedded broker on this port (default: 9092, or any free one if that is taken).")
    private @Nullable Integer brokerPort;

    @Option(
            names = "--registry-port",
            paramLabel = "PORT",
            description =
                    "Open the embedded schema registry on this port (default: 8081, or any free one if that is taken).")
    private @Nullable Integer registryPort;

    /** Opens the cluster, and says how to reach it if it is the embedded one. */
    Connection open(ClusterOptions cluster, PrintWriter err) throws IOException {
        Connection connection = cluster.open(
                port(brokerPort, ClusterOptions.BROKER_PORT), port(registryPort, ClusterOptions.REGISTRY_PORT));
        if (connection.embedded() != null) {
            Map<String, String> addresses = connection.embedded().addresses();
            err.println("Embedded Kafka: --bootstrap-servers " + addresses.get("bootstrap.servers")
                    + " --schema-registry-url " + addresses.get(RegistryClient.URL));
        }
        return connection;
    }

    WebServer serve(Cluster cluster, boolean dashboard, List<Stage> stages, PrintWriter err) throws IOException {
        String secret =
                token == null && tokenFile != null ? Files.readString(tokenFile).strip() : token;
        String password = passwordFile != null
                ? Files.readString(passwordFile).lines().findFirst().orElse("")
                : Objects.requireNonNullElse(System.getenv("BALLAST_TLS_PASSWORD"), "");
        WebServer server = WebServer.start(
                cluster,
                new WebServer.Options(host, port(httpPort, HTTP_PORT), secret, dashboard, tokens, keyStore, password),
                stages);
        err.println((dashboard ? "Dashboard: " : "Health and metrics: ") + server.url());
        return server;
    }

    private static int port(@Nullable Integer given, int usual) {
        return given != null ? given : Ports.isFree(usual) ? usual : 0;
    }
}
