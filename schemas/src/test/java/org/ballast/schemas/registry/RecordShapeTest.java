package org.ballast.schemas.registry;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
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
import org.ballast.schemas.topic.Topics;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class RecordShapeTest {
    @BeforeAll
    static void trust() {
        AvroSerde.trustSchemas();
    }

    private interface Writing {
        void to(Encoder out) throws IOException;
    }

    @Test
    void everyTopicsRecordsAreWrittenAndReadAsAvroDoesIt() throws IOException {
        var writer = new RecordWriter();
        var reader = new RecordReader();
        for (Topic<?> topic : Namespaces.TOPICS) {
            SpecificData data = SpecificData.getForClass(topic.type());
            RecordShape shape = RecordShape.of(topic.schema(), data).orElseThrow();
            for (byte[] random : randomRecords(topic)) {
                Object record = byAvro(topic, random);

                assertThat(writer.write(new byte[0], shape, record))
                        .as(topic.name())
                        .isEqualTo(
                                bytes(out -> new SpecificDatumWriter<Object>(topic.schema(), data).write(record, out)));
                for (int again = 0; again < 2; again++) {
                    assertThat(reader.read(shape, random, 0)).as(topic.name()).isEqualTo(record);
                }
            }
        }
    }

    @Test
    void aDamagedRecordIsReadAsAvroReadsItOrIsLeftToAvro() throws IOException {
        var random = new SplittableRandom(1);
        var reader = new RecordReader();
        int read = 0;
        for (Topic<?> topic : List.of(Topics.BSP_ORDERS, Topics.JOURNAL, Topics.UNIT_STATES)) {
            RecordShape shape = RecordShape.of(topic.schema(), SpecificData.getForClass(topic.type()))
                    .orElseThrow();
            for (byte[] whole : randomRecords(topic)) {
                assertThat(reader.read(shape, Arrays.copyOf(whole, whole.length - 1), 0))
                        .isNull();
                assertThat(reader.read(shape, Arrays.copyOf(whole, whole.length + 1), 0))
                        .isNull();
                for (int trial = 0; trial < 40; trial++) {
                    byte[] damaged = whole.clone();
                    damaged[random.nextInt(damaged.length)] = (byte) random.nextInt();
                    Object record = reader.read(shape, damaged, 0);
                    if (record != null) {
                        assertThat(record).isEqualTo(byAvro(topic, damaged));
                        read++;
                    }
                }
            }
        }
        assertThat(read).isBetween(100, 3 * 12 * 40 - 100);
    }

    private static List<byte[]> randomRecords(Topic<?> topic) throws IOException {
        var records = new ArrayList<byte[]>();
        for (Object generic : new RandomData(topic.schema(), 12, 1L)) {
            records.add(bytes(out -> new GenericDatumWriter<Object>(topic.schema()).write(generic, out)));
        }
        return records;
    }

    private static Object byAvro(Topic<?> topic, byte[] bytes) throws IOException {
        return new SpecificDatumReader<Object>(topic.schema(), topic.schema(), SpecificData.getForClass(topic.type()))
                .read(null, DecoderFactory.get().binaryDecoder(bytes, null));
    }

    private static byte[] bytes(Writing writing) throws IOException {
        var bytes = new ByteArrayOutputStream();
        writing.to(EncoderFactory.get().directBinaryEncoder(bytes, null));
        return bytes.toByteArray();
    }
}
