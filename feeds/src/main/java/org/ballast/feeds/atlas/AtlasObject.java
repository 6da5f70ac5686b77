package org.ballast.feeds.atlas;

import static java.util.Objects.requireNonNull;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.ballast.feeds.table.Columns;
import org.ballast.feeds.table.Row;
import org.ballast.feeds.table.Spelling;
import org.ballast.model.input.Input;
import org.ballast.model.series.Segment;
import org.ballast.model.time.Durations;
import org.ballast.model.time.Times;

/** A row of a table of objects, with the series that its cells point to. It is valid only during the call that receives it. */
final class AtlasObject {
    private static final Pattern NOTHING = Pattern.compile("(?i)|false|none|0+([.,]0*)?|PT0S|P0D");

    /** What ATLAS's other modules use or work out, and balancing does not depend on. */
    private static final Pattern ELSEWHERE = Pattern.compile(
            "name|additional_hours|unit_count|installed_capacity|strategy|.*control_block|portfolio|price_group|individual_spread|accepted_power"
                    + "|execution_date|.*submitted_volume|.*cleared_quantity|co2.*|.*probability|.*mean_duration|price_forecast.*");

    private final String type;
    private final Row row;
    private final DataSet files;
    private final Set<String> asked = new HashSet<>();
    private final Map<String, Optional<Map<String, Map<String, NavigableMap<Instant, Double>>>>> seriesByForm =
            new HashMap<>();

    AtlasObject(String type, Row row, DataSet files) {
        this.type = type;
        this.row = row;
        this.files = files;
    }

    String name() {
        return row.text("name");
    }

    /** The row, to read these fields of. */
    Row row(String... fields) {
        asked.addAll(List.of(fields));
        return row;
    }

    String text(String field) {
        return row(field).text(field);
    }

    /** A constant's name in lower case and with no underscore, as it is written in more than one way. */
    String word(String field) {
        return text(field).toLowerCase(Locale.ROOT).replaceAll("^\\w+\\.|[_ ]", "");
    }

    double number(String field, double otherwise) {
        return row(field).number(field, otherwise);
    }

    /** ISO 8601, or a number of hours. */
    Duration duration(String field) {
        return text(field).matches("(?i)|P.*|.*:.*")
                ? row.duration(field)
                : Durations.ofMinutes(60 * row.number(field));
    }

    Values values(String field) {
        String form = text(field).toLowerCase(Locale.ROOT);
        if (!DataSet.FORMS.contains(form)) {
            return form.isEmpty() ? Values.NONE : new Values(row.number(field), Collections.emptySortedMap());
        } else if (form.equals("scenario_matrix")) {
            row.fault(field, "has several scenarios, and Ballast takes one; give it as a time series");
            return Values.NONE;
        }
        var issues = new TreeMap<Instant, List<Segment>>();
        columns(field).forEach((column, points) -> {
            boolean matrix = form.equals("forecasting_matrix");
            List<Segment> segments = segments(points, matrix);
            if (!segments.isEmpty()) {
                issues.put(matrix ? issuedAt(field, column) : Input.OUTSET, segments);
            }
        });
        return new Values(Double.NaN, issues);
    }

    /** The values of each column of the field's series, by time. */
    Map<String, NavigableMap<Instant, Double>> columns(String field) {
        String form = text(field).toLowerCase(Locale.ROOT);
        String file = form + "/" + type + "/" + name();
        var attributes = seriesByForm.computeIfAbsent(form, key -> files.series(form, type, name()));
        if (attributes.isEmpty()) {
            row.fault(field, "points to " + file + ".parquet or .csv, which is not there");
        } else if (!attributes.get().containsKey(field)) {
            row.fault(field, "points to " + file + ", which has no rows with this attribute");
        }
        return attributes.map(all -> all.get(field)).orElse(Map.of());
    }

    List<String> unused() {
        return row.header().stream()
                .filter(column -> !asked.contains(Columns.key(column))
                        && !ELSEWHERE.matcher(Columns.key(column)).matches()
                        && !column.isEmpty())
                .filter(column -> !NOTHING.matcher(row.text(column)).matches())
                .toList();
    }

    private Instant issuedAt(String field, String column) {
        Spelling spelling = files.spelling();
        try {
            return Times.parse(column, spelling.timezone(), spelling.dateOrder(), spelling.repeatedHour());
        } catch (DateTimeException wrong) {
            row.fault(field, "in its matrix, the heading " + wrong.getMessage());
            return Input.OUTSET;
        }
    }

    /** A value of a matrix lasts for its column's step, and one of a time series until the next. A lone one lasts an hour. */
    private static List<Segment> segments(NavigableMap<Instant, Double> points, boolean matrix) {
        List<Instant> times = List.copyOf(points.keySet());
        List<Duration> steps = IntStream.range(1, times.size())
                .mapToObj(i -> Duration.between(times.get(i - 1), times.get(i)))
                .toList();
        Duration last =
                steps.isEmpty() ? Duration.ofHours(1) : matrix ? Collections.min(steps) : steps.get(steps.size() - 1);
        return IntStream.range(0, times.size())
                .mapToObj(i -> new Segment(
                        times.get(i),
                        times.get(i).plus(matrix || i == steps.size() ? last : steps.get(i)),
                        requireNonNull(points.get(times.get(i)))))
                .filter(segment -> !Double.isNaN(segment.value()))
                .toList();
    }
}
