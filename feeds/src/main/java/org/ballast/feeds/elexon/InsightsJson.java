package org.ballast.feeds.elexon;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.ballast.feeds.intake.FeedFile;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Failures;
import org.ballast.model.time.Times;

/** Reads Insights replies and the unit registry a record at a time: a bare array, or an object with one in "data". */
final class InsightsJson {
    private static final JsonFactory JSON = JsonFactory.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .build();

    private record Entry(String place, Map<String, String> values) implements Fields {
        @Override
        public String text(String field) {
            return values.getOrDefault(field, "");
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

    private InsightsJson() {}

    /** Hands over each record, and returns how many there were. */
    static long read(FeedFile file, Consumer<Fields> taker) {
        try (JsonParser json = JSON.createParser(file.path().toFile())) {
            long count = 0;
            // Pages that were appended to one file follow each other.
            while (json.nextToken() != null) {
                count += json.isExpectedStartObjectToken() ? reply(file, json, taker) : records(file, json, taker);
            }
            return count;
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
                                                    "(?s)( ?\\(start marker| ?\\(for \\w+ starting|: enable `).*", ""));
        } catch (IOException unreadable) {
            throw new BadInputException(file.name(), Failures.describe(unreadable));
        }
    }

    private static long reply(FeedFile file, JsonParser json, Consumer<Fields> taker) throws IOException {
        long count = -1;
        while (json.nextToken() == JsonToken.FIELD_NAME) {
            boolean data = json.currentName().equalsIgnoreCase("data");
            json.nextToken();
            if (data) {
                count = records(file, json, taker);
            } else {
                json.skipChildren();
            }
        }
        if (count < 0) {
            throw new BadInputException(file.name(), "is not an Insights reply: it has no \"data\"");
        }
        return count;
    }

    private static long records(FeedFile file, JsonParser json, Consumer<Fields> taker) throws IOException {
        long count = 0;
        boolean array = json.isExpectedStartArrayToken();
        while (array && json.nextToken() == JsonToken.START_OBJECT) {
            String place = file.place(json.currentLocation().getLineNr()) + " (record " + ++count + ")";
            var values = new TreeMap<String, String>(String.CASE_INSENSITIVE_ORDER);
            while (json.nextToken() == JsonToken.FIELD_NAME) {
                String field = json.currentName().strip();
                if (json.nextToken().isScalarValue() && json.currentToken() != JsonToken.VALUE_NULL) {
                    values.put(field, json.getText().replace('\u00a0', ' ').strip());
                }
                json.skipChildren();
            }
            taker.accept(new Entry(place, values));
        }
        if (json.currentToken() != JsonToken.END_ARRAY) {
            throw new BadInputException(
                    file.place(json.currentLocation().getLineNr()), "an array of records is expected");
        }
        return count;
    }
}
