package org.ballast.cli.cluster;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.avro.Schema;
import org.ballast.model.input.Failures;
import org.ballast.schemas.registry.RegistryClient;

/** A small schema registry on loopback that answers the calls of Confluent's clients. */
public final class EmbeddedRegistry implements AutoCloseable {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final int LARGEST_REQUEST = 1 << 20;

    /** An answer with one of Confluent's error codes, whose first three digits are the HTTP status. */
    private static final class Refusal extends Exception {
        private static final long serialVersionUID = 1;
        final int code;

        Refusal(int code, String message) {
            super(message);
            this.code = code;
        }
    }

    private final SchemaStore store;
    private final HttpServer server;

    /** Serves the schemas of a file, and adds new ones to it. */
    public EmbeddedRegistry(Path file, int port) throws IOException {
        // Without this, each answer waits 40 ms for the acknowledgement of its headers.
        System.setProperty("sun.net.httpserver.nodelay", "true");
        store = new SchemaStore(file);
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
        server.createContext("/", this::serve);
        server.start();
    }

    public String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort();
    }

    private void serve(HttpExchange exchange) throws IOException {
        try (exchange) {
            int status = 200;
            Object answer;
            try {
                answer = answer(exchange);
            } catch (Refusal refusal) {
                status = refusal.code > 999 ? refusal.code / 100 : refusal.code;
                answer = Map.of("error_code", refusal.code, "message", String.valueOf(refusal.getMessage()));
            }
            byte[] body = JSON.writeValueAsBytes(answer);
            exchange.getResponseHeaders().set("Content-Type", RegistryClient.CONTENT_TYPE);
            exchange.sendResponseHeaders(status, body.length);
            exchange.getResponseBody().write(body);
        }
    }

    private Object answer(HttpExchange exchange) throws IOException, Refusal {
        String[] path = exchange.getRequestURI().getPath().substring(1).split("/", -1);
        String route = exchange.getRequestMethod() + " "
                + exchange.getRequestURI().getPath().replaceAll("(subjects|versions|ids|config)/[^/]+", "$1/*");
        return switch (route) {
            case "GET /subjects" -> store.subjects();
            case "GET /config", "GET /config/*" -> Map.of("compatibilityLevel", "BACKWARD_TRANSITIVE");
            case "GET /schemas/ids/*" ->
                Map.of(
                        "schema",
                        store.byId(number(path[2]))
                                .orElseThrow(() -> new Refusal(40403, "Schema not found"))
                                .schema());
            case "GET /subjects/*/versions" ->
                versions(path[1]).stream().map(SchemaStore.Version::version).toList();
            case "GET /subjects/*/versions/*" -> version(path[1], path[3]);
            case "POST /subjects/*" -> lookUp(path[1], schema(exchange));
            case "POST /subjects/*/versions" ->
                Map.of("id", register(path[1], schema(exchange)).id());
            case "POST /compatibility/subjects/*/versions", "POST /compatibility/subjects/*/versions/*" ->
                Map.of(
                        "is_compatible",
                        store.conflicts(path[2], schema(exchange)).isEmpty());
            default -> throw new Refusal(404, "Not found");
        };
    }

    private List<SchemaStore.Version> versions(String subject) throws Refusal {
        List<SchemaStore.Version> versions = store.versions(subject);
        if (versions.isEmpty()) {
            throw new Refusal(40401, "Subject '" + subject + "' not found");
        }
        return versions;
    }

    private SchemaStore.Version version(String subject, String which) throws Refusal {
        List<SchemaStore.Version> versions = versions(subject);
        int wanted = which.equals("latest") || which.equals("-1") ? versions.size() : number(which);
        return versions.stream()
                .filter(version -> version.version() == wanted)
                .findFirst()
                .orElseThrow(() -> new Refusal(40402, "Version " + which + " not found"));
    }

    private SchemaStore.Version lookUp(String subject, Schema schema) throws Refusal {
        versions(subject);
        return store.find(subject, schema).orElseThrow(() -> new Refusal(40403, "Schema not found"));
    }

    private SchemaStore.Version register(String subject, Schema schema) throws IOException, Refusal {
        Optional<SchemaStore.Version> known = store.find(subject, schema);
        if (known.isPresent()) {
            return known.get();
        }
        List<String> conflicts = store.conflicts(subject, schema);
        if (!conflicts.isEmpty()) {
            throw new Refusal(
                    409,
                    "The schema cannot read what earlier versions of '" + subject + "' wrote: "
                            + String.join("; ", conflicts));
        }
        return store.add(subject, schema);
    }

    private static Schema schema(HttpExchange exchange) throws Refusal {
        try {
            return SchemaStore.parse(JSON.readTree(exchange.getRequestBody().readNBytes(LARGEST_REQUEST))
                    .path("schema")
                    .asText());
        } catch (IOException | RuntimeException invalid) {
            throw new Refusal(42201, "Invalid Avro schema: " + Failures.describe(invalid));
        }
    }

    private static int number(String text) {
        return text.matches("\\d{1,9}") ? Integer.parseInt(text) : -1;
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
