package org.ballast.dashboard.web;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.introspect.BeanPropertyDefinition;
import java.lang.reflect.Type;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.JsonProperties;
import org.apache.avro.Schema;
import org.ballast.model.name.Labels;
import org.jspecify.annotations.Nullable;

/** JSON Schemas of what {@link Json} and {@link JsonRecords} write and read. Each record is described once, and referred to. */
public final class Shapes {
    private static final Map<String, Object> TIME = Map.of("type", "string", "format", "date-time");

    private final SortedMap<String, Map<String, Object>> named = new TreeMap<>();

    /** The records that have been referred to so far. */
    public SortedMap<String, Map<String, Object>> named() {
        return Collections.unmodifiableSortedMap(named);
    }

    public Map<String, Object> of(Type type) {
        return of(Json.MAPPER.constructType(type));
    }

    private Map<String, Object> of(JavaType type) {
        Class<?> raw = type.getRawClass();
        if (type.isCollectionLikeType()) {
            return listOf(of(type.getContentType()));
        } else if (type.isMapLikeType()) {
            return Map.of("type", "object", "additionalProperties", of(type.getContentType()));
        } else if (type.isEnumType()) {
            return Map.of(
                    "type",
                    "string",
                    "enum",
                    Stream.of(raw.getEnumConstants())
                            .map(each -> Labels.of((Enum<?>) each))
                            .toList());
        } else if (type.isRecordType()) {
            return refer(name(type), () -> {
                var fields = new LinkedHashMap<String, Object>();
                var required = new ArrayList<String>();
                describe(type, fields, required);
                return object(fields, required);
            });
        } else if (raw == double.class || raw == Double.class) {
            return Map.of("type", List.of("number", "null"));
        } else if (Set.of(int.class, Integer.class, long.class, Long.class).contains(raw)) {
            return Map.of("type", "integer");
        } else if (raw == Instant.class) {
            return TIME;
        } else if (raw == String.class || raw == boolean.class) {
            return Map.of("type", raw.getSimpleName().toLowerCase(Locale.ROOT));
        }
        throw new IllegalArgumentException("no JSON Schema is known for " + type);
    }

    private void describe(JavaType record, Map<String, Object> fields, List<String> required) {
        for (BeanPropertyDefinition field :
                Json.MAPPER.getSerializationConfig().introspect(record).findProperties()) {
            var getter = field.getGetter();
            if (getter == null) {
                continue;
            } else if (getter.hasAnnotation(JsonUnwrapped.class)) {
                describe(getter.getType(), fields, required);
                continue;
            }
            Map<String, Object> shape = of(getter.getType());
            fields.put(
                    field.getName(),
                    getter.getAnnotated().getAnnotatedReturnType().isAnnotationPresent(Nullable.class)
                            ? orNull(shape)
                            : shape);
            if (!getter.hasAnnotation(JsonInclude.class)) {
                required.add(field.getName());
            }
        }
    }

    private static String name(JavaType type) {
        return type.getRawClass().getName().replaceAll(".*\\.", "").replace('$', '.')
                + type.getBindings().getTypeParameters().stream()
                        .map(each -> "-" + name(each))
                        .collect(Collectors.joining());
    }

    public Map<String, Object> of(Schema schema) {
        return switch (schema.getType()) {
            case RECORD -> refer(schema.getName(), () -> record(schema));
            case ARRAY -> listOf(of(schema.getElementType()));
            case UNION -> orNull(of(JsonRecords.withoutNull(schema)));
            case DOUBLE -> Map.of("type", "number");
            case INT, LONG -> schema.getLogicalType() == null ? Map.of("type", "integer") : TIME;
            case STRING, BYTES -> Map.of("type", "string");
            case BOOLEAN -> Map.of("type", "boolean");
            default -> throw new IllegalArgumentException("no JSON Schema is known for " + schema);
        };
    }

    private Map<String, Object> record(Schema schema) {
        var fields = new LinkedHashMap<String, Object>();
        for (Schema.Field field : schema.getFields()) {
            var shape = new TreeMap<>(of(field.schema()));
            shape.put("description", field.doc());
            if (field.hasDefaultValue() && field.defaultVal() != JsonProperties.NULL_VALUE) {
                shape.put("default", field.defaultVal());
            }
            fields.put(field.name(), shape);
        }
        var shape = new TreeMap<>(object(
                fields,
                schema.getFields().stream()
                        .filter(field -> !field.hasDefaultValue())
                        .map(Schema.Field::name)
                        .toList()));
        shape.put("description", schema.getDoc());
        return shape;
    }

    private Map<String, Object> refer(String name, Supplier<Map<String, Object>> shape) {
        if (named.putIfAbsent(name, Map.of()) == null) {
            named.put(name, shape.get());
        }
        return Map.of("$ref", "#/components/schemas/" + name);
    }

    public static Map<String, Object> object(Map<String, Object> fields, List<String> required) {
        return Map.of("type", "object", "properties", fields, "required", required, "additionalProperties", false);
    }

    public static Map<String, Object> listOf(Map<String, Object> items) {
        return Map.of("type", "array", "items", items);
    }

    private static Map<String, Object> orNull(Map<String, Object> shape) {
        return Map.of("anyOf", List.of(shape, Map.of("type", "null")));
    }
}
