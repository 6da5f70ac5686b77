package org.ballast.cli.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.avro.file.DataFileReader;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.EncoderFactory;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.ballast.cli.Ballast;
import org.ballast.cli.cluster.TestCluster;
import org.ballast.schemas.registry.RegistryClient;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Namespaces;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Each folder under {@code released} holds a history as one release wrote it: an Avro file for each topic, with that
 * release's schema in it. The folders are never edited. All record the quarter hour that docs/concepts.md works through.
 */
class ReleasedHistoryTest {
    @TempDir
    Path temp;

    @ParameterizedTest
    @ValueSource(strings = "0.1.0")
    void aReleasesHistoryIsExportedAndReplayed(String release) throws IOException {
        Cluster cluster = TestCluster.fresh();
        Namespaces.create(cluster, 1);
        try (var files = Files.newDirectoryStream(Path.of("src/test/resources/released", release))) {
            for (Path file : files) {
                load(cluster, file);
            }
        }
        Ballast.succeed(Ballast.on(cluster, "export", "--out", temp.resolve("stored")));
        Ballast.succeed(Ballast.on(
                cluster, "replay", "--into", TestCluster.fresh().namespace(), "--out", temp.resolve("replayed")));

        for (String results : List.of("stored", "replayed")) {
            assertThat(Ballast.rows(temp.resolve(results), "activations.csv"))
                    .map(row -> row.replaceAll("2030[^,]*,", ""))
                    .containsExactly(
                            "bm,gas,-5.000,90.00",
                            "mfrr,coal,10.000,90.00",
                            "mfrr,gas,20.000,90.00",
                            "rr,coal,10.000,40.00");
            assertThat(Ballast.rows(temp.resolve(results), "positions.csv"))
                    .hasSize(12)
                    .contains("coal,2030-01-07T10:00:00Z,150.000,20.000,170.000,");
        }
    }

    /** Writes the records with the schema that they were recorded with, under that schema's own id. */
    private static void load(Cluster cluster, Path file) throws IOException {
        String topic = cluster.name(file.getFileName().toString().replace(".avro", ""));
        try (var records = new DataFileReader<GenericRecord>(file.toFile(), new GenericDatumReader<>());
                var producer = cluster.producer()) {
            int id = new RegistryClient(cluster.properties()).register(topic + "-as-released", records.getSchema());
            for (GenericRecord record : records) {
                var bytes = new ByteArrayOutputStream();
                bytes.writeBytes(ByteBuffer.allocate(5).putInt(1, id).array());
                new GenericDatumWriter<GenericRecord>(records.getSchema())
                        .write(record, EncoderFactory.get().directBinaryEncoder(bytes, null));
                Namespaces.get(producer.send(new ProducerRecord<>(topic, "recorded", bytes.toByteArray())));
            }
        }
    }
}
