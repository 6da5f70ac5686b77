package org.ballast.schemas.registry;

import java.lang.reflect.Constructor;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.specific.SpecificData;
import org.jspecify.annotations.Nullable;

/**
 * A schema, looked at once for {@link RecordWriter} and {@link RecordReader}.
 *
 * @param parts the fields of a record, the branches of a union, or the items of an array or a map
 * @param slot numbers the texts within the outermost record
 * @param maker makes an empty record
 */
record RecordShape(
        Kind kind,
        Schema schema,
        SpecificData data,
        RecordShape[] parts,
        int slot,
        @Nullable Constructor<?> maker) {

    private static final int DEEPEST = 32;

    /** The types that Ballast's schemas use. */
    enum Kind {
        STRING,
        DOUBLE,
        INT,
        LONG,
        TIME,
        BOOLEAN,
        NULL,
        BYTES,
        RECORD,
        ARRAY,
        MAP,
        UNION
    }

    /** Empty if it is recursive or has another type, which is then left to Avro. */
    static Optional<RecordShape> of(Schema schema, SpecificData data) {
        try {
            return Optional.of(of(schema, data, new AtomicInteger(), 0));
        } catch (NoSuchMethodException | UnsupportedOperationException other) {
            return Optional.empty();
        }
    }

    private static RecordShape of(Schema schema, SpecificData data, AtomicInteger texts, int depth)
            throws NoSuchMethodException {
        Kind kind = kind(schema);
        List<Schema> inner = switch (kind) {
            case RECORD -> schema.getFields().stream().map(Schema.Field::schema).toList();
            case UNION -> schema.getTypes();
            case ARRAY -> List.of(schema.getElementType());
            case MAP -> List.of(schema.getValueType());
            default -> List.of();
        };
        if (depth > DEEPEST) {
            throw new UnsupportedOperationException();
        }
        var parts = new RecordShape[inner.size()];
        for (int i = 0; i < parts.length; i++) {
            parts[i] = of(inner.get(i), data, texts, depth + 1);
        }
        Class<?> type = kind == Kind.RECORD ? data.getClass(schema) : null;
        return new RecordShape(
                kind,
                schema,
                data,
                parts,
                kind == Kind.STRING ? texts.getAndIncrement() : 0,
                type == null ? null : type.getConstructor());
    }

    private static Kind kind(Schema schema) {
        if (schema.getLogicalType() instanceof LogicalTypes.TimestampMillis) {
            return Kind.TIME;
        } else if (schema.getLogicalType() != null) {
            throw new UnsupportedOperationException();
        }
        return switch (schema.getType()) {
            case STRING, MAP -> {
                if (!"String".equals(schema.getProp(GenericData.STRING_PROP))) {
                    throw new UnsupportedOperationException();
                }
                yield schema.getType() == Schema.Type.MAP ? Kind.MAP : Kind.STRING;
            }
            case ENUM, FIXED, FLOAT -> throw new UnsupportedOperationException();
            default -> Kind.valueOf(schema.getType().name());
        };
    }
}
