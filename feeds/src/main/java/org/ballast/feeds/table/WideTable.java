package org.ballast.feeds.table;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ballast.model.input.Input;
import org.ballast.model.name.Labels;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.jspecify.annotations.Nullable;

/**
 * Reads tables with a row for each period and a column for each unit, zone or border.
 *
 * @param subjects gives the subject that a name stands for, if any
 * @param step how long a row lasts if nothing else says
 * @param british whether the rows are settlement periods of Great Britain, unless they are an hour apart or less
 */
public record WideTable(
        Function<String, Optional<String>> subjects, Spelling spelling, Duration step, boolean british) {
    /** The warning for {@link Content#assumed}. */
    public static final String ASSUMED =
            "names no series, so it is read as plans; a name such as forecast.csv or a column 'series' gives one";

    private static final List<String> OF_ROWS = List.of("series", "issued_at", "revision");
    private static final Pattern VALUE = Pattern.compile("[-+]?[\\d.,]+|\\d{4}-\\d\\d-\\d\\d.*");
    private static final Duration HOUR = Duration.ofHours(1);

    /**
     * What a table holds.
     *
     * @param updates one for each column, series, issue time and revision, of any length
     * @param otherColumns those that are no subject, time or note
     * @param assumed whether some values were taken as plans because nothing names their series
     */
    public record Content(List<Update> updates, List<String> otherColumns, boolean assumed) {}

    private record Curve(Optional<Series> series, Instant issuedAt, long revision) {}

    private record Levels(@Nullable Instant end, double[] values) {}

    /** Matches names exactly, or else in another case if only one name then fits. */
    public static Function<String, Optional<String>> among(Collection<String> names) {
        Set<String> exact = Set.copyOf(names);
        Map<String, List<String>> folded =
                exact.stream().collect(Collectors.groupingBy(name -> name.toLowerCase(Locale.ROOT)));
        return name -> exact.contains(name)
                ? Optional.of(name)
                : Optional.ofNullable(folded.get(name.toLowerCase(Locale.ROOT)))
                        .filter(same -> same.size() == 1)
                        .map(same -> same.get(0));
    }

    /** The series that the name of a file or a sheet holds, as in {@code plans.csv} or {@code series-max_power}. */
    public static Optional<Series> seriesIn(String name) {
        String words = "_" + name.toLowerCase(Locale.ROOT).replaceAll("[^a-z\\d]+", "_") + "_";
        return Arrays.stream(Series.values())
                .filter(series ->
                        words.contains("_" + Labels.of(series) + "_") || words.contains("_" + Labels.of(series) + "s_"))
                .max(Comparator.comparing((Series series) -> series.subject() != Series.Subject.LINE)
                        .thenComparing(series -> series.name().length()));
    }

    public boolean fits(TextSource source) {
        return Table.columns(source, this::isHeader).isPresent();
    }

    private boolean isHeader(List<String> cells) {
        Map<Boolean, List<String>> bySubject = cells.stream()
                .collect(Collectors.partitioningBy(
                        cell -> SeriesHeading.of(cell, subjects).isPresent()));
        List<String> others = requireNonNull(bySubject.get(false));
        return !others.isEmpty()
                && others.size() < cells.size()
                && others.stream().noneMatch(VALUE.asMatchPredicate())
                && (others.get(0).equals(cells.get(0)) || others.stream().anyMatch(RowPeriods::isHeading));
    }

    /**
     * Reads a table that {@link #fits}.
     *
     * @param named the series of the values for which neither their heading nor a column {@code series} gives one
     */
    public Content read(TextSource source, Optional<Series> named, Findings findings) {
        Columns columns = Table.columns(source, this::isHeader).orElseThrow();
        var reading = new Reading(source.name(), columns.required(), named, findings);
        Table.read(source, columns, spelling, findings, reading::row);
        return reading.content();
    }

    private final class Reading {
        private final String place;
        private final Optional<Series> named;
        private final Findings findings;
        private final List<SeriesHeading> headings = new ArrayList<>();
        private final List<String> others = new ArrayList<>();
        private final Map<Curve, NavigableMap<Instant, Levels>> curves = new LinkedHashMap<>();
        private final Set<String> gaps = new LinkedHashSet<>();
        private @Nullable RowPeriods periods;

        Reading(String place, List<String> header, Optional<Series> named, Findings findings) {
            this.place = place;
            this.named = named;
            this.findings = findings;
            var seen = new HashSet<List<Object>>();
            for (String column : header) {
                Optional<SeriesHeading> heading = SeriesHeading.of(column, subjects);
                heading.ifPresentOrElse(headings::add, () -> others.add(column));
                heading.filter(own -> !seen.add(List.of(own.subject(), Optional.ofNullable(own.series()))))
                        .ifPresent(own -> findings.fault(place, "has two columns for one unit, " + own.subject()));
            }
            others.removeIf(column -> Columns.isNote(column)
                    || OF_ROWS.contains(Columns.key(column))
                    || Columns.ZONE_HEADINGS.contains(Columns.key(column)));
        }

        void row(Row row) {
            if (periods == null) {
                periods = new RowPeriods(row, others, spelling, british);
                periods.lack().ifPresent(cause -> findings.fault(place, cause));
            }
            if (periods.lack().isPresent()) {
                return;
            }
            var curve = new Curve(
                    row.has("series") ? Optional.of(row.choice("series", Series.class)) : named,
                    row.time("issued_at", Input.OUTSET),
                    row.whole("revision", 0));
            double[] values = headings.stream()
                    .mapToDouble(heading -> row.numberOrGap(heading.column()))
                    .toArray();
            String column = periods.columns().get(0);
            periods.of(row, curve, Arrays.stream(values).allMatch(Double::isNaN))
                    .ifPresent(period -> {
                        Levels before = curves.computeIfAbsent(curve, key -> new TreeMap<>())
                                .put(period.start(), new Levels(period.end(), values));
                        if (before != null
                                && (period.wholeDay()
                                        || !Arrays.equals(before.values, values)
                                        || !Objects.equals(before.end, period.end()))) {
                            row.fault(
                                    column,
                                    Cells.shown(row.text(column)) + " starts a second row for " + period.start()
                                            + (period.wholeDay() ? "; give each row's time of day, as in 10:30" : ""));
                        }
                    });
        }

        Content content() {
            if (periods == null) {
                findings.warn(place, "has no rows");
                return new Content(List.of(), List.of(), false);
            }
            periods.finish(findings);
            others.removeAll(periods.columns());
            others.removeIf(String::isEmpty);
            var updates = new ArrayList<Update>();
            curves.forEach((curve, rows) -> {
                List<Instant> starts = List.copyOf(rows.keySet());
                List<Levels> levels = List.copyOf(rows.values());
                List<Instant> ends = ends(starts, levels);
                for (int i = 0; i < headings.size(); i++) {
                    SeriesHeading heading = headings.get(i);
                    Series series = Optional.ofNullable(heading.series())
                            .or(curve::series)
                            .orElse(Series.PLAN);
                    List<Segment> segments = segments(i, series, starts, ends, levels);
                    if (!segments.isEmpty()) {
                        updates.add(new Update(heading.subject(), series, curve.issuedAt, curve.revision, segments));
                    }
                }
            });
            if (!gaps.isEmpty()) {
                findings.warn(
                        place,
                        "empty cells are left as gaps in the series of: "
                                + gaps.stream().limit(3).collect(Collectors.joining(", "))
                                + (gaps.size() > 3 ? " and " + (gaps.size() - 3) + " more" : ""));
            }
            boolean assumed = curves.keySet().stream().anyMatch(curve -> curve.series.isEmpty())
                    && headings.stream().anyMatch(heading -> heading.series() == null);
            return new Content(updates, others, assumed);
        }

        private List<Segment> segments(
                int column, Series series, List<Instant> starts, List<Instant> ends, List<Levels> levels) {
            SeriesHeading heading = headings.get(column);
            if (Double.isNaN(heading.scale(series, 1))) {
                findings.fault(
                        place + ", column " + heading.column(),
                        "its unit does not fit the series " + Labels.of(series));
                return List.of();
            }
            var segments = new ArrayList<Segment>();
            boolean holed = false;
            for (int row = 0; row < starts.size(); row++) {
                Instant start = starts.get(row);
                double value = levels.get(row).values[column];
                holed |= Double.isNaN(value);
                if (!Double.isNaN(value)) {
                    value *= heading.unit().isEmpty()
                            ? 1
                            : heading.scale(
                                    series,
                                    Duration.between(start, ends.get(row)).toMillis() / 3.6e6);
                    Segment last = segments.isEmpty() ? null : segments.get(segments.size() - 1);
                    if (last != null && last.value() == value && last.end().equals(start)) {
                        start = segments.remove(segments.size() - 1).start();
                    }
                    segments.add(new Segment(start, ends.get(row), value));
                }
            }
            // In a table of several series or issues, a subject need not have each of them.
            if (holed && (curves.size() == 1 || !segments.isEmpty())) {
                gaps.add(heading.subject());
            }
            return segments;
        }

        /**
         * A row with no end of its own lasts until the next, if that distance is the shortest or is that of a
         * neighbouring row too. Otherwise rows are missing, and it lasts as long as the row before it.
         */
        private List<Instant> ends(List<Instant> starts, List<Levels> levels) {
            List<Duration> distances = IntStream.range(1, starts.size())
                    .mapToObj(i -> Duration.between(starts.get(i - 1), starts.get(i)))
                    .toList();
            Predicate<Duration> mayBeStep = distance -> !british || distance.compareTo(HOUR) <= 0;
            Duration shortest = distances.stream()
                    .filter(mayBeStep)
                    .min(Comparator.naturalOrder())
                    .orElse(step);
            var ends = new ArrayList<Instant>();
            var missing = new ArrayList<Instant>();
            Duration length = shortest;
            int changes = 0;
            for (int i = 0; i < starts.size(); i++) {
                Instant given = levels.get(i).end;
                if (given == null && i < distances.size()) {
                    Duration distance = distances.get(i);
                    boolean repeated = mayBeStep.test(distance)
                            && ((i > 0 && isAlike(distances.get(i - 1), distance))
                                    || (i + 1 < distances.size() && isAlike(distances.get(i + 1), distance)));
                    if (repeated || distance.compareTo(length) < 0) {
                        changes += i > 0 && !isAlike(distance, length) ? 1 : 0;
                        length = distance;
                    }
                }
                ends.add(given == null ? starts.get(i).plus(length) : given);
                if (i < distances.size() && ends.get(i).isBefore(starts.get(i + 1))) {
                    missing.add(ends.get(i));
                }
            }
            if (!missing.isEmpty()) {
                findings.warn(
                        place,
                        "no row covers the time from " + missing.get(0) + ", which is left as a gap"
                                + (missing.size() > 1 ? ", like " + (missing.size() - 1) + " more" : "")
                                + "; a column 'end' says how long each row lasts");
            }
            if (changes > 1) {
                findings.warn(
                        place,
                        "the rows' step changes " + changes
                                + " times, and each row is held until the next; if rows are missing, add a column 'end'");
            }
            return ends;
        }

        /** A day has 23, 24 or 25 hours. */
        private static boolean isAlike(Duration one, Duration other) {
            return one.equals(other)
                    || (one.toHours() >= 23 && one.minus(other).abs().equals(HOUR));
        }
    }
}
