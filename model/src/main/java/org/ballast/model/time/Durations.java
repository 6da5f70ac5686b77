package org.ballast.model.time;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.Locale;

/** Durations as users write them. */
public final class Durations {
    private Durations() {}

    /**
     * Reads ISO 8601, or a number of minutes.
     *
     * @throws NumberFormatException or {@link java.time.DateTimeException} if it is neither
     */
    public static Duration parse(String text) {
        return text.toUpperCase(Locale.ROOT).contains("P")
                ? Duration.parse(text)
                : ofMinutes(new BigDecimal(text).doubleValue());
    }

    public static Duration ofMinutes(double minutes) {
        return Duration.ofMillis(Math.round(minutes * 60_000));
    }

    public static double minutes(Duration duration) {
        return duration.toMillis() / 60_000.0;
    }
}
