package org.ballast.feeds.table;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.ballast.model.time.Clocks;
import org.ballast.model.time.WrittenTime;
import org.jspecify.annotations.Nullable;

/**
 * The time that each row of a table stands for. It may be given as a start, a span, a date with a time of day, or a date
 * with a settlement period, and in several of these ways at once, which must then agree.
 */
public final class RowPeriods {
    public static final Duration SETTLEMENT_PERIOD = Duration.ofMinutes(30);

    private static final ZoneId BRITAIN = ZoneId.of("Europe/London");

    private static final Duration CLOCK_CHANGE = Duration.ofHours(1);
    private static final Pattern END =
            Pattern.compile("(.*_)?(end|ending|to|until)(_.*|time|date)?|.*(time|period|date)(end|ending|to)");
    private static final Pattern START =
            Pattern.compile(".*(date|time|start|from|stamp|begin|utc|snapshot).*|day|mtu|isp|local|gmt|[cew]et");
    private static final Pattern OTHER_TIME = Pattern.compile(".*(updat|publish|creat|notif|issue|download).*");
    private static final Pattern SETTLEMENT = Pattern.compile("settlement_?period|sp");
    private static final Pattern TIME_OF_DAY = Pattern.compile("(?i)\\d?\\d([:.h]\\d\\d| ?[AP]M).{0,30}");
    private static final Pattern DATED = Pattern.compile("\\d+\\.\\d+\\..*");
    private static final Pattern STAMP = Pattern.compile("(\\d{14})([.,]0+)?");
    private static final Pattern SUFFIX = Pattern.compile("(.*?)\\h*\\(([^()]+)\\)");

    /** @param end null if the row does not give it */
    public record Period(Instant start, @Nullable Instant end, boolean wholeDay) {}

    /** A time, and the column that gives it. */
    private record Given(String column, WrittenTime time) {}

    /** What the cells of a row say of one end of its period. */
    private static final class Bound {
        private final List<Given> times = new ArrayList<>();
        private final Map<String, String> timesOfDay = new LinkedHashMap<>();
        private @Nullable Given date;
    }

    private final Spelling spelling;
    private final boolean british;
    private final List<String> starts = new ArrayList<>();
    private final List<String> ends = new ArrayList<>();
    private final List<String> numbers = new ArrayList<>();
    private final Map<List<Object>, String> seenOnce = new LinkedHashMap<>();
    private @Nullable Instant lastSure;

    /**
     * Picks the columns of times.
     *
     * @param candidates the columns that hold no values; failing a heading that speaks of time, the first is the start
     * @param british whether a plain {@code period} is a settlement period of Great Britain
     */
    public RowPeriods(Row first, List<String> candidates, Spelling spelling, boolean british) {
        this.spelling = spelling;
        this.british = british;
        for (String column : candidates) {
            String key = Columns.key(column);
            if (OTHER_TIME.matcher(key).matches() || Columns.ZONE_HEADINGS.contains(key)) {
                continue;
            }
            if (END.matcher(key).matches()) {
                ends.add(column);
            } else if (START.matcher(key).matches()
                    || (key.matches("hour|period|interval")
                            && first.text(column).contains(":"))) {
                starts.add(column);
            } else if (SETTLEMENT.matcher(key).matches() || (british && key.equals("period"))) {
                numbers.add(column);
            }
        }
        if (starts.isEmpty()
                && ends.isEmpty()
                && candidates.contains(first.header().get(0))) {
            starts.add(first.header().get(0));
        }
    }

    /** Whether a heading speaks of time. */
    static boolean isHeading(String heading) {
        String key = Columns.key(heading);
        return START.matcher(key).matches() || END.matcher(key).matches();
    }

    /** The columns that it reads. */
    public List<String> columns() {
        return Stream.of(starts, ends, numbers).flatMap(List::stream).toList();
    }

    /** Why no row can be placed in time, if so. */
    Optional<String> lack() {
        return !starts.isEmpty()
                ? Optional.empty()
                : Optional.of(
                        ends.isEmpty()
                                ? "has no column of times"
                                : "names each period by its end, in '" + ends.get(0) + "'; give its start");
    }

    /**
     * The row's period; empty after a fault, or for a blank row in the hour that the clocks skip.
     *
     * @param curve tells apart the rows that may share a time; within one, a repeated hour is told by the rows' order
     */
    public Optional<Period> of(Row row, Object curve, boolean blank) {
        var start = new Bound();
        var end = new Bound();
        starts.forEach(column -> note(row, column, start, end));
        ends.forEach(column -> note(row, column, end, end));
        join(row, start, start.date);
        if (!row.isSound()) {
            return Optional.empty();
        }
        Optional<Instant> numbered = numbered(row, start);
        boolean wholeDay = start.times.isEmpty() && numbered.isEmpty();
        if (wholeDay && start.date == null) {
            row.fault(starts.get(0), "is empty");
            return Optional.empty();
        } else if (wholeDay) {
            start.times.add(requireNonNull(start.date));
        }
        Instant from = start(row, start, numbered, curve, blank);
        if (from == null) {
            return Optional.empty();
        }
        Instant to = numbered.map(time -> time.plus(SETTLEMENT_PERIOD))
                .filter(time -> start.times.isEmpty())
                .orElse(null);
        if (wholeDay) {
            WrittenTime day = start.times.get(0).time;
            to = day.local().plusDays(1).atZone(zone(day)).toInstant();
        }
        Instant said = end(row, start, end, from);
        return row.isSound()
                ? Optional.of(new Period(from, said == null ? to : said, wholeDay && said == null))
                : Optional.empty();
    }

