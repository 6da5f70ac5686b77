package org.ballast.schemas.registry;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.util.RandomData;
import org.ballast.schemas.topic.Namespaces;
import org.ballast.schemas.topic.Topic;
import org.junit.jupiter.api.Test;

class RecordWriterTest {
    private interface Writing {
        void to(Encoder out) throws IOException;
    }

    @Test
    void everyTopicsRecordsAreWrittenAsAvroWritesThem() throws IOException {
        AvroSerde.trustSchemas();
        for (Topic<?> topic : Namespaces.TOPICS) {
            Schema schema = topic.schema();
            SpecificData data = SpecificData.getForClass(topic.type());
            RecordWriter writer = RecordWriter.of(schema, data);
            var reader = new SpecificDatumReader<Object>(schema, schema, data);
            for (Object generic : new RandomData(schema, 12, 1L)) {
                byte[] random = bytes(out -> new GenericDatumWriter<Object>(schema).write(generic, out));
                Object record = reader.read(null, DecoderFactory.get().binaryDecoder(random, null));

                assertThat(bytes(out -> writer.write(record, out)))
                        .as(topic.name())
                        .isEqualTo(bytes(out -> new SpecificDatumWriter<Object>(schema, data).write(record, out)));
            }
        }
    }

    private static byte[] bytes(Writing writing) throws IOException {
        var bytes = new ByteArrayOutputStream();
        writing.to(EncoderFactory.get().directBinaryEncoder(bytes, null));
        return bytes.toByteArray();
    }
}
