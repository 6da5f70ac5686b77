package org.ballast.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.specific.SpecificRecordBase;
import org.ballast.schemas.registry.AvroSerde;
import org.ballast.schemas.registry.RegistryClient;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A user's record may have types that no topic of Ballast has. */
class OwnSchemaTest {
    /** As Avro's compiler would make it. */
    public static final class Reading extends SpecificRecordBase {
        private static final long serialVersionUID = 1;

        public static final Schema SCHEMA$ = SchemaBuilder.record("Reading")
                .namespace("org.example")
                .fields()
                .requiredFloat("hertz")
                .endRecord();

        @Override
        public Schema getSchema() {
            return SCHEMA$;
        }

        @Override
        public Object get(int field) {
            return 50f;
        }

        @Override
        public void put(int field, Object value) {
            throw new UnsupportedOperationException();
        }
    }

    @Test
    void itIsWrittenByAvroItself(@TempDir Path temp) throws IOException {
        try (var registry = new EmbeddedRegistry(temp.resolve("schemas.json"), 0);
                var serde = new AvroSerde<Reading>()) {
            serde.configure(Map.of(AvroSerde.TYPE, Reading.class, RegistryClient.URL, registry.url()), false);

            // The first schema's id, and then 50 as a float with its lowest byte first.
            assertThat(serde.serializer().serialize("frequency", new Reading()))
                    .containsExactly(0, 0, 0, 0, 1, 0, 0, 0x48, 0x42);
        }
    }
}
