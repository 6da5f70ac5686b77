package org.ballast.feeds.entsoe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ballast.feeds.intake.Claims;
import org.ballast.feeds.intake.FeedFile;
import org.ballast.feeds.intake.Horizon;
import org.ballast.feeds.intake.Intake;
import org.ballast.feeds.intake.Part;
import org.ballast.feeds.intake.Spans;
import org.ballast.feeds.intake.Subjects;
import org.ballast.feeds.table.Columns;
import org.ballast.feeds.table.Findings;
import org.ballast.feeds.table.Row;
import org.ballast.feeds.table.RowPeriods;
import org.ballast.feeds.table.Spelling;
import org.ballast.feeds.table.Table;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Input;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.unit.UnitType;
import org.jspecify.annotations.Nullable;

/** Reads an export of prices, load or generation into the same parts of series as the platform's documents give. */
public final class WebExport {
    private static final Pattern TIME = Pattern.compile("mtu|isp|time");
    private static final Pattern ZONE = Pattern.compile("(?i)(?:BZN|CTA|MBA|SCA|CTY)\\|(.+)|.*\\h\\(([^()]+)\\)");
    private static final Pattern FIRST_SEQUENCE = Pattern.compile("(?i)|without\\h+sequence|(sequence\\h*)*1([.,]0+)?");
    private static final List<String> DESCRIPTIVE = List.of("area", "sequence", "currency", "production_type");

    private record Curve(ExportColumn column, String area) {}

    private final FeedFile file;
    private final Spelling spelling;
    private final Intake intake;
    private final List<String> header;
    private final Map<String, List<ExportColumn>> columnsByFuel = new HashMap<>();
    private final Map<Curve, List<Segment>> curves = new LinkedHashMap<>();
    private final Set<String> filled = new LinkedHashSet<>();
    private final List<String> valueColumns;
    private final String areaOfFile;
    private final String fuelOfFile;
    private @Nullable RowPeriods periods;

    private WebExport(FeedFile file, List<String> header, Spelling spelling, Intake intake) {
        this.file = file;
        this.header = header;
        this.spelling = spelling;
        this.intake = intake;
        this.valueColumns = header.stream().filter(ExportColumn::holdsValues).toList();
        this.areaOfFile = header.stream()
                .filter(heading -> heading.matches("(?i)[a-z]{3}\\|.+"))
                .findFirst()
                .orElse("");
        this.fuelOfFile = file.titles().stream()
                .map(ExportColumn::fuelIn)
                .filter(fuel -> !fuel.isEmpty())
                .findFirst()
                .orElse("");
    }

    public static boolean fits(FeedFile file) {
        return columns(file).isPresent();
    }

    private static Optional<Columns> columns(FeedFile file) {
        return Table.columns(
                file.text(),
                cells -> cells.stream().anyMatch(WebExport::isTime)
                        && cells.stream()
                                .anyMatch(cell -> ExportColumn.holdsValues(cell)
                                        && cell.matches("(?i).*(day.ahead|actual|intraday|generation).*")));
    }

    private static boolean isTime(String heading) {
        return TIME.matcher(Columns.key(heading)).matches();
    }

    /** Reads a file that {@link #fits}. Its values have no issue time, and are sent when the claims are next flushed. */
    public static void read(FeedFile file, Spelling given, Intake intake, Claims claims) {
        // The platform writes the day first, and a spreadsheet leaves a span as it is.
        var spelling = new Spelling(given.timezone(), "day_first", given.decimalMark(), given.repeatedHour());
        Columns columns = columns(file).orElseThrow();
        var export = new WebExport(file, columns.required(), spelling, intake);
        if (export.fuelOfFile.isEmpty()
                && export.valueColumns.stream().anyMatch(ExportColumn::isBare)
                && export.header.stream()
                        .noneMatch(heading -> Columns.key(heading).equals("production_type"))) {
            throw new BadInputException(
                    file.name(),
                    "does not say its fuel, which only its name can; put onshore, offshore or solar in the name");
        }
        var findings = new Findings();
        Table.read(file.text(), columns, spelling, findings, export::row);
        if (export.periods == null) {
            findings.warn(file.name(), "has no rows");
        } else {
            export.periods.finish(findings);
        }
        intake.accept(findings);
        export.send(claims);
    }

