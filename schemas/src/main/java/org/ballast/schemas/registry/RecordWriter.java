package org.ballast.schemas.registry;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.avro.io.Encoder;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecordBase;

/**
 * Writes the bytes that Avro's own writer does, but looks at the schema once instead of at every value. A type that it
 * has no way of its own for is left to Avro.
 */
interface RecordWriter {
    void write(Object value, Encoder out) throws IOException;

    /** The schema must not be recursive. */
    static RecordWriter of(Schema schema, SpecificData data) {
        if (schema.getLogicalType() instanceof LogicalTypes.TimestampMillis) {
            return (value, out) -> out.writeLong(((Instant) value).toEpochMilli());
        }
        return switch (schema.getType()) {
            case RECORD -> ofRecord(schema, data);
            case ARRAY -> ofArray(of(schema.getElementType(), data));
            case UNION -> ofUnion(schema, data);
            case STRING -> (value, out) -> out.writeString(value.toString());
            case DOUBLE -> (value, out) -> out.writeDouble((Double) value);
            case INT -> (value, out) -> out.writeInt((Integer) value);
            case LONG -> (value, out) -> out.writeLong((Long) value);
            case BOOLEAN -> (value, out) -> out.writeBoolean((Boolean) value);
            case NULL -> (value, out) -> out.writeNull();
            default -> new SpecificDatumWriter<Object>(schema, data)::write;
        };
    }

    private static RecordWriter ofRecord(Schema schema, SpecificData data) {
        RecordWriter[] fields = schema.getFields().stream()
                .map(field -> of(field.schema(), data))
                .toArray(RecordWriter[]::new);
        return (value, out) -> {
            var record = (SpecificRecordBase) value;
            for (int i = 0; i < fields.length; i++) {
                fields[i].write(record.get(i), out);
            }
        };
    }

    private static RecordWriter ofArray(RecordWriter items) {
        return (value, out) -> {
            var list = (List<?>) value;
            out.writeArrayStart();
            out.setItemCount(list.size());
            for (Object item : list) {
                out.startItem();
                items.write(item, out);
            }
            out.writeArrayEnd();
        };
    }

    private static RecordWriter ofUnion(Schema schema, SpecificData data) {
        RecordWriter[] branches =
                schema.getTypes().stream().map(branch -> of(branch, data)).toArray(RecordWriter[]::new);
        boolean optional = branches.length == 2 && schema.getTypes().get(0).getType() == Schema.Type.NULL;
        return (value, out) -> {
            int branch = optional ? (value == null ? 0 : 1) : data.resolveUnion(schema, value);
            out.writeIndex(branch);
            branches[branch].write(value, out);
        };
    }
}
