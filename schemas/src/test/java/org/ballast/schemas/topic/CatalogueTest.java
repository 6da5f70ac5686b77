package org.ballast.schemas.topic;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.specific.SpecificData;
import org.ballast.avro.FleetEntryRecord;
import org.ballast.avro.GatheredSharesRecord;
import org.ballast.schemas.registry.AvroSerde;
import org.junit.jupiter.api.Test;

class CatalogueTest {
    private static List<Schema> current() {
        AvroSerde.trustSchemas();
        return Stream.concat(
                        Topics.ALL.stream().<Class<?>>map(Topic::type),
                        Stream.of(FleetEntryRecord.class, GatheredSharesRecord.class))
                .distinct()
                .map(SpecificData.get()::getSchema)
                .toList();
    }

    private static Stream<Schema> records(Schema schema) {
        return switch (schema.getType()) {
            case RECORD ->
                Stream.concat(Stream.of(schema), schema.getFields().stream().flatMap(field -> records(field.schema())));
            case UNION -> schema.getTypes().stream().flatMap(CatalogueTest::records);
            case ARRAY -> records(schema.getElementType());
            default -> Stream.empty();
        };
    }

    @Test
    void everyFieldIsDocumented() {
        assertThat(current().stream().flatMap(CatalogueTest::records).flatMap(record -> record.getFields().stream()))
                .isNotEmpty()
                .allSatisfy(field -> assertThat(field.doc()).as(field.name()).isNotBlank());
    }

    /** Each file under {@code released} is a union of the schemas of one release. It is never edited. */
    @Test
    void todaysSchemasReadWhatEveryReleaseWrote() throws IOException {
        Schema today = Schema.createUnion(current());
        try (Stream<Path> files = Files.list(Path.of("src/test/resources/released"))) {
            List<Path> releases = files.toList();
            assertThat(releases).isNotEmpty();
            for (Path release : releases) {
                assertThat(SchemaCompatibility.checkReaderWriterCompatibility(
                                        today, new Schema.Parser().parse(release.toFile()))
                                .getResult()
                                .getIncompatibilities())
                        .as(release.toString())
                        .isEmpty();
            }
        }
    }
}
