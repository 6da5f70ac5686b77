package org.ballast.model.time;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A date and time as programs, spreadsheets and people spell them. Tables, settings, documents and commands all read
 * times through it. The message of each {@link DateTimeException} is worded to follow the text that was read.
 *
 * @param clock the offset or the zone that the text itself names, if it does
 * @param dateOnly whether the text has no time of day, which makes it midnight
 */
public record WrittenTime(LocalDateTime local, @Nullable ZoneId clock, boolean dateOnly) {
    private static final String HOUR = "(?<hour>\\d{1,2})"
            + "(?:[:.h]?(?<minute>\\d\\d)(?:[:.]?(?<second>\\d\\d)(?:[.,](?<fraction>\\d{1,9}))?)?)? ?(?<half>[AP]M)?";
    private static final String ZONE = " ?(?<utc>Z|UTC|GMT)?(?<offset>[-+]\\d{1,2}(?::?\\d\\d)?(?::00)?)?"
            + " ?(?:[\\[(]?(?<zone>[a-z][\\w/+-]+)[\\])]?)?";
    private static final String WEEKDAY = "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?";
    private static final String YEAR = "(?<year>\\d{4}|\\d\\d)";
    private static final String BEFORE_HOUR = "(?:T|,? |_)";
    private static final Pattern NUMERIC =
            spelt("(?<day>\\d{1,2})(?<mark>[-/.]) ?(?<month>\\d{1,2})\\k<mark> ?" + YEAR, BEFORE_HOUR);
    private static final List<Pattern> PLAIN = List.of(
            spelt("(?<year>\\d{4})[-/.](?<month>\\d{1,2})[-/.](?<day>\\d{1,2})", BEFORE_HOUR),
            spelt("(?<year>\\d{4})(?<month>\\d\\d)(?<day>\\d\\d)", "(?:T|,? |_|(?=\\d{4}(?:\\d\\d)?(?!\\d)))"),
            spelt(
                    WEEKDAY + "(?<day>\\d{1,2})(?:st|nd|rd|th|\\.)?[-/ ]?(?<month>[a-z]{3,9})[.,]?[-/ ]?" + YEAR,
                    BEFORE_HOUR),
            spelt(WEEKDAY + "(?<month>[a-z]{3,9})\\.?[- ](?<day>\\d{1,2})(?:st|nd|rd|th)?,?[- ]" + YEAR, BEFORE_HOUR));
    private static final Pattern SPACES = Pattern.compile("\\h+");
    private static final int LONGEST = 100;

    private static Pattern spelt(String date, String beforeHour) {
        return Pattern.compile(date + "(?:" + beforeHour + HOUR + ")?" + ZONE, Pattern.CASE_INSENSITIVE);
    }

    /** @param dayFirst gives the order of day and month; it is asked only about dates such as 01/02/2030 */
    public static WrittenTime of(String written, BooleanSupplier dayFirst) {
        String text = plain(written);
        for (Pattern pattern : PLAIN) {
            Matcher parts = pattern.matcher(text);
            if (parts.matches()) {
                return of(parts, month(parts.group("month")), number(parts, "day"));
            }
        }
        Matcher parts = NUMERIC.matcher(text);
        if (!parts.matches()) {
            throw text.matches("\\d{5}([.,]\\d+)?")
                    ? new DateTimeException(
                            "looks like a spreadsheet's day number; format the column as a date and time")
                    : noTime();
        }
        int first = number(parts, "day");
        int second = number(parts, "month");
        boolean dayIsFirst = first == second || order(parts).orElseGet(dayFirst::getAsBoolean);
        return of(parts, dayIsFirst ? second : first, dayIsFirst ? first : second);
    }

    /** Whether a text must have been written with the day first, if only one order fits. */
    public static Optional<Boolean> dayFirst(String written) {
        Matcher parts = NUMERIC.matcher(plain(written));
        return parts.matches() ? order(parts) : Optional.empty();
    }

    /**
     * The instants that it can mean: none where the clocks skip it, and two where they repeat it.
     *
     * @param otherwise the zone, unless the text names its own
     */
    public List<Instant> instants(ZoneId otherwise) {
        List<Instant> instants = Objects.requireNonNullElse(clock, otherwise).getRules().getValidOffsets(local).stream()
                .map(local::toInstant)
                .toList();
        if (!instants.stream().allMatch(Times::isPlausible)) {
            throw new DateTimeException("is not between 1971 and 2200");
        }
        return instants;
    }

