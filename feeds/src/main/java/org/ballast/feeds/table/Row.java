package org.ballast.feeds.table;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.ballast.model.input.Fault;
import org.ballast.model.name.Labels;
import org.ballast.model.time.Clocks;
import org.ballast.model.time.Durations;
import org.ballast.model.time.WrittenTime;

/**
 * The row that a table is at; it is valid only during the call that receives it. A cell that cannot be read is recorded
 * as a fault and gives a stand-in value, so ask {@link #isSound()} before using what was read.
 */
public final class Row {
    private static final int REMEMBERED_TIMES = 100_000;
    private static final Pattern CLOCK_DURATION = Pattern.compile("(\\d{1,4}):([0-5]\\d)(?::([0-5]\\d))?");

    private static final Pattern NO_VALUE = Pattern.compile("(?i)|nan|null|#?n/a|n/e|na|-");

    private final String file;
    private final List<String> header;
    private final Spelling spelling;
    private final AmbiguousCells ambiguous;
    private final Findings findings;
    private final Map<String, Integer> indexes = new HashMap<>();
    private final Map<String, Integer> indexesByKey = new HashMap<>();
    private final Map<String, Optional<ZoneId>> clocks = new HashMap<>();
    private final Map<TimeCell, Instant> times = new HashMap<>();
    private final String zoneColumn;
    private final Set<String> saidOnce = new HashSet<>();
    private final Set<String> faultyColumns = new HashSet<>();
    private String[] cells = {};
    private long line;

    private record TimeCell(String text, Optional<ZoneId> heading, String rowZone) {}

    Row(TextSource source, Header header, Spelling spelling, Findings findings) {
        this.file = source.name();
        this.header = header.names();
        this.spelling = spelling;
        this.ambiguous = new AmbiguousCells(source, header, spelling);
        this.findings = findings;
        for (int i = 0; i < this.header.size(); i++) {
            indexes.putIfAbsent(this.header.get(i), i);
            indexesByKey.putIfAbsent(Columns.key(this.header.get(i)), i);
        }
        this.zoneColumn = Columns.ZONE_HEADINGS.stream()
                .filter(indexesByKey::containsKey)
                .findFirst()
                .orElse("");
    }

    void moveTo(long newLine, String[] newCells) {
        line = newLine;
        cells = newCells;
        faultyColumns.clear();
    }

    /** The names of the columns, as the file spells them. */
    public List<String> header() {
        return header;
    }

    public long line() {
        return line;
    }

    public boolean isSound() {
        return faultyColumns.isEmpty();
    }

    public String place(String column) {
        return file + ", line " + line + ", column " + column;
    }

    /** Records a fault, unless that cell already has one. */
    public void fault(String column, String cause) {
        if (faultyColumns.add(column)) {
            findings.fault(place(column), cause);
        }
    }

    /** Records faults whose places are the names of columns. */
    public void faults(List<Fault> faults) {
        faults.forEach(fault -> fault(fault.place(), fault.cause()));
    }

    public void warn(String column, String cause) {
        findings.warn(place(column), cause);
    }

    /** Empty if the cell is, or if there is no such column. */
    public String text(String column) {
        int index = indexOf(column);
        String cell = index < 0 || index >= cells.length ? "" : cells[index];
        if (cell.startsWith(Cells.BROKEN)) {
            fault(column, cell.substring(1));
            return "";
        }
        return Cells.unguard(cell);
    }

    private int indexOf(String column) {
        return indexes.computeIfAbsent(column, name -> indexesByKey.getOrDefault(Columns.key(name), -1));
    }

    /** The number, or NaN if the cell is empty or says that there is none, as {@code N/A} does. */
    public double numberOrGap(String column) {
        String text = text(column);
        boolean digit = !text.isEmpty() && Character.isDigit(text.charAt(text.length() - 1));
        return !digit && NO_VALUE.matcher(text).matches() ? Double.NaN : number(column);
    }

    public boolean has(String column) {
        return !text(column).isEmpty();
    }

    public String required(String column) {
        String text = text(column);
        if (text.isEmpty()) {
            fault(column, "is empty");
        }
        return text;
    }

    /** Items separated by bars. */
    public List<String> list(String column) {
        return Cells.split(text(column));
    }

    public double number(String column) {
        return read(column, required(column), Double.NaN, this::parseNumber);
    }

    public double number(String column, double ifEmpty) {
        return read(column, text(column), ifEmpty, this::parseNumber);
    }

