package org.ballast.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.TrustManagerFactory;
import org.apache.avro.Schema;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.SerializationException;
import org.ballast.avro.SubjectRecord;
import org.ballast.cli.Ballast;
import org.ballast.cli.cluster.StrictRegistry.Answer;
import org.ballast.cli.pipeline.TinyGrid;
import org.ballast.model.series.Update;
import org.ballast.schemas.mapping.InputMapping;
import org.ballast.schemas.registry.Outages;
import org.ballast.schemas.registry.Pause;
import org.ballast.schemas.registry.RegistryClient;
import org.ballast.schemas.registry.RegistryUnavailableException;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Topics;
import org.ballast.sequencer.source.Arrival;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The client against a registry that is set up as Confluent's are in production. */
class SecuredRegistryTest {
    private static final String SECRET = "swordfish-of-this-test";
    private static final Answer TEXT = Answer.ok(Map.of("schema", "\"string\""));
    private static final String GUID = "0a0b0c0d-0102-0304-0506-0708090a0b0c";

    @TempDir
    Path temp;

    private StrictRegistry registry;

    @BeforeEach
    void start() throws IOException {
        registry = new StrictRegistry();
    }

    @AfterEach
    void stop() {
        registry.close();
    }

    private Cluster cluster(String... assignments) {
        var properties = new HashMap<>(Map.of(RegistryClient.URL, registry.url()));
        Stream.of(assignments).map(each -> each.split("=", 2)).forEach(pair -> properties.put(pair[0], pair[1]));
        return new Cluster(properties, "strict");
    }

    private RegistryClient client(String... assignments) {
        return cluster(assignments).registry();
    }

    @Test
    void aFixedTokenGoesWithItsClusterAndPool() {
        registry.on(
                "GET /schemas/ids/1",
                request -> Stream.of("Authorization", "target-sr-cluster", "Confluent-Identity-Pool-Id", "X-Team")
                                .map(request.headers()::getFirst)
                                .toList()
                                .equals(List.of("Bearer " + SECRET, "lsrc-1", "pool-1", "grid"))
                        ? TEXT
                        : Answer.error(401));

        assertThat(client(
                                "bearer.auth.credentials.source=STATIC_TOKEN",
                                "bearer.auth.token=" + SECRET,
                                "bearer.auth.logical.cluster=lsrc-1",
                                "schema.registry.bearer.auth.identity.pool.id=pool-1",
                                "request.header.X-Team=grid")
                        .schema(1)
                        .getName())
                .isEqualTo("string");
        assertThatThrownBy(() -> client("bearer.auth.token=" + SECRET).schema(1))
                .isInstanceOf(RegistryUnavailableException.class)
                .hasMessageContaining("refused the credentials")
                .hasMessageNotContaining(SECRET);
    }

    @Test
    void aRegistrationThatIsSlowOrLosesItsConnectionIsTriedAgain() {
        var calls = new AtomicInteger();
        registry.on("POST /subjects/slow/versions", request -> {
            if (calls.incrementAndGet() == 1) {
                Pause.of(Duration.ofMillis(5300));
            }
            return Answer.ok(Map.of("id", 7));
        });
        registry.on("POST /subjects/cut/versions", request -> {
            if (calls.incrementAndGet() == 3) {
                throw new IllegalStateException("The connection ends with no answer");
            }
            return Answer.ok(Map.of("id", 8));
        });

        assertThat(client().register("slow", Schema.create(Schema.Type.STRING))).isEqualTo(7);
        assertThat(client().register("cut", Schema.create(Schema.Type.INT))).isEqualTo(8);
        assertThat(calls).hasValue(4);
    }