    /** @param repeatedHour {@code first} or {@code second}, or empty to refuse a time that comes twice */
    public Instant instant(ZoneId otherwise, String repeatedHour) {
        List<Instant> instants = instants(otherwise);
        ZoneId zone = Objects.requireNonNullElse(clock, otherwise);
        if (instants.isEmpty()) {
            throw new DateTimeException("does not exist in " + zone
                    + ": the clocks skip it; give its offset, or check the setting 'timezone'");
        } else if (instants.size() > 1 && repeatedHour.isEmpty()) {
            List<ZoneOffset> valid = zone.getRules().getValidOffsets(local);
            throw new DateTimeException("comes twice in " + zone + ", as the clocks go back; give its offset ("
                    + valid.get(0) + " or " + valid.get(1) + "), or set 'repeated_hour' to first or second");
        }
        return instants.get(repeatedHour.equals("second") ? instants.size() - 1 : 0);
    }

    /** The same on the clock that a heading or another column names. The text must not name one that disagrees. */
    public WrittenTime on(ZoneId named) {
        if (clock == null) {
            return new WrittenTime(local, named, dateOnly);
        } else if (Collections.disjoint(
                clock.getRules().getValidOffsets(local), named.getRules().getValidOffsets(local))) {
            throw new DateTimeException(
                    "is said to be in " + shown(named) + " and also in " + shown(clock) + ", which disagree");
        }
        return this;
    }

    private static String shown(ZoneId zone) {
        return zone.equals(ZoneOffset.UTC) ? "UTC" : zone.getId();
    }

    private static String plain(String written) {
        return written.length() > LONGEST
                ? ""
                : SPACES.matcher(written).replaceAll(" ").strip();
    }

    /** No locale puts the month first in a date with dots. */
    private static Optional<Boolean> order(Matcher parts) {
        if (".".equals(parts.group("mark")) || number(parts, "day") > 12) {
            return Optional.of(true);
        }
        return number(parts, "month") > 12 ? Optional.of(false) : Optional.empty();
    }

    private static int month(String text) {
        if (Character.isDigit(text.charAt(0))) {
            return Integer.parseInt(text);
        }
        return Arrays.stream(Month.values())
                .filter(month -> month.name().startsWith(text.toUpperCase(Locale.ROOT)))
                .findFirst()
                .orElseThrow(() -> new DateTimeException("names no month in English"))
                .getValue();
    }

    private static WrittenTime of(Matcher parts, int month, int day) {
        boolean dateOnly = parts.group("hour") == null;
        if (dateOnly && parts.group("offset") != null) {
            throw new DateTimeException("has an offset but no time of day");
        }
        var time = new WrittenTime(local(parts, month, day), offset(parts), dateOnly);
        String name = parts.group("zone");
        if (name == null) {
            return time;
        }
        ZoneId zone = Clocks.named(name).orElseThrow(WrittenTime::noTime);
        Optional<ZoneOffset> season = Clocks.season(name);
        if (season.isPresent() && !zone.getRules().isValidOffset(time.local, season.get())) {
            throw new DateTimeException("names " + name + ", which is not in force on that date; give its offset");
        }
        return time.on(season.isPresent() ? season.get() : zone);
    }

    private static LocalDateTime local(Matcher parts, int month, int day) {
        int year = number(parts, "year");
        if (parts.group("year").length() == 2) {
            year += year > 70 ? 1900 : 2000;
        }
        int hour = number(parts, "hour");
        String half = parts.group("half");
        if (half != null) {
            if (hour > 12) {
                throw new DateTimeException("has an hour past 12 with " + half);
            }
            hour = hour % 12 + (half.equalsIgnoreCase("PM") ? 12 : 0);
        }
        int millis =
                Integer.parseInt((Objects.requireNonNullElse(parts.group("fraction"), "") + "000").substring(0, 3));
        if (hour == 24 && number(parts, "minute") + number(parts, "second") + millis > 0) {
            throw new DateTimeException("is past 24:00");
        }
        try {
            return LocalDate.of(year, month, day)
                    .plusDays(hour == 24 ? 1 : 0)
                    .atTime(
                            hour == 24 ? 0 : hour,
                            number(parts, "minute"),
                            number(parts, "second"),
                            millis * 1_000_000);
        } catch (DateTimeException impossible) {
            throw new DateTimeException("is not a date and time that exists");
        }
    }

    private static @Nullable ZoneId offset(Matcher parts) {
        String given = parts.group("offset");
        if (given == null) {
            return parts.group("utc") == null ? null : ZoneOffset.UTC;
        }
        return Clocks.named(given).orElseThrow(() -> new DateTimeException("is not a date and time that exists"));
    }

    private static DateTimeException noTime() {
        return new DateTimeException("is not a time such as 2030-01-07T10:00:00Z");
    }

    private static int number(Matcher parts, String group) {
        String digits = parts.group(group);
        return digits == null ? 0 : Integer.parseInt(digits);
    }
}