    private void row(Row row) {
        if (periods == null) {
            periods = new RowPeriods(
                    row, header.stream().filter(WebExport::isTime).limit(1).toList(), spelling, false);
        }
        String type = row.text("production_type");
        if (!FIRST_SEQUENCE.matcher(row.text("sequence")).matches()) {
            intake.warn(file.name(), "not used: auction other than the first", row.text("sequence"));
            return;
        } else if (!type.isEmpty() && ExportColumn.fuelIn(type).isEmpty()) {
            intake.warn(file.name(), "not used: generation other than wind or solar", type);
            return;
        }
        List<ExportColumn> used = columnsByFuel.computeIfAbsent(
                type,
                named -> valueColumns.stream()
                        .flatMap(heading ->
                                ExportColumn.of(heading, named.isEmpty() ? fuelOfFile : ExportColumn.fuelIn(named))
                                        .stream())
                        .toList());
        valueColumns.stream()
                .filter(heading ->
                        !filled.contains(heading) && row.text(heading).matches(".*\\d.*"))
                .forEach(filled::add);
        double[] values = used.stream()
                .mapToDouble(column -> row.numberOrGap(column.heading()))
                .toArray();
        String time = periods.columns().get(0);
        periods.of(
                        row,
                        List.of(row.text("area"), type, row.text("intraday_period")),
                        Arrays.stream(values).allMatch(Double::isNaN))
                .ifPresent(period -> {
                    if (period.end() == null) {
                        row.fault(time, "is not a span such as 07/01/2030 10:00 - 07/01/2030 10:15");
                        return;
                    }
                    for (int i = 0; i < values.length; i++) {
                        ExportColumn column = used.get(i);
                        String area = !column.area().isEmpty()
                                ? column.area()
                                : areaOfFile.isEmpty() && hasAreaColumn() ? row.required("area") : areaOfFile;
                        Spans.append(
                                curves.computeIfAbsent(new Curve(column, area), key -> new ArrayList<>()),
                                new Segment(period.start(), period.end(), values[i]));
                        if (column.kind() == ExportColumn.Kind.PRICE && !Double.isNaN(values[i])) {
                            intake.priced(row.has("currency") ? row.text("currency") : column.currency());
                        }
                    }
                });
    }

    private boolean hasAreaColumn() {
        return header.stream().anyMatch("area"::equalsIgnoreCase);
    }

    private void send(Claims claims) {
        Set<String> used =
                curves.keySet().stream().map(curve -> curve.column.heading()).collect(Collectors.toSet());
        header.stream()
                .filter(heading -> valueColumns.contains(heading)
                        ? filled.contains(heading) && !used.contains(heading)
                        : !heading.isEmpty()
                                && !isTime(heading)
                                && !heading.equals(areaOfFile)
                                && !Columns.isNote(heading)
                                && !DESCRIPTIVE.contains(Columns.key(heading))
                                && !Columns.key(heading).equals("intraday_period"))
                .forEach(heading -> intake.warn(file.name(), "not used: column", heading));
        curves.forEach((curve, segments) -> {
            ExportColumn column = curve.column;
            Optional<Segment> hole = segments.stream()
                    .filter(segment -> Double.isNaN(segment.value()))
                    .findFirst();
            if (segments.stream().allMatch(segment -> Double.isNaN(segment.value()))) {
                intake.warn(file.name(), "has no value in the column", column.heading());
                return;
            }
            hole.ifPresent(first -> intake.warn(
                    file.name(), "cells with no value are left as gaps", column.heading() + " from " + first.start()));
            warnOfRepeats(column, segments);
            zone(curve.area).ifPresent(zone -> send(column, zone, segments, claims));
        });
    }

    private void warnOfRepeats(ExportColumn column, List<Segment> segments) {
        List<Segment> given = segments.stream()
                .filter(segment -> !Double.isNaN(segment.value()))
                .sorted(Comparator.comparing(Segment::start))
                .toList();
        IntStream.range(1, given.size())
                .filter(i -> given.get(i).start().isBefore(given.get(i - 1).end())
                        && given.get(i).value() != given.get(i - 1).value())
                .findFirst()
                .ifPresent(i -> intake.warn(
                        file.name(),
                        "two values for one time, of which the later row counts",
                        column.heading() + " at " + given.get(i).start()));
    }

    private void send(ExportColumn column, String zone, List<Segment> segments, Claims claims) {
        if (column.kind() == ExportColumn.Kind.PRICE) {
            claims.set(Part.of(""), new Update(zone, Series.DAY_AHEAD_PRICE, Input.OUTSET, 0, segments));
            return;
        } else if (column.horizon() == Horizon.REALISED) {
            intake.warn(file.name(), "holds realised values, which are taken as the forecast");
        }
        boolean load = column.kind() == ExportColumn.Kind.LOAD;
        int sign = load ? -1 : 1;
        List<Segment> signed = segments.stream()
                .map(segment -> new Segment(segment.start(), segment.end(), sign * segment.value() + 0.0))
                .toList();
        new Subjects(intake, file.name())
                .total(zone, load ? UnitType.LOAD : column.fuel().equals("B16") ? UnitType.SOLAR : UnitType.WIND)
                .ifPresent(unit -> claims.set(
                        Part.forecast(column.fuel(), "", sign),
                        new Update(
                                unit.name(),
                                Series.FORECAST,
                                Input.OUTSET,
                                column.horizon().rank(),
                                signed)));
    }

    /** An area is written as {@code BZN|FI} or as {@code Bulgaria (BG)}, and its zone is named by the short part. */
    private Optional<String> zone(String area) {
        if (area.isEmpty()
                && intake.roster().settings().isPresent()
                && intake.roster().zones().size() == 1) {
            intake.warn(file.name(), "names no area, so it is taken for the only zone");
            return Optional.of(intake.roster().zones().get(0));
        } else if (area.isEmpty()) {
            throw new BadInputException(file.name(), "names no area; give it a column Area");
        }
        Matcher parts = ZONE.matcher(area);
        String name = parts.matches() ? Objects.requireNonNullElse(parts.group(1), parts.group(2)) : area;
        String cased =
                parts.matches() && name.equals(name.toLowerCase(Locale.ROOT)) ? name.toUpperCase(Locale.ROOT) : name;
        return intake.roster().knownZone(area).or(() -> new Subjects(intake, file.name()).zone(cased));
    }
}
