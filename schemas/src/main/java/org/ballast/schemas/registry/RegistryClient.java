package org.ballast.schemas.registry;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;

/** A caching client for Confluent's Schema Registry API, configured with Confluent's property names. */
public final class RegistryClient {
    public static final String URL = "schema.registry.url";
    public static final String USER_INFO = "basic.auth.user.info";
    public static final String CONTENT_TYPE = "application/vnd.schemaregistry.v1+json";

    private static final Duration TIMEOUT = Duration.ofSeconds(5);
    private static final ObjectMapper JSON = new ObjectMapper();

    private final HttpClient http = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(TIMEOUT)
            .build();
    private final List<String> urls = new ArrayList<>();
    private final Map<String, Integer> ids = new ConcurrentHashMap<>();
    private final Map<Integer, Schema> schemas = new ConcurrentHashMap<>();
    private final String userInfo;

    public RegistryClient(Map<String, ?> properties) {
        String credentials = Objects.toString(properties.get(USER_INFO), "");
        for (String url : Objects.toString(properties.get(URL), "").split(",", -1)) {
            Matcher parts = Pattern.compile("(https?://)(?:(.*)@)?([\\w.:\\[\\]-]+(?:/[\\w./~%-]*?)?)/*")
                    .matcher(url.strip());
            if (!parts.matches()) {
                throw new ConfigException(URL + " must be one or more http:// or https:// addresses");
            }
            // Credentials are taken out of the address, since messages show it.
            credentials =
                    parts.group(2) == null ? credentials : URLDecoder.decode(parts.group(2), StandardCharsets.UTF_8);
            urls.add(parts.group(1) + parts.group(3));
        }
        this.userInfo = credentials;
    }

    /** Registers a schema under a subject, or finds it there, and returns its id. */
    public int register(String subject, Schema schema) {
        String key = subject + " " + schema.getFullName();
        Integer known = ids.get(key);
        if (known != null) {
            return known;
        }
        // The generated classes carry a hint for Java that other languages' clients must not see.
        String clean = schema.toString()
                .replace("{\"type\":\"string\",\"avro.java.string\":\"String\"}", "\"string\"")
                .replace(",\"avro.java.string\":\"String\"", "");
        HttpResponse<String> answer = call(
                "/subjects/" + URLEncoder.encode(subject, StandardCharsets.UTF_8) + "/versions",
                JSON.createObjectNode().put("schema", clean).toString());
        if (answer.statusCode() == 409 || answer.statusCode() == 422) {
            throw new SerializationException("The registry refused the schema of " + subject + ": "
                    + json(answer).path("message").asText());
        }
        int id = field(answer, "id").asInt();
        schemas.putIfAbsent(id, new Schema.Parser().parse(clean));
        ids.put(key, id);
        return id;
    }

    /** The schema with an id. */
    public Schema schema(int id) {
        Schema known = schemas.get(id);
        if (known != null) {
            return known;
        }
        HttpResponse<String> answer = call("/schemas/ids/" + id, null);
        // A proxy in front of a registry that is down can answer 404 too; only the registry's own code is believed.
        if (answer.statusCode() == 404 && json(answer).path("error_code").asInt() == 40403) {
            throw new SerializationException("unknown schema id " + id);
        }
        try {
            Schema schema = new Schema.Parser().parse(field(answer, "schema").asText());
            schemas.put(id, schema);
            return schema;
        } catch (AvroRuntimeException notAvro) {
            throw new SerializationException("schema id " + id + " is not a self-contained Avro schema", notAvro);
        }
    }

    private HttpResponse<String> call(String path, @Nullable String body) {
        IOException failure = null;
        HttpResponse<String> answer = null;
        for (String url : urls) {
            var request = HttpRequest.newBuilder(URI.create(url + path))
                    .timeout(TIMEOUT)
                    .header("Accept", CONTENT_TYPE);
            if (body != null) {
                request.header("Content-Type", CONTENT_TYPE).POST(HttpRequest.BodyPublishers.ofString(body));
            }
            if (!userInfo.isEmpty()) {
                request.header(
                        "Authorization",
                        "Basic " + Base64.getEncoder().encodeToString(userInfo.getBytes(StandardCharsets.UTF_8)));
            }
            try {
                answer = http.send(request.build(), HttpResponse.BodyHandlers.ofString());
                if (answer.statusCode() < 500) {
                    return answer;
                }
            } catch (IOException unreachable) {
                failure = unreachable;
            } catch (InterruptedException interrupted) {
                throw new InterruptException(interrupted);
            }
        }
        throw unavailable(answer == null ? "cannot be reached" : "answered HTTP " + answer.statusCode(), failure);
    }

    private JsonNode field(HttpResponse<String> answer, String name) {
        if (answer.statusCode() == 401 || answer.statusCode() == 403) {
            throw unavailable("refused the credentials (HTTP " + answer.statusCode() + "); set " + USER_INFO, null);
        }
        JsonNode value = json(answer).path(name);
        if (answer.statusCode() != 200 || value.isMissingNode()) {
            throw unavailable("answered HTTP " + answer.statusCode() + " with no " + name, null);
        }
        return value;
    }

    private JsonNode json(HttpResponse<String> answer) {
        try {
            return JSON.readTree(answer.body());
        } catch (IOException notJson) {
            throw unavailable("answered HTTP " + answer.statusCode() + " with something that is not JSON", null);
        }
    }

    private RegistryUnavailableException unavailable(String what, @Nullable IOException cause) {
        return new RegistryUnavailableException("The schema registry at " + String.join(",", urls) + " " + what, cause);
    }
}
