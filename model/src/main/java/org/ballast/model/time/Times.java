package org.ballast.model.time;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;

/** Times in settings and on the command line. */
public final class Times {
    public static final Instant EARLIEST = Instant.parse("1971-01-01T00:00:00Z");
    public static final Instant LATEST = Instant.parse("2201-01-01T00:00:00Z");

    private Times() {}

    /**
     * Reads ISO 8601. A date alone is its midnight, and a time with no offset is local.
     *
     * @throws DateTimeException if it is no time, is out of range, or a clock change skips or repeats it
     */
    public static Instant parse(String text, ZoneId timezone) {
        String iso = text.strip().replace(' ', 'T');
        var parsed = DateTimeFormatter.ISO_DATE_TIME.parseBest(
                iso.contains("T") ? iso : iso + "T00:00", OffsetDateTime::from, LocalDateTime::from);
        if (parsed instanceof LocalDateTime local
                && timezone.getRules().getValidOffsets(local).size() != 1) {
            throw new DateTimeException(
                    "a clock change skips or repeats " + text + " in " + timezone + "; give its offset");
        }
        Instant time =
                parsed instanceof LocalDateTime local ? local.atZone(timezone).toInstant() : Instant.from(parsed);
        if (!isPlausible(time)) {
            throw new DateTimeException(text + " is not between 1971 and 2200");
        }
        return time;
    }

    /** Seconds mistaken for milliseconds land in 1970, and microseconds far ahead. */
    public static boolean isPlausible(Instant time) {
        return !time.isBefore(EARLIEST) && time.isBefore(LATEST);
    }
}