    public List<Double> numbers(String column) {
        return list(column).stream()
                .map(item -> read(column, item, 0.0, this::parseNumber))
                .toList();
    }

    public long whole(String column, long ifEmpty) {
        return read(column, text(column), ifEmpty, text -> {
            if (text.length() <= 18 && text.chars().allMatch(c -> c >= '0' && c <= '9')) {
                return Long.parseLong(text);
            }
            double value = parseNumber(text);
            if (value != Math.rint(value) || Math.abs(value) > 1e15) {
                throw new BadCell("is not a whole number");
            }
            return (long) value;
        });
    }

    public boolean flag(String column) {
        return read(column, required(column), false, text -> switch (text.toLowerCase(Locale.ROOT)) {
            case "true", "yes", "y", "1" -> true;
            case "false", "no", "n", "0" -> false;
            default -> throw new BadCell("is neither true nor false");
        });
    }

    public Instant time(String column) {
        return read(column, required(column), Instant.EPOCH, text -> parseTime(column, text));
    }

    public Instant time(String column, Instant ifEmpty) {
        return read(column, text(column), ifEmpty, text -> parseTime(column, text));
    }

    /** Minutes, ISO 8601 or hours:minutes; zero if empty. */
    public Duration duration(String column) {
        return read(column, text(column), Duration.ZERO, text -> {
            try {
                Matcher clock = CLOCK_DURATION.matcher(text);
                if (clock.matches()) {
                    return Duration.parse(clock.replaceFirst(clock.group(3) == null ? "PT$1H$2M" : "PT$1H$2M$3S"));
                }
                return Character.isLetter(text.charAt(0))
                        ? Duration.parse(text)
                        : Durations.ofMinutes(parseNumber(text));
            } catch (DateTimeException | BadCell wrong) {
                throw wrong instanceof BadCell cell && cell.wholeFile()
                        ? cell
                        : new BadCell("is neither a number of minutes nor a duration such as PT1H30M");
            }
        });
    }

    /** A constant by its label, in any case. */
    public <E extends Enum<E>> E choice(String column, Class<E> type) {
        String text = required(column);
        return Labels.find(type, text)
                .or(() -> Labels.find(type, Columns.key(text)))
                .orElseGet(() -> {
                    fault(column, Labels.unknown(column, text, Labels.all(type)));
                    return type.getEnumConstants()[0];
                });
    }

    private double parseNumber(String text) {
        return NumberText.parse(text, number -> {
            char mark = ambiguous.decimalMark(number);
            if (number.indexOf(mark) < 0 && spelling.decimalMark().isEmpty() && saidOnce.add("thousands")) {
                findings.warn(
                        file + ", line " + line,
                        Cells.shown(number) + " is read as thousands, since other cells have '" + mark
                                + "' as their decimal mark");
            }
            return mark;
        });
    }

    /** A file repeats few times, so remembering them saves both parsing and memory. */
    private Instant parseTime(String column, String text) {
        if (times.size() == REMEMBERED_TIMES) {
            times.clear();
        }
        return times.computeIfAbsent(
                new TimeCell(text, clock(column), rowZone()),
                cell -> written(column, text).instant(spelling.timezone(), spelling.repeatedHour()));
    }

    /** A time that stands in a column, on the clock that the column's heading or the row names. */
    WrittenTime written(String column, String text) {
        WrittenTime time = WrittenTime.of(text, ambiguous::dayFirst);
        time = clock(column).map(time::on).orElse(time);
        String zone = rowZone();
        return zone.isEmpty()
                ? time
                : time.on(Clocks.named(zone.matches("\\d.*") ? "+" + zone : zone)
                        .orElseThrow(() ->
                                new BadCell("is said to be in " + Cells.shown(zone) + ", which is no time zone")));
    }

    private Optional<ZoneId> clock(String column) {
        return clocks.computeIfAbsent(column, name -> Columns.clock(header.get(indexOf(name))));
    }

    private String rowZone() {
        return zoneColumn.isEmpty() ? "" : text(zoneColumn);
    }

    <T> T read(String column, String text, T standIn, Function<String, T> parser) {
        try {
            return text.isEmpty() ? standIn : parser.apply(text);
        } catch (BadCell | DateTimeException bad) {
            String cause = String.valueOf(bad.getMessage());
            if (!(bad instanceof BadCell cell && cell.wholeFile()) || saidOnce.add(cause)) {
                fault(column, Cells.shown(text) + " " + cause);
            }
            faultyColumns.add(column);
            return standIn;
        }
    }
}
