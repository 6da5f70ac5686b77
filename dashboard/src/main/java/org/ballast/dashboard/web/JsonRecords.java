package org.ballast.dashboard.web;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.specific.SpecificData;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Failures;
import org.ballast.model.input.Fault;
import org.ballast.model.name.Labels;
import org.ballast.model.time.Times;
import org.jspecify.annotations.Nullable;

/** Avro records as plain JSON: the same fields and defaults, with times in ISO 8601 and no wrapper around what may be null. */
public final class JsonRecords {

    /** A record, and what goes before the names of its fields in a message: {@code [2].} for the third of a list. */
    public record Placed(String place, GenericRecord value) {}

    private final List<Fault> faults = new ArrayList<>();

    private JsonRecords() {}

    /**
     * Reads one record, a list, or several records one after another, in any encoding of Unicode.
     *
     * @throws BadInputException with every field that is unknown, missing or of the wrong type
     */
    public static List<Placed> read(byte[] json, Schema schema) {
        List<JsonNode> values = parse(json);
        boolean listed = values.size() == 1 && values.get(0).isArray();
        List<JsonNode> items = listed ? values.get(0).valueStream().toList() : values;
        var reader = new JsonRecords();
        var records = new ArrayList<Placed>();
        for (int i = 0; i < items.size() && reader.faults.size() < Refusal.MOST_FAULTS; i++) {
            String place = listed || items.size() > 1 ? "[" + i + "]" : "";
            if (reader.value(items.get(i), schema, place) instanceof GenericRecord record) {
                records.add(new Placed(place.isEmpty() ? "" : place + ".", record));
            }
        }
        if (!reader.faults.isEmpty()) {
            throw new BadInputException(reader.faults);
        }
        return records;
    }

    private static List<JsonNode> parse(byte[] json) {
        try (JsonParser parser = Json.MAPPER.createParser(json).enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)) {
            var values = new ArrayList<JsonNode>();
            while (parser.nextToken() != null) {
                values.add(Json.MAPPER.readTree(parser));
            }
            return values;
        } catch (JsonProcessingException malformed) {
            JsonLocation at = malformed.getLocation();
            throw new BadInputException(
                    at == null ? "JSON" : "line " + at.getLineNr() + ", column " + at.getColumnNr(),
                    "is not JSON in UTF-8: "
                            + malformed
                                    .getOriginalMessage()
                                    .replaceFirst("(?s)( \\((start marker|for \\w+ starting) at|: enable `).*", ""));
        } catch (IOException undecodable) {
            throw new BadInputException("JSON", "is not in UTF-8: " + Failures.describe(undecodable));
        }
    }

    private @Nullable Object value(JsonNode node, Schema schema, String place) {
        return switch (schema.getType()) {
            case UNION -> value(node, withoutNull(schema), place);
            case RECORD -> node.isObject() ? record(node, schema, place) : refuse(place, "an object", node);
            case ARRAY -> node.isArray() ? list(node, schema.getElementType(), place) : refuse(place, "a list", node);
            // Half of a surrogate pair would reach Kafka as a question mark, and so as another name.
            case STRING ->
                node.isTextual() && StandardCharsets.UTF_8.newEncoder().canEncode(node.textValue())
                        ? node.textValue()
                        : refuse(place, "Unicode text", node);
            case BOOLEAN -> node.isBoolean() ? node.booleanValue() : refuse(place, "true or false", node);
            case DOUBLE ->
                node.isNumber() && Double.isFinite(node.doubleValue())
                        ? node.doubleValue()
                        : refuse(place, "a finite number", node);
            case INT ->
                node.canConvertToExactIntegral() && node.canConvertToInt()
                        ? node.intValue()
                        : refuse(place, "a whole number", node);
            case LONG ->
                schema.getLogicalType() != null
                        ? time(node, place)
                        : node.canConvertToExactIntegral() && node.canConvertToLong()
                                ? node.longValue()
                                : refuse(place, "a whole number", node);
            default -> throw new IllegalArgumentException("JSON is not read as " + schema);
        };
    }

    private GenericRecord record(JsonNode node, Schema schema, String place) {
        String before = place.isEmpty() ? "" : place + ".";
        node.fieldNames().forEachRemaining(name -> {
            if (schema.getField(name) == null && faults.size() < Refusal.MOST_FAULTS) {
                faults.add(new Fault(
                        before + shortened(name),
                        Labels.unknown(
                                "field",
                                name,
                                schema.getFields().stream()
                                        .map(Schema.Field::name)
                                        .toList())));
            }
        });
        var record = (GenericRecord)
                (schema.getNamespace() == null ? GenericData.get() : SpecificData.get()).newRecord(null, schema);
        for (Schema.Field field : schema.getFields()) {
            Object value = null;
            if (node.hasNonNull(field.name())) {
                value = value(node.get(field.name()), field.schema(), before + field.name());
            } else if (field.hasDefaultValue()) {
                value = GenericData.get()
                        .deepCopy(field.schema(), GenericData.get().getDefaultValue(field));
            } else {
                faults.add(new Fault(before + field.name(), "is required"));
            }
            if (value != null) {
                record.put(field.pos(), value);
            }
        }
        return record;
    }

    private List<@Nullable Object> list(JsonNode node, Schema element, String place) {
        var items = new ArrayList<@Nullable Object>();
        for (int i = 0; i < node.size() && faults.size() < Refusal.MOST_FAULTS; i++) {
            items.add(value(node.get(i), element, place + "[" + i + "]"));
        }
        return items;
    }

    /** A time with no offset is refused, since the sender's clock may be in any zone. */
    private @Nullable Object time(JsonNode node, String place) {
        try {
            Instant time = OffsetDateTime.parse(
                            node.asText().strip().replace(' ', 'T').replaceFirst("([+-]\\d\\d)(\\d\\d)$", "$1:$2"))
                    .toInstant();
            return Times.isPlausible(time)
                    ? time.truncatedTo(ChronoUnit.MILLIS)
                    : refuse(place, "between 1971 and 2200", node);
        } catch (DateTimeException malformed) {
            return refuse(place, "a time with its offset, such as \"2030-01-07T10:00:00Z\"", node);
        }
    }

    private @Nullable Object refuse(String place, String wanted, JsonNode node) {
        faults.add(new Fault(
                place.isEmpty() ? "JSON" : place, "must be " + wanted + ", not " + shortened(node.toString())));
        return null;
    }

    private static String shortened(String text) {
        return text.length() > 60 ? text.substring(0, 60) + "..." : text;
    }

    static Schema withoutNull(Schema union) {
        return union.getTypes().stream()
                .filter(each -> !each.isNullable())
                .findFirst()
                .orElseThrow();
    }

    /** A record as maps and lists, which {@link Json} writes. */
    public static Map<String, @Nullable Object> plain(GenericRecord record) {
        var fields = new LinkedHashMap<String, @Nullable Object>();
        record.getSchema().getFields().forEach(field -> fields.put(field.name(), plainValue(record.get(field.pos()))));
        return fields;
    }

    private static @Nullable Object plainValue(@Nullable Object value) {
        if (value instanceof GenericRecord record) {
            return plain(record);
        } else if (value instanceof List<?> items) {
            return items.stream().map(JsonRecords::plainValue).toList();
        }
        return value instanceof CharSequence text ? text.toString() : value;
    }
}
