package org.ballast.feeds.elexon;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.ballast.feeds.intake.FeedFile;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Failures;
import org.ballast.model.time.Times;

/** Reads Insights replies and the unit registry a record at a time: one record or an array of them, bare or in "data". */
final class InsightsJson {
    private static final int DEPTH = 32;
    private static final int TEXT_LENGTH = 1 << 20;
    private static final JsonFactory JSON = JsonFactory.builder()
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(DEPTH)
                    .maxStringLength(TEXT_LENGTH)
                    .build())
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .build();

    private record Entry(String place, Map<String, String> values, UnaryOperator<String> key) implements Fields {
        @Override
        public String text(String field) {
            return values.getOrDefault(key.apply(field), "");
        }

        @Override
        public double parseNumber(String field) {
            try {
                return new BigDecimal(text(field)).doubleValue();
            } catch (NumberFormatException unreadable) {
                throw fault(field, "is not a number");
            }
        }

        @Override
        public Instant parseTime(String field) {
            try {
                return Times.parse(text(field), ZoneOffset.UTC);
            } catch (DateTimeException unreadable) {
                throw new BadInputException(place, field + " " + unreadable.getMessage());
            }
        }
    }

    private final FeedFile file;
    private final JsonParser json;
    private final Consumer<Fields> taker;
    private final Map<String, String> keys = new HashMap<>();
    private long count;

    private InsightsJson(FeedFile file, JsonParser json, Consumer<Fields> taker) {
        this.file = file;
        this.json = json;
        this.taker = taker;
    }

    /** Hands over each record, and returns how many there were. */
    static long read(FeedFile file, Consumer<Fields> taker) {
        try (JsonParser json = JSON.createParser(file.path().toFile())) {
            var reader = new InsightsJson(file, json, taker);
            // Pages that were appended to one file follow each other.
            while (json.nextToken() != null) {
                reader.records(true);
            }
            return reader.count;
        } catch (StreamConstraintsException beyond) {
            throw new BadInputException(
                    file.name(),
                    beyond.getOriginalMessage().contains("nesting")
                            ? "nests arrays and objects more than " + DEPTH + " deep"
                            : "has a name, number or text that is far too long");
        } catch (JsonProcessingException malformed) {
            throw new BadInputException(
                    file.place(
                            malformed.getLocation() == null
                                    ? 1
                                    : malformed.getLocation().getLineNr()),
                    malformed.getOriginalMessage().startsWith("Invalid UTF-8")
                            ? "is not UTF-8, as JSON must be; save it as UTF-8"
                            : "is not well-formed JSON: "
                                    + malformed
                                            .getOriginalMessage()
                                            .replaceFirst(
                                                    "(?s)( ?\\(start marker| ?\\(for \\w+ starting|: enable `| \\(not recognized as one| \\(consider enabling| at \\[Source| in `).*",
                                                    ""));
        } catch (IOException unreadable) {
            throw new BadInputException(file.name(), Failures.describe(unreadable));
        }
    }

    /** Reads the object or the array of objects at which the parser stands. */
    private void records(boolean outermost) throws IOException {
        if (json.isExpectedStartObjectToken()) {
            object(outermost);
            return;
        }
        boolean array = json.isExpectedStartArrayToken();
        while (array && json.nextToken() == JsonToken.START_OBJECT) {
            object(outermost);
        }
        if (json.currentToken() != JsonToken.END_ARRAY) {
            throw new BadInputException(
                    file.place(json.currentLocation().getLineNr()), "an array of records is expected");
        }
    }

    /** An outermost object is a reply if it has "data". */
    private void object(boolean outermost) throws IOException {
        String place = file.place(json.currentLocation().getLineNr()) + " (record " + (count + 1) + ")";
        var entry = new Entry(
                place, new HashMap<>(), field -> keys.computeIfAbsent(field, name -> Fields.key(name.strip())));
        boolean reply = false;
        while (json.nextToken() == JsonToken.FIELD_NAME) {
            String field = json.currentName();
            JsonToken value = json.nextToken();
            if (outermost && field.equalsIgnoreCase("data")) {
                reply = true;
                records(false);
            } else if (!value.isScalarValue() || value == JsonToken.VALUE_NULL) {
                json.skipChildren();
            } else if (entry.values.put(
                            entry.key.apply(field),
                            json.getText().replace('\u00a0', ' ').strip())
                    != null) {
                throw entry.fault(field, "is given twice, in two spellings");
            }
        }
        if (reply) {
            return;
        } else if (outermost
                && count == 0
                && !entry.has("dataset")
                && Declarations.UNIT_FIELDS.stream().noneMatch(entry::has)) {
            throw new BadInputException(
                    file.name(), "is not an Insights reply: it has no \"data\", and is no record of a unit");
        }
        count++;
        taker.accept(entry);
    }
}