    /** A time of the repeated hour that came only once could be either. Call this after the last row. */
    public void finish(Findings findings) {
        if (spelling.repeatedHour().isEmpty()) {
            seenOnce.values().stream()
                    .findFirst()
                    .ifPresent(
                            place -> findings.fault(
                                    place,
                                    "comes twice as the clocks go back, but has one row; give its offset, or set 'repeated_hour' to first or second"));
        }
    }

    private void note(Row row, String column, Bound first, Bound second) {
        List<String> cells = Cells.ends(row.text(column));
        Matcher suffix = SUFFIX.matcher(cells.get(cells.size() - 1));
        // A clock that follows a span, and that no heading gives, is that of both ends.
        Optional<ZoneId> shared = cells.size() == 2
                        && suffix.matches()
                        && !cells.get(0).endsWith(")")
                        && Columns.clock(column).isEmpty()
                ? Clocks.named(suffix.group(2))
                : Optional.empty();
        note(row, column, cells.get(0), shared, first);
        if (cells.size() == 2) {
            note(row, column, shared.isPresent() ? suffix.group(1) : cells.get(1), shared, second);
        }
    }

    private void note(Row row, String column, String cell, Optional<ZoneId> shared, Bound bound) {
        if (TIME_OF_DAY.matcher(cell).matches() && !DATED.matcher(cell).matches()) {
            bound.timesOfDay.put(column, cell);
            return;
        }
        Matcher stamp = STAMP.matcher(cell);
        // Elexon's stamps of fourteen digits are in UTC.
        String text = british && stamp.matches() ? stamp.group(1) + "Z" : cell;
        row.read(column, text, Optional.<WrittenTime>empty(), written -> {
                    WrittenTime time = row.written(column, written);
                    return Optional.of(shared.map(time::on).orElse(time));
                })
                .ifPresent(time -> {
                    if (time.dateOnly()
                            || (isDate(column)
                                    && starts.size() + numbers.size() > 1
                                    && day(time).isPresent())) {
                        bound.date = new Given(column, time);
                    } else {
                        bound.times.add(new Given(column, time));
                    }
                });
    }

    private static boolean isDate(String column) {
        return Columns.key(column).matches(".*date|day");
    }

    /** The day of a date, which programs also write as its midnight. */
    private Optional<LocalDate> day(WrittenTime time) {
        return Stream.of(
                        time.local(),
                        time.local()
                                .atZone(zone(time))
                                .withZoneSameInstant(BRITAIN)
                                .toLocalDateTime())
                .filter(local -> local.toLocalTime().equals(LocalTime.MIDNIGHT))
                .findFirst()
                .map(LocalDateTime::toLocalDate);
    }

    /** Puts each time of day on its date. */
    private void join(Row row, Bound bound, @Nullable Given date) {
        bound.timesOfDay.forEach((column, clock) -> {
            Given dated = date != null ? date : bound.times.stream().findFirst().orElse(null);
            if (dated == null) {
                row.fault(column, Cells.shown(clock) + " is a time of day, and the row has no date");
                return;
            }
            LocalDate day = day(dated.time).orElse(dated.time.local().toLocalDate());
            row.read(column, day + " " + clock, false, text -> {
                WrittenTime time = row.written(column, text);
                return bound.times.add(new Given(
                        column, Columns.clock(dated.column).map(time::on).orElse(time)));
            });
        });
    }

    /** Settlement periods count from midnight in Britain, so a day has 46, 48 or 50. */
    private Optional<Instant> numbered(Row row, Bound start) {
        if (numbers.isEmpty()
                || (start.date == null && start.times.isEmpty())
                || (!start.times.isEmpty() && !row.has(numbers.get(0)))) {
            return Optional.empty();
        }
        String column = numbers.get(0);
        row.required(column);
        long number = row.whole(column, 1);
        WrittenTime time = (start.date == null ? start.times.get(0) : start.date).time;
        LocalDate day = start.date == null
                ? time.local().atZone(zone(time)).withZoneSameInstant(BRITAIN).toLocalDate()
                : day(time).orElseThrow();
        Optional<Instant> from = settlementPeriod(day, number);
        if (from.isEmpty()) {
            row.fault(column, "'" + number + "' is not one of the " + periods(day) + " periods of " + day);
        }
        return from;
    }

