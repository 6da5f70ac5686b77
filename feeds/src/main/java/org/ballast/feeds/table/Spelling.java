package org.ballast.feeds.table;

import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import org.ballast.model.settings.Settings;

/**
 * What settles times and numbers that a file leaves ambiguous. Each text is the setting of that name, or empty.
 *
 * @param timezone for times with no offset
 */
public record Spelling(ZoneId timezone, String dateOrder, String decimalMark, String repeatedHour) {
    public static final Spelling UTC = new Spelling(ZoneOffset.UTC, "", "", "");

    public static Spelling of(Settings settings) {
        return new Spelling(
                settings.timezone(),
                given(settings, "date_order"),
                given(settings, "decimal_mark"),
                given(settings, "repeated_hour"));
    }

    private static String given(Settings settings, String key) {
        return String.join("", settings.given().getOrDefault(key, List.of())).strip();
    }
}
