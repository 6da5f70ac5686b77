package org.ballast.schemas.registry;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.SerializationException;
import org.ballast.schemas.registry.RegistryHttp.Answer;

/** A caching client for Confluent's Schema Registry API, configured with Confluent's property names. */
public final class RegistryClient {
    public static final String URL = "schema.registry.url";
    public static final String USER_INFO = "basic.auth.user.info";
    public static final String CONTENT_TYPE = "application/vnd.schemaregistry.v1+json";

    private static final String AUTO_REGISTER = "auto.register.schemas";
    private static final int NO_SUBJECT = 40401;
    private static final int NO_VERSION = 40402;
    private static final int NO_SCHEMA = 40403;
    private static final int MOST_REFERENCES = 100;

    private final RegistryProperties properties;
    private final RegistryHttp http;
    private final Map<String, Integer> ids = new ConcurrentHashMap<>();
    private final Map<SchemaId, Schema> schemas = new ConcurrentHashMap<>();

    public RegistryClient(Map<String, ?> properties) {
        this.properties = new RegistryProperties(properties);
        this.http = new RegistryHttp(this.properties);
        if (!this.properties.get(AUTO_REGISTER).matches("(?i)true|false|")) {
            throw new ConfigException(AUTO_REGISTER + " must be true or false");
        }
    }

    /** The names of the given properties that Confluent's serde would follow and this client does not. */
    public List<String> ignoredProperties() {
        return properties.ignored();
    }

    /** Whether it may add schemas, which {@code auto.register.schemas=false} forbids. */
    public boolean registers() {
        return !properties.get(AUTO_REGISTER).equalsIgnoreCase("false");
    }

    /** Registers a schema under a subject, or finds it there, and returns its id. */
    public int register(String subject, Schema schema) {
        String key = subject + " " + schema.getFullName();
        Integer known = ids.get(key);
        if (known != null) {
            return known;
        }
        int id = registers()
                ? add(subject, schema)
                : find(subject, schema)
                        .orElseThrow(() -> new SerializationException(
                                "The registry lacks this version of the schema of " + subject + ", and " + AUTO_REGISTER
                                        + " is false; run 'ballast create-namespace' once without that property"));
        schemas.putIfAbsent(SchemaId.of(id), new Schema.Parser().parse(clean(schema)));
        ids.put(key, id);
        return id;
    }

    private int add(String subject, Schema schema) {
        Answer answer = post(path(subject) + "/versions", schema);
        if (answer.status() == 409 || answer.status() == 422) {
            throw new SerializationException("The registry refused the schema of " + subject + ": " + answer.message());
        }
        return http.field(answer, "id").asInt();
    }

    /** The id of a schema, if the subject holds it. This changes nothing. */
    public OptionalInt find(String subject, Schema schema) {
        Answer answer = post(path(subject), schema);
        return isAbsent(answer)
                ? OptionalInt.empty()
                : OptionalInt.of(http.field(answer, "id").asInt());
    }

    /** Whether the schema may follow the subject's latest version, if it has one. This changes nothing. */
    public boolean isCompatible(String subject, Schema schema) {
        Answer answer = post("/compatibility" + path(subject) + "/versions/latest", schema);
        return isAbsent(answer) || http.field(answer, "is_compatible").asBoolean();
    }

    public List<String> subjects() {
        return http.success(http.call("GET", "/subjects", null))
                .valueStream()
                .map(JsonNode::asText)
                .toList();
    }

    /** Deletes a subject softly: records elsewhere that carry its ids can still be read. */
    public void delete(String subject) {
        http.success(http.call("DELETE", path(subject), null));
        ids.keySet().removeIf(key -> key.startsWith(subject + " "));
    }

    /** The schema with an id. */
    public Schema schema(int id) {
        return schema(SchemaId.of(id));
    }

    Schema schema(SchemaId id) {
        Schema known = schemas.get(id);
        if (known != null) {
            return known;
        }
        Answer answer = http.glance((id.guid() ? "/schemas/guids/" : "/schemas/ids/") + id.text());
        // A registry from before GUIDs does not know the route, and never will know the schema.
        if (isAbsent(answer) || (id.guid() && answer.code() == 404)) {
            throw new SerializationException("unknown " + id);
        }
        Schema schema = parse(id, answer, new Schema.Parser(), new HashSet<>());
        schemas.put(id, schema);
        return schema;
    }

    /** The schemas that it refers to are parsed first, each once. */
    private Schema parse(SchemaId id, Answer answer, Schema.Parser parser, Set<String> seen) {
        String text = http.field(answer, "schema").asText();
        String type = answer.body().path("schemaType").asText("AVRO");
        if (!type.equals("AVRO")) {
            throw new SerializationException(id + " is " + type + ", not Avro");
        }
        for (JsonNode reference : answer.body().path("references")) {
            String subject = reference.path("subject").asText();
            int version = reference.path("version").asInt();
            if (seen.size() > MOST_REFERENCES) {
                throw new SerializationException(id + " refers to more than " + MOST_REFERENCES + " schemas");
            } else if (seen.add(subject + " " + version)) {
                Answer referred = http.glance(path(subject) + "/versions/" + version + "?deleted=true");
                if (isAbsent(referred)) {
                    throw new SerializationException(
                            id + " refers to version " + version + " of " + subject + ", which the registry lacks");
                }
                parse(id, referred, parser, seen);
            }
        }
        try {
            return parser.parse(text);
        } catch (RuntimeException notAvro) {
            throw new SerializationException(id + " is not a valid Avro schema", notAvro);
        }
    }

    private Answer post(String path, Schema schema) {
        return http.call("POST", path, JsonNodeFactory.instance.objectNode().put("schema", clean(schema)));
    }

    /** The generated classes carry a hint for Java that other languages' clients must not see. */
    private static String clean(Schema schema) {
        return schema.toString()
                .replace("{\"type\":\"string\",\"avro.java.string\":\"String\"}", "\"string\"")
                .replace(",\"avro.java.string\":\"String\"", "");
    }

    private static boolean isAbsent(Answer answer) {
        return answer.code() == NO_SUBJECT || answer.code() == NO_VERSION || answer.code() == NO_SCHEMA;
    }

    private static String path(String subject) {
        return "/subjects/" + URLEncoder.encode(subject, StandardCharsets.UTF_8).replace("+", "%20");
    }
}