    @Test
    void anIssuedTokenIsKeptUntilItIsRefused() {
        var issued = new AtomicInteger();
        var valid = new AtomicInteger(1);
        registry.on(
                "POST /token",
                request -> request.body().equals("grant_type=client_credentials&scope=read+write")
                                && request.headers().getFirst("Authorization").equals("Basic aWQ6c2VjcmV0")
                        ? Answer.ok(Map.of("access_token", "t" + issued.incrementAndGet(), "expires_in", 3600))
                        : Answer.error(401));
        registry.on(
                "GET /subjects",
                request -> request.headers().getFirst("Authorization").equals("Bearer t" + valid)
                        ? Answer.ok(List.of("a"))
                        : Answer.error(401));
        Function<String, RegistryClient> withSecret = secret -> client(
                "bearer.auth.credentials.source=OAUTHBEARER",
                "bearer.auth.issuer.endpoint.url=" + registry.url() + "/token",
                "bearer.auth.client.id=id",
                "bearer.auth.client.secret=" + secret,
                "bearer.auth.scope=read write");
        RegistryClient client = withSecret.apply("secret");

        assertThat(client.subjects()).isEqualTo(client.subjects()).containsExactly("a");
        assertThat(issued).hasValue(1);
        valid.set(2);
        assertThat(Outages.outlast(client::subjects)).containsExactly("a");
        assertThat(issued).hasValue(2);
        assertThatThrownBy(withSecret.apply(SECRET)::subjects)
                .isInstanceOf(RegistryUnavailableException.class)
                .hasMessageContaining("bearer.auth.client.secret")
                .hasMessageNotContaining(SECRET);
    }

    @Test
    void tlsUsesTheRegistrysOwnStoresAndChecksTheServer() throws Exception {
        Path store = temp.resolve("keys.p12");
        assertThat(Ballast.tool(
                                temp,
                                Path.of(System.getProperty("java.home"), "bin", "keytool")
                                        .toString(),
                                "-genkeypair",
                                "-keyalg",
                                "EC",
                                "-dname",
                                "CN=test",
                                "-ext",
                                "san=ip:127.0.0.1",
                                "-keystore",
                                store.toString(),
                                "-storepass",
                                SECRET)
                        .code())
                .isZero();
        KeyStore keys = KeyStore.getInstance(store.toFile(), SECRET.toCharArray());
        var own = KeyManagerFactory.getInstance("PKIX");
        own.init(keys, SECRET.toCharArray());
        var trusted = TrustManagerFactory.getInstance("PKIX");
        trusted.init(keys);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(own.getKeyManagers(), trusted.getTrustManagers(), null);
        registry.close();
        registry = StrictRegistry.overTls(context);
        registry.on("GET /schemas/ids/1", request -> TEXT);
        String trust = "schema.registry.ssl.truststore.location=" + store;
        String trustPassword = "schema.registry.ssl.truststore.password=" + SECRET;
        String key = "schema.registry.ssl.keystore.location=" + store;
        String keyPassword = "schema.registry.ssl.keystore.password=" + SECRET;

        assertThat(client(trust, trustPassword, key, keyPassword).schema(1).getName())
                .isEqualTo("string");
        for (RegistryClient refused : List.of(
                client(trust, trustPassword),
                client(key, keyPassword),
                client(
                        trust,
                        trustPassword,
                        key,
                        keyPassword,
                        RegistryClient.URL + "=" + registry.url().replace("127.0.0.1", "localhost")))) {
            assertThatThrownBy(() -> refused.schema(1)).isInstanceOf(RegistryUnavailableException.class);
        }
        assertThat(registry.requests).hasSize(1);
        assertThatThrownBy(() -> client(trust, trustPassword + "x"))
                .hasMessageContaining("schema.registry.ssl.* cannot be used")
                .hasMessageNotContaining(SECRET);
    }

    @Test
    void withoutAutoRegistrationSchemasAreOnlyLookedUp() {
        registry.on("POST /subjects/strict.subjects-value", request -> Answer.ok(Map.of("id", 7)));
        registry.on("POST /subjects/strict.units-value", request -> Answer.error(40403));
        Cluster cluster = cluster("auto.register.schemas=false");

        assertThat(cluster.encode(Topics.SUBJECTS, new SubjectRecord("a")))
                .containsExactly(0, 0, 0, 0, 7, 2, 'a', /* defined */ 1, /* no bus */ 0);
        assertThatThrownBy(() -> cluster.registry().register("strict.units-value", Topics.UNITS.schema()))
                .hasMessageContainingAll("strict.units-value", "auto.register.schemas", "create-namespace");
        assertThat(registry.requests).noneMatch(request -> request.line().endsWith("/versions"));
    }

