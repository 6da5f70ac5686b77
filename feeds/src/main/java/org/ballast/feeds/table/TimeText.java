package org.ballast.feeds.table;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.ballast.model.time.Times;

/** Dates and times as programs, spreadsheets and people spell them. */
final class TimeText {
    private static final String CLOCK = "(?:(?:T|,? |_)(?<hour>\\d{1,2})"
            + "(?:[:.h]?(?<minute>\\d\\d)(?:[:.]?(?<second>\\d\\d)(?:[.,](?<fraction>\\d{1,9}))?)?)?"
            + " ?(?<half>[AP]M)?)? ?(?:(?<utc>Z|UTC|GMT)?(?<offset>(?<=[\\dZCTM ])[-+]\\d{1,2}(?::?\\d\\d)?)?)"
            + "(?:\\[[\\w/+-]+])?";
    private static final String WEEKDAY = "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?";
    private static final String YEAR = "(?<year>\\d{4}|\\d\\d)";
    private static final Pattern NUMERIC =
            spelt("(?<day>\\d{1,2})(?<mark>[-/.]) ?(?<month>\\d{1,2})\\k<mark> ?" + YEAR);
    private static final List<Pattern> PLAIN = List.of(
            spelt("(?<year>\\d{4})[-/.](?<month>\\d{1,2})[-/.](?<day>\\d{1,2})"),
            spelt("(?<year>\\d{4})(?<month>\\d\\d)(?<day>\\d\\d)"),
            spelt(WEEKDAY + "(?<day>\\d{1,2})(?:st|nd|rd|th|\\.)?[-/ ]?(?<month>[a-z]{3,9})[.,]?[-/ ]?" + YEAR),
            spelt(WEEKDAY + "(?<month>[a-z]{3,9})\\.?[- ](?<day>\\d{1,2})(?:st|nd|rd|th)?,?[- ]" + YEAR));
    private static final Pattern SPACES = Pattern.compile("\\h+");

    private TimeText() {}

    private static Pattern spelt(String date) {
        return Pattern.compile(date + CLOCK, Pattern.CASE_INSENSITIVE);
    }

    /** @param dayFirst gives the order of the file; it is asked only about dates such as 01/02/2030 */
    static Instant parse(String cell, Spelling spelling, BooleanSupplier dayFirst) {
        String text = SPACES.matcher(cell).replaceAll(" ");
        try {
            for (Pattern pattern : PLAIN) {
                Matcher parts = pattern.matcher(text);
                if (parts.matches()) {
                    return instant(parts, month(parts.group("month")), number(parts, "day"), spelling);
                }
            }
            Matcher parts = NUMERIC.matcher(text);
            if (parts.matches()) {
                int first = number(parts, "day");
                int second = number(parts, "month");
                boolean dayIsFirst = first == second || order(parts).orElseGet(dayFirst::getAsBoolean);
                return instant(parts, dayIsFirst ? second : first, dayIsFirst ? first : second, spelling);
            }
        } catch (DateTimeException impossible) {
            throw new BadCell("is not a date and time that exists");
        }
        throw new BadCell(
                text.matches("\\d{5}([.,]\\d+)?")
                        ? "looks like a spreadsheet's day number; format the column as a date and time"
                        : "is not a time such as 2030-01-07T10:00:00Z");
    }

    /** Whether a cell must have been written with the day first, if only one order fits. */
    static Optional<Boolean> evidence(String cell) {
        Matcher parts = NUMERIC.matcher(SPACES.matcher(cell).replaceAll(" "));
        return parts.matches() ? order(parts) : Optional.empty();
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
                .orElseThrow(() -> new BadCell("names no month in English"))
                .getValue();
    }

    private static Instant instant(Matcher parts, int month, int day, Spelling spelling) {
        int year = number(parts, "year");
        if (parts.group("year").length() == 2) {
            year += year > 70 ? 1900 : 2000;
        }
        LocalDateTime local = onDay(LocalDate.of(year, month, day), parts);
        Instant time = local.toInstant(offset(parts, local, spelling));
        if (!Times.isPlausible(time)) {
            throw new BadCell("is not between 1971 and 2200");
        }
        return time;
    }

    private static LocalDateTime onDay(LocalDate date, Matcher parts) {
        int hour = number(parts, "hour");
        String half = parts.group("half");
        if (half != null) {
            if (hour > 12) {
                throw new BadCell("has an hour past 12 with " + half);
            }
            hour = hour % 12 + (half.equalsIgnoreCase("PM") ? 12 : 0);
        }
        String fraction = Objects.requireNonNullElse(parts.group("fraction"), "");
        int millis = Integer.parseInt((fraction + "000").substring(0, 3));
        var clock = LocalTime.of(
                hour == 24 ? 0 : hour, number(parts, "minute"), number(parts, "second"), millis * 1_000_000);
        if (hour == 24 && !clock.equals(LocalTime.MIDNIGHT)) {
            throw new BadCell("is past 24:00");
        }
        return date.plusDays(hour == 24 ? 1 : 0).atTime(clock);
    }

    private static ZoneOffset offset(Matcher parts, LocalDateTime local, Spelling spelling) {
        String given = parts.group("offset");
        if (given != null) {
            if (parts.group("hour") == null) {
                throw new BadCell("has an offset but no time of day");
            }
            return ZoneOffset.of(given.replaceFirst("^([-+])(\\d:)", "$10$2"));
        }
        if (parts.group("utc") != null) {
            return ZoneOffset.UTC;
        }
        List<ZoneOffset> valid = spelling.timezone().getRules().getValidOffsets(local);
        if (valid.isEmpty()) {
            throw new BadCell("does not exist in " + spelling.timezone()
                    + ": the clocks skip it; give its offset, or check the setting 'timezone'");
        }
        if (valid.size() > 1 && spelling.repeatedHour().isEmpty()) {
            throw new BadCell("comes twice in " + spelling.timezone() + ", as the clocks go back; give its offset ("
                    + valid.get(0) + " or " + valid.get(1) + "), or set 'repeated_hour' to first or second");
        }
        return valid.get(spelling.repeatedHour().equals("second") ? valid.size() - 1 : 0);
    }

    private static int number(Matcher parts, String group) {
        String digits = parts.group(group);
        return digits == null ? 0 : Integer.parseInt(digits);
    }
}
