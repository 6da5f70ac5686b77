package org.ballast.feeds.elexon;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.ballast.feeds.intake.FeedFile;
import org.ballast.feeds.intake.Intake;
import org.ballast.feeds.table.Columns;
import org.ballast.feeds.table.Findings;
import org.ballast.feeds.table.Row;
import org.ballast.feeds.table.Spelling;
import org.ballast.feeds.table.Table;
import org.ballast.feeds.table.TextSource;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Input;
import org.ballast.model.series.Segment;

/** Mean plans with a row per period and a column per unit. A period is named by its start, or by its date and number. */
final class WideTable {
    static final Pattern UNIT =
            Pattern.compile("[TEIM2CV]_[A-Z0-9_-]{3,}|(?i:[TEIM2CV]_[\\w-]{3,}\\d\\w?|[A-Z0-9]{4,5}-\\d[A-Z0-9]{0,2})");

    private static final ZoneId BRITAIN = ZoneId.of("Europe/London");
    private static final Duration PERIOD = Duration.ofMinutes(30);

    private final FeedFile file;
    private final Intake intake;
    private final Findings findings;
    private final NavigableMap<Instant, double[]> rows = new TreeMap<>();
    private final List<String> units = new ArrayList<>();
    private String time = "";
    private Optional<String> period = Optional.empty();

    WideTable(FeedFile file, Intake intake, Findings findings) {
        this.file = file;
        this.intake = intake;
        this.findings = findings;
    }

    long read(TextSource source, Columns columns, Spelling spelling, Declarations declarations) {
        Table.read(source, columns, spelling, findings, row -> row(row, spelling));
        findings.refuseIfFaulty();
        Duration length = length();
        for (int i = 0; i < units.size(); i++) {
            BmUnit unit = declarations.unit(units.get(i).toUpperCase(Locale.ROOT));
            for (var row : rows.entrySet()) {
                if (Double.isNaN(row.getValue()[i])) {
                    intake.warn(file.name(), "empty cells are left as gaps in the plans of", unit.id);
                } else {
                    unit.plans.add(new BmUnit.Level(
                            new Segment(row.getKey(), row.getKey().plus(length), row.getValue()[i]), 0, Input.OUTSET));
                }
            }
        }
        return rows.size();
    }

    /** The shortest time between two rows, if that is an hour or less; else a settlement period. */
    private Duration length() {
        return rows.keySet().stream()
                .skip(1)
                .map(start -> Duration.between(requireNonNull(rows.lowerKey(start)), start))
                .min(Comparator.naturalOrder())
                .filter(gap -> period.isEmpty() && gap.compareTo(Duration.ofHours(1)) <= 0)
                .orElse(PERIOD);
    }

    private void readHeader(List<String> header) {
        Predicate<String> isUnit = name -> UNIT.matcher(name).matches()
                || intake.roster().unit(List.of(name)).isPresent();
        header.stream().filter(isUnit).forEach(units::add);
        List<String> others = header.stream().filter(isUnit.negate()).distinct().toList();
        period = others.stream()
                .filter(name -> name.matches("(?i)(settlement[ _-]?)?period|sp"))
                .findFirst();
        Optional<String> named = Stream.of(
                        "(?i).*(date.?time|start|from|stamp).*", "(?i).*date.*", "(?i).*(time|utc).*")
                .flatMap(pattern -> others.stream().filter(name -> name.matches(pattern)))
                .findFirst();
        time = named.orElse(header.get(0));
        if (isUnit.test(time)) {
            throw new BadInputException(file.name(), "has no column of times");
        }
        if (time.matches("(?i).*(\\b|_)(end|ending|to)(\\b|_|time).*")) {
            throw new BadInputException(file.name(), "names each period by its end, in '" + time + "'; give its start");
        }
        // A period's number says nothing more than a time of day does.
        period = period.filter(name -> time.matches("(?i).*date"));
        others.stream()
                .filter(name -> !name.isEmpty() && !name.equals(time) && !period.equals(Optional.of(name)))
                .forEach(name -> intake.warn(file.name(), "not used: column that names no unit", name));
        if (units.stream().map(name -> name.toUpperCase(Locale.ROOT)).distinct().count() < units.size()) {
            throw new BadInputException(file.name(), "has two columns for one unit");
        }
    }

    private void row(Row row, Spelling spelling) {
        if (units.isEmpty()) {
            readHeader(row.header());
        }
        var fields = new RowFields(file, row, findings, UnaryOperator.identity());
        Instant start = period.isEmpty() ? fields.time(time) : startOf(fields, spelling.timezone());
        double[] levels = units.stream()
                .mapToDouble(unit -> fields.has(unit) && !fields.text(unit).equalsIgnoreCase("NaN")
                        ? fields.number(unit)
                        : Double.NaN)
                .toArray();
        double[] before = rows.put(start, levels);
        if (before != null && !Arrays.equals(before, levels)) {
            throw fields.fault(time, "starts a second row for " + start);
        }
    }

    /** Periods count from local midnight, so a day has 46, 48 or 50. */
    private Instant startOf(Fields fields, ZoneId written) {
        Instant given = fields.time(time);
        LocalDate day = given.atZone(fields.text(time).endsWith("Z") ? BRITAIN : written)
                .toLocalDate();
        long number = fields.whole(period.orElseThrow());
        Instant midnight = day.atStartOfDay(BRITAIN).toInstant();
        long periods = Duration.between(
                        midnight, day.plusDays(1).atStartOfDay(BRITAIN).toInstant())
                .dividedBy(PERIOD);
        if (number < 1 || number > periods) {
            throw fields.fault(period.orElseThrow(), "is not one of the " + periods + " periods of " + day);
        }
        return midnight.plus(PERIOD.multipliedBy(number - 1));
    }
}