    private static String record(String name, String... fieldTypes) {
        return IntStream.range(0, fieldTypes.length)
                .mapToObj(index -> "{\"name\":\"f" + index + "\",\"type\":\"" + fieldTypes[index] + "\"}")
                .collect(Collectors.joining(",", "{\"type\":\"record\",\"name\":\"" + name + "\",\"fields\":[", "]}"));
    }

    private static Map<String, Object> referring(String schema, String... subjects) {
        return Map.of(
                "schema",
                schema,
                "references",
                Stream.of(subjects)
                        .map(subject -> Map.of("name", subject, "subject", subject, "version", 1))
                        .toList());
    }

    @Test
    void referencesAreFollowedAndOneThatIsSharedIsReadOnce() {
        registry.on(
                "GET /schemas/ids/1",
                request -> Answer.ok(referring(record("Plan", "Span", "Power"), "span", "power")));
        registry.on(
                "GET /subjects/span/versions/1?deleted=true",
                request -> Answer.ok(referring(record("Span", "Power"), "power")));
        registry.on(
                "GET /subjects/power/versions/1?deleted=true",
                request -> Answer.ok(referring(record("Power", "double"))));
        registry.on("GET /schemas/ids/2", request -> Answer.ok(referring(record("Plan", "Gone"), "gone")));
        registry.on("GET /subjects/gone/versions/1?deleted=true", request -> Answer.error(40401));
        registry.on(
                "GET /schemas/ids/3",
                request -> Answer.ok(Map.of("schema", "{\"type\":\"string\"}", "schemaType", "JSON")));

        assertThat(client().schema(1).getField("f0").schema().getField("f0").schema())
                .isEqualTo(new Schema.Parser().parse(record("Power", "double")));
        assertThatThrownBy(() -> client().schema(2))
                .isInstanceOf(SerializationException.class)
                .hasMessageContaining("version 1 of gone");
        assertThatThrownBy(() -> client().schema(3))
                .isInstanceOf(SerializationException.class)
                .hasMessageContaining("JSON, not Avro");
    }

    @Test
    void theEmbeddedRegistryTakesReferencesAndGivesGuids() throws Exception {
        try (var embedded = new EmbeddedRegistry(temp.resolve("schemas.json"), 0)) {
            post(embedded, "power", referring(record("Power", "double")));
            post(embedded, "span", referring(record("Span", "Power"), "power"));
            JsonNode plan = post(embedded, "plan", referring(record("Plan", "Span", "Power"), "span", "power"));

            String text = new ObjectMapper()
                    .readTree(Ballast.get(embedded.url() + "/schemas/guids/"
                                    + plan.path("guid").asText())
                            .body())
                    .path("schema")
                    .asText();
            assertThat(new Schema.Parser().parse(text).getField("f1").schema())
                    .isEqualTo(new Schema.Parser().parse(record("Power", "double")));
        }
    }

    private static JsonNode post(EmbeddedRegistry embedded, String subject, Object body)
            throws IOException, InterruptedException {
        var json = new ObjectMapper();
        var answer = HttpClient.newHttpClient()
                .send(
                        HttpRequest.newBuilder(URI.create(embedded.url() + "/subjects/" + subject + "/versions"))
                                .POST(HttpRequest.BodyPublishers.ofString(json.writeValueAsString(body)))
                                .build(),
                        HttpResponse.BodyHandlers.ofString());
        assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
        return json.readTree(answer.body());
    }

