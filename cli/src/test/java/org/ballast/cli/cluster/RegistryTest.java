package org.ballast.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.avro.io.EncoderFactory;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;
import org.ballast.avro.ActivatedRecord;
import org.ballast.avro.JournalRecord;
import org.ballast.avro.SettingsRecord;
import org.ballast.avro.SubjectRecord;
import org.ballast.cli.Ballast;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.feeds.scenario.ScenarioReader;
import org.ballast.model.input.Input;
import org.ballast.model.series.Update;
import org.ballast.model.unit.Unit;
import org.ballast.schemas.mapping.InputMapping;
import org.ballast.schemas.registry.RegistryClient;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Topics;
import org.ballast.sequencer.admission.Admission;
import org.ballast.sequencer.source.Arrival;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RegistryTest {
    private static final String PLAN =
            "{\"type\":\"record\",\"name\":\"Plan\",\"fields\":[{\"name\":\"mw\",\"type\":\"double\"}%s]}";

    @TempDir
    Path temp;

    private static Schema plan(String moreFields) {
        return new Schema.Parser().parse(PLAN.formatted(moreFields));
    }

    private static RegistryClient client(EmbeddedRegistry registry) {
        return new RegistryClient(Map.of(RegistryClient.URL, registry.url()));
    }

    @Test
    void schemasOutliveTheRegistryAndOneThatCannotReadAnEarlierVersionIsRefused() throws Exception {
        Schema second = plan(",{\"name\":\"note\",\"type\":\"string\",\"default\":\"\"}");
        try (var registry = new EmbeddedRegistry(temp.resolve("schemas.json"), 0)) {
            assertThat(List.of(
                            client(registry).register("plans-value", plan("")),
                            client(registry).register("plans-value", second)))
                    .containsExactly(1, 2);
        }
        try (var registry = new EmbeddedRegistry(temp.resolve("schemas.json"), 0)) {
            assertThat(client(registry).schema(2)).isEqualTo(second);
            assertThat(client(registry).register("other-value", second)).isEqualTo(2);
            // This one could read the second version, but not the first.
            assertThatThrownBy(() ->
                            client(registry).register("plans-value", plan(",{\"name\":\"note\",\"type\":\"string\"}")))
                    .hasMessageContaining("version 1")
                    .hasMessageContaining("note");
            assertThat(Ballast.get(registry.url() + "/subjects/plans-value/versions")
                            .body())
                    .isEqualTo("[1,2]");
        }
    }

    @Test
    void aKillInTheMiddleOfAWriteOrOfAMergeLosesAndDoublesNoSchema() throws Exception {
        Path file = temp.resolve("schemas.json");
        Path log = temp.resolve("schemas.json.log");
        try (var registry = new EmbeddedRegistry(file, 0)) {
            client(registry).register("plans-value", plan(""));
        }
        String written = Files.readString(log);
        for (int start = 0; start < 2; start++) {
            Files.writeString(log, written + written.substring(0, 30));
            try (var registry = new EmbeddedRegistry(file, 0)) {
                assertThat(Ballast.get(registry.url() + "/subjects/plans-value/versions")
                                .body())
                        .isEqualTo("[1]");
            }
        }
    }

    @Test
    void theWireFormatIsConfluentsAndTheRegisteredSchemaHasNoJavaInIt() throws Exception {
        try (var registry = new EmbeddedRegistry(temp.resolve("schemas.json"), 0)) {
            var cluster = new Cluster(Map.of(RegistryClient.URL, registry.url()), "wire");
            assertThat(cluster.encode(Topics.SUBJECTS, new SubjectRecord("ab")))
                    .containsExactly(0, 0, 0, 0, 1, 4, 'a', 'b', /* defined */ 1, /* no bus */ 0);
            cluster.encode(
                    Topics.JOURNAL, new JournalRecord(0L, Instant.EPOCH, new SettingsRecord(Instant.EPOCH, List.of())));
            assertThat(Ballast.get(registry.url() + "/subjects/wire.journal-value/versions/latest")
                            .body())
                    .contains("JournalRecord")
                    .doesNotContain("avro.java");
        }
    }

    @Test
    void damagedBytesAreOnlyEverRefusedCleanly() throws IOException {
        try (var registry = new EmbeddedRegistry(temp.resolve("schemas.json"), 0)) {
            var cluster = new Cluster(Map.of(RegistryClient.URL, registry.url()), "fuzz");
            Scenario example = ScenarioReader.read(Ballast.EXAMPLE, List.of());
            var admission = new Admission(List.of());
            var random = new Random(5);
            int refused = 0;
            for (int round = 0; round < 5000; round++) {
                Input input = example.inputs()
                        .get(random.nextInt(
                                round % 2 == 0 ? 20 : example.inputs().size()));
                byte[] bytes = input instanceof Unit unit
                        ? cluster.encode(Topics.UNITS, InputMapping.unitRecord(unit))
                        : cluster.encode(Topics.UNIT_PLANS, InputMapping.updateRecord((Update) input));
                int at = 5 + random.nextInt(bytes.length - 5);
                // The run of high bits reads as a length or a count of about a billion.
                byte[] damage = round % 3 == 0 ? new byte[] {-2, -1, -1, -1, 7} : new byte[] {(byte) random.nextInt()};
                System.arraycopy(damage, 0, bytes, at, Math.min(damage.length, bytes.length - at));
                var received = Arrival.Received.read(
                        cluster,
                        Topics.of(input),
                        new ConsumerRecord<>("fuzz", 0, 0, "key", bytes),
                        example.settings().from());
                List<String> reasons = received.input() == null
                        ? List.of(received.fault())
                        : admission
                                .judge(received.input(), received.time(), example.settings())
                                .refusals();
                assertThat(reasons).allMatch(reason -> reason.matches("(?s)[a-z_.]+: .+"));
                refused += reasons.size();
            }
            assertThat(refused).isGreaterThan(1000);
        }
    }

    /** Stands where Confluent's serde would, and is configured as that one is. */
    public static final class ForeignSerde implements Serde<SubjectRecord> {
        private Map<String, ?> config;

        @Override
        public void configure(Map<String, ?> given, boolean isKey) {
            config = given;
        }

        @Override
        public Serializer<SubjectRecord> serializer() {
            return (topic, value) -> (topic + " " + config.get("specific.avro.reader") + " "
                            + config.get("auto.register.schemas"))
                    .getBytes(StandardCharsets.UTF_8);
        }

        @Override
        public Deserializer<SubjectRecord> deserializer() {
            return (topic, bytes) -> new SubjectRecord(new String(bytes, StandardCharsets.UTF_8));
        }
    }

    @Test
    void aSettingSwapsTheSerde() {
        Function<String, Cluster> with = serde -> new Cluster(
                Map.of(
                        RegistryClient.URL,
                        "http://127.0.0.1:1",
                        Cluster.SERDE,
                        serde,
                        "auto.register.schemas",
                        "false"),
                "swap");
        Cluster cluster = with.apply(ForeignSerde.class.getName());
        assertThat(cluster.decode(Topics.SUBJECTS, cluster.encode(Topics.SUBJECTS, new SubjectRecord("u")))
                        .getName())
                .isEqualTo("swap.subjects true false");
        assertThatThrownBy(() -> with.apply("no.Such").serde(SubjectRecord.class))
                .hasMessageContaining("value.serde: 'no.Such' is not a Serde on the class path");
    }

    @Test
    void anArrayOfRecordsThatHaveSinceGainedFieldsIsReadAndACutOneIsNot() throws Exception {
        Schema written = new Schema.Parser()
                        .parse(Ballast.ROOT
                                .resolve("schemas/src/test/resources/released/0.1.0.avsc")
                                .toFile())
                        .getTypes()
                        .stream()
                        .filter(type -> type.getName().equals("JournalRecord"))
                        .flatMap(journal -> journal.getField("event").schema().getTypes().stream())
                        .filter(type -> type.getName().equals("ActivatedRecord"))
                        .findFirst()
                        .orElseThrow();
        var activation = new GenericRecordBuilder(
                written.getField("activations").schema().getElementType());
        List.of("process", "unit", "zone").forEach(field -> activation.set(field, "u"));
        List.of("frame_start", "start", "end").forEach(field -> activation.set(field, 0L));
        var old = new GenericRecordBuilder(written)
                .set(
                        "activations",
                        Collections.nCopies(
                                50, activation.set("mw", 7.0).set("price", 9.0).build()))
                .build();
        try (var registry = new EmbeddedRegistry(temp.resolve("schemas.json"), 0)) {
            var bytes = new ByteArrayOutputStream();
            bytes.writeBytes(ByteBuffer.allocate(5)
                    .put((byte) 0)
                    .putInt(client(registry).register("old-value", written))
                    .array());
            new GenericDatumWriter<Object>(written)
                    .write(old, EncoderFactory.get().directBinaryEncoder(bytes, null));
            var reader = new Cluster(Map.of(RegistryClient.URL, registry.url()), "any")
                    .serde(ActivatedRecord.class)
                    .deserializer();

            assertThat(reader.deserialize("old", bytes.toByteArray()).getActivations())
                    .hasSize(50)
                    .allMatch(read -> read.getMw() == 7 && read.getPurpose().equals("balance"));
            assertThatThrownBy(() -> reader.deserialize("old", Arrays.copyOf(bytes.toByteArray(), 200)))
                    .hasMessageContaining("does not match");
        }
    }
}
