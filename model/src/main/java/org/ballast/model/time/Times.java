package org.ballast.model.time;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneId;

/** Times in settings and on the command line. */
public final class Times {
    public static final Instant EARLIEST = Instant.parse("1971-01-01T00:00:00Z");
    public static final Instant LATEST = Instant.parse("2201-01-01T00:00:00Z");

    private Times() {}

    /**
     * Reads any spelling that {@link WrittenTime} does. A date alone is its midnight, and a time with no offset is local.
     *
     * @throws DateTimeException if it is no time, is out of range, or is ambiguous
     */
    public static Instant parse(String text, ZoneId timezone) {
        return parse(text, timezone, "", "");
    }

    /** As {@link #parse(String, ZoneId)}, with the settings {@code date_order} and {@code repeated_hour}, or empty. */
    public static Instant parse(String text, ZoneId timezone, String dateOrder, String repeatedHour) {
        try {
            return WrittenTime.of(text, () -> dayFirst(dateOrder)).instant(timezone, repeatedHour);
        } catch (DateTimeException wrong) {
            throw new DateTimeException("'" + text + "' " + wrong.getMessage());
        }
    }

    /** What the setting {@code date_order} says of a date such as 01/02/2030, which is refused if it is empty. */
    public static boolean dayFirst(String dateOrder) {
        if (dateOrder.isEmpty()) {
            throw new DateTimeException(
                    "may have the day or the month first; set 'date_order' to day_first or month_first");
        }
        return dateOrder.equals("day_first");
    }

    /** Seconds mistaken for milliseconds land in 1970, and microseconds far ahead. */
    public static boolean isPlausible(Instant time) {
        return !time.isBefore(EARLIEST) && time.isBefore(LATEST);
    }
}
