package org.ballast.cli.cluster;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.HashMap;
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
        this(new SchemaStore(file, true), port);
    }

    EmbeddedRegistry(SchemaStore store, int port) throws IOException {
        // Without this, each answer waits 40 ms for the acknowledgement of its headers.
        System.setProperty("sun.net.httpserver.nodelay", "true");
        this.store = store;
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
                + exchange.getRequestURI().getPath().replaceAll("(subjects|versions|ids|guids|config)/[^/]+", "$1/*");
        return switch (route) {
            case "GET /subjects" -> store.subjects();
            case "GET /config", "GET /config/*" -> Map.of("compatibilityLevel", "BACKWARD_TRANSITIVE");
            case "GET /schemas/ids/*" ->
                Map.of("schema", found(store.byId(number(path[2]))).schema());
            case "GET /schemas/guids/*" ->
                Map.of("schema", found(store.byGuid(path[2])).schema());
            case "GET /subjects/*/versions" -> numbers(path[1]);
            case "GET /subjects/*/versions/*" -> describe(version(path[1], path[3]));
            case "POST /subjects/*" -> describe(lookUp(path[1], schema(exchange)));
            case "POST /subjects/*/versions" -> describe(register(path[1], schema(exchange)));
            case "DELETE /subjects/*" -> {
                List<Integer> deleted = numbers(path[1]);
                store.delete(path[1]);
                yield deleted;
            }
            case "POST /compatibility/subjects/*/versions", "POST /compatibility/subjects/*/versions/*" ->
                Map.of(
                        "is_compatible",
                        store.conflicts(path[2], schema(exchange)).isEmpty());
            default -> throw new Refusal(404, "Not found");
        };
    }

    private static Map<String, Object> describe(SchemaStore.Version version) {
        return Map.of(
                "subject",
                version.subject(),
                "version",
                version.version(),
                "id",
                version.id(),
                "guid",
                version.guid(),
                "schema",
                version.schema());
    }

    private static SchemaStore.Version found(Optional<SchemaStore.Version> version) throws Refusal {
        return version.orElseThrow(() -> new Refusal(40403, "Schema not found"));
    }

    private List<Integer> numbers(String subject) throws Refusal {
        return versions(subject).stream().map(SchemaStore.Version::version).toList();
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
        int wanted = which.equals("latest") || which.equals("-1")
                ? versions.get(versions.size() - 1).version()
                : number(which);
        return versions.stream()
                .filter(version -> version.version() == wanted)
                .findFirst()
                .orElseThrow(() -> new Refusal(40402, "Version " + which + " not found"));
    }

    private SchemaStore.Version lookUp(String subject, Schema schema) throws Refusal {
        versions(subject);
        return found(store.find(subject, schema));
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

    /** What a schema refers to is written into it, so that every stored schema stands alone. */
    private Schema schema(HttpExchange exchange) throws Refusal {
        try {
            JsonNode request = JSON.readTree(exchange.getRequestBody().readNBytes(LARGEST_REQUEST));
            var parser = new Schema.Parser();
            for (JsonNode reference : request.path("references")) {
                var referred = new Schema.Parser();
                referred.parse(version(
                                reference.path("subject").asText(),
                                reference.path("version").asText())
                        .schema());
                var unseen = new HashMap<>(referred.getTypes());
                unseen.keySet().removeAll(parser.getTypes().keySet());
                parser.addTypes(unseen.values());
            }
            return parser.parse(request.path("schema").asText());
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