    /** When a settlement period of Great Britain starts, if the day has one of that number. */
    public static Optional<Instant> settlementPeriod(LocalDate day, long number) {
        return number < 1 || number > periods(day)
                ? Optional.empty()
                : Optional.of(day.atStartOfDay(BRITAIN).toInstant().plus(SETTLEMENT_PERIOD.multipliedBy(number - 1)));
    }

    private static long periods(LocalDate day) {
        return Duration.between(day.atStartOfDay(BRITAIN), day.plusDays(1).atStartOfDay(BRITAIN))
                .dividedBy(SETTLEMENT_PERIOD);
    }

    private @Nullable Instant start(Row row, Bound start, Optional<Instant> numbered, Object curve, boolean blank) {
        if (!row.isSound() || start.times.isEmpty()) {
            return numbered.orElse(null);
        }
        Given first = start.times.get(0);
        var possible = new ArrayList<>(instants(row, first));
        if (possible.isEmpty()) {
            if (!blank) {
                row.read(
                        first.column,
                        row.text(first.column),
                        Instant.EPOCH,
                        text -> first.time.instant(spelling.timezone(), ""));
            }
            return null;
        }
        String disagrees = " disagrees with " + Cells.shown(row.text(first.column)) + " in the column " + first.column
                + ", which is read as " + possible.get(0);
        for (Given other : start.times.subList(1, start.times.size())) {
            possible.retainAll(instants(row, other));
            if (possible.isEmpty()) {
                row.fault(other.column, Cells.shown(row.text(other.column)) + disagrees);
                return null;
            }
        }
        numbered.ifPresent(
                from -> possible.removeIf(time -> time.isBefore(from) || !time.isBefore(from.plus(SETTLEMENT_PERIOD))));
        if (possible.isEmpty()) {
            row.fault(numbers.get(0), "the settlement period from " + numbered.orElseThrow() + disagrees);
            return null;
        } else if (start.date != null
                && !isOn(possible.get(0), first.time, day(start.date.time).orElseThrow())) {
            row.fault(start.date.column, Cells.shown(row.text(start.date.column)) + disagrees);
            return null;
        } else if (possible.size() == 1) {
            lastSure = possible.get(0);
            return lastSure;
        }
        var repeated = List.of(curve, possible.get(0));
        boolean again = seenOnce.remove(repeated) != null;
        if (!again) {
            seenOnce.put(repeated, row.place(first.column));
        }
        boolean backwards = lastSure != null
                && lastSure.isAfter(possible.get(1))
                && Duration.between(possible.get(1), lastSure).toHours() < 2;
        return possible.get(spelling.repeatedHour().equals("second") || again != backwards ? 1 : 0);
    }

    private boolean isOn(Instant instant, WrittenTime time, LocalDate day) {
        return Stream.of(zone(time), spelling.timezone(), BRITAIN)
                        .anyMatch(zone -> instant.atZone(zone).toLocalDate().equals(day))
                || time.local().equals(day.plusDays(1).atStartOfDay());
    }

    private @Nullable Instant end(Row row, Bound start, Bound end, Instant from) {
        WrittenTime begun = start.times.isEmpty()
                ? new WrittenTime(from.atZone(BRITAIN).toLocalDateTime(), BRITAIN, false)
                : start.times.get(0).time;
        boolean undated = end.date == null && end.times.isEmpty();
        join(
                row,
                end,
                undated
                        ? new Given(
                                starts.get(0),
                                new WrittenTime(begun.local().toLocalDate().atStartOfDay(), null, true))
                        : end.date);
        Given given = end.times.isEmpty() ? end.date : end.times.get(0);
        if (given == null) {
            return null;
        }
        WrittenTime time = undated
                        && given.time.local().toLocalTime().equals(LocalTime.MIDNIGHT)
                        && !given.time.local().isAfter(begun.local())
                ? new WrittenTime(given.time.local().plusDays(1), given.time.clock(), false)
                : given.time;
        List<Instant> possible = instants(row, new Given(given.column, time));
        Duration onTheClock = Duration.between(begun.local(), time.local());
        // Around a change of the clocks, an end with no offset is written as if they had not changed.
        boolean unsure = possible.size() != 1
                || (!(time.clock() instanceof ZoneOffset)
                        && zone(time).getRules().getValidOffsets(begun.local()).size() > 1);
        if (unsure
                && onTheClock.compareTo(Duration.ZERO) > 0
                && (possible.isEmpty() || onTheClock.compareTo(CLOCK_CHANGE) <= 0)) {
            return from.plus(onTheClock);
        }
        Optional<Instant> after = possible.stream().filter(from::isBefore).findFirst();
        if (after.isEmpty()) {
            row.fault(
                    given.column, Cells.shown(row.text(given.column)) + " does not end after the row's start, " + from);
        }
        return after.orElse(null);
    }

    private List<Instant> instants(Row row, Given given) {
        return row.read(
                given.column, row.text(given.column), List.of(), text -> given.time.instants(spelling.timezone()));
    }

    private ZoneId zone(WrittenTime time) {
        return Objects.requireNonNullElse(time.clock(), spelling.timezone());
    }
}