    @Test
    void inputMayNameItsSchemaInAHeader() {
        Answer schema = Answer.ok(Map.of("schema", Topics.UNIT_PLANS.schema().toString()));
        registry.on("POST /subjects/strict.unit-plans-value/versions", request -> Answer.ok(Map.of("id", 9)));
        registry.on("GET /schemas/ids/9", request -> schema);
        registry.on("GET /schemas/guids/" + GUID, request -> schema);
        Update update = TinyGrid.forecast(1, -160);
        byte[] framed = cluster().encode(Topics.UNIT_PLANS, InputMapping.updateRecord(update));
        Function<byte[], Arrival.Received> withHeader = header -> {
            var record = new ConsumerRecord<>(
                    "strict.unit-plans", 0, 0, "town", Arrays.copyOfRange(framed, 5, framed.length));
            record.headers().add("__value_schema_id", header);
            return Arrival.Received.read(cluster(), Topics.UNIT_PLANS, record, Instant.EPOCH);
        };

        assertThat(withHeader
                        .apply(new byte[] {1, 10, 11, 12, 13, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12})
                        .input())
                .isEqualTo(update);
        assertThat(withHeader.apply(new byte[] {0, 0, 0, 0, 9}).input()).isEqualTo(update);
        assertThat(withHeader.apply(Arrays.copyOf(new byte[] {1}, 17)).fault())
                .contains("unknown schema id " + new UUID(0, 0));
        assertThat(withHeader.apply(new byte[] {1, 2}).fault()).contains("the header __value_schema_id");
    }

    /** Named and worded as the exception of Confluent's client. */
    private static final class RestClientException extends Exception {
        private static final long serialVersionUID = 1;

        RestClientException(int code) {
            super("Refused; error code: " + code);
        }
    }

    @Test
    void whatConfluentsSerdeThrowsCountsAgainstARecordOnlyIfItsSchemaIsAtFault() {
        IntFunction<Throwable> wrapped =
                code -> new SerializationException("Error retrieving Avro schema", new RestClientException(code));

        assertThat(IntStream.of(401, 403, 40101, 40301, 404, 429, 500, 50001).mapToObj(wrapped))
                .allMatch(Outages::explain);
        assertThat(List.of(
                        new AuthenticationException("refused"),
                        new AuthorizationException("refused"),
                        new InvalidConfigurationException("Unauthorized; error code: 401"),
                        new SerializationException(
                                "Error retrieving Avro schema", new SSLHandshakeException("expired"))))
                .allMatch(Outages::explain);
        assertThat(IntStream.of(40403, 40401, 409, 42201).mapToObj(wrapped)).noneMatch(Outages::explain);
        assertThat(Outages.explain(
                        new SerializationException("a record's text; error code: 401", new IOException("short"))))
                .isFalse();
    }

    @Test
    void noPropertyIsIgnoredInSilence() {
        assertThat(client(
                                "use.latest.version=true",
                                "normalize.schemas=false",
                                "proxy.host=127.0.0.1",
                                "basic.auth.credentials.source=SASL_INHERIT",
                                "schema.registry.ssl.endpoint.identification.algorithm=",
                                "bearer.auth.tokn=x",
                                "linger.ms=1")
                        .ignoredProperties())
                .containsExactly(
                        "basic.auth.credentials.source",
                        "bearer.auth.tokn",
                        "proxy.host",
                        "schema.registry.ssl.endpoint.identification.algorithm",
                        "use.latest.version");
        assertThatThrownBy(() -> client("bearer.auth.credentials.source=STATIC_TOKEN"))
                .hasMessageContaining("bearer.auth.token is needed");
        assertThatThrownBy(() -> client("bearer.auth.token=a", "basic.auth.user.info=b:c"))
                .hasMessageContaining("not both");
        assertThatThrownBy(() -> client("bearer.auth.token=" + SECRET + "\nx"))
                .hasMessageContaining("Authorization")
                .hasMessageNotContaining(SECRET);
        assertThatThrownBy(() -> client("auto.register.schemas=no")).hasMessageContaining("true or false");
    }
}
