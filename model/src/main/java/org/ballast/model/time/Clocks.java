package org.ballast.model.time;

import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.ballast.model.name.Labels;

/** The names by which files and people give a time zone. */
public final class Clocks {
    private static final Pattern OFFSET = Pattern.compile("(?:UTC|GMT)? ?([-+])(\\d{1,2})(?::?(\\d\\d))?(?::00)?");
    private static final Pattern BOTH_SEASONS = Pattern.compile("(CET|EET|WET|GMT)[/_ ](?:[CEW]EST|BST)");

    /** The name of a zone's winter or summer time. */
    private enum Season {
        WET("Europe/Lisbon", 0),
        WEST("Europe/Lisbon", 1),
        BST("Europe/London", 1),
        CET("Europe/Brussels", 1),
        CEST("Europe/Brussels", 2),
        EET("Europe/Helsinki", 2),
        EEST("Europe/Helsinki", 3);

        private final String zone;
        private final int hours;

        Season(String zone, int hours) {
            this.zone = zone;
            this.hours = hours;
        }
    }

    private Clocks() {}

    /** The zone of a name such as UTC, +01:00, Europe/Paris or CET/CEST. CET and its like follow summer time. */
    public static Optional<ZoneId> named(String text) {
        String name = text.strip().toUpperCase(Locale.ROOT);
        Matcher offset = OFFSET.matcher(name);
        Matcher both = BOTH_SEASONS.matcher(name);
        try {
            if (offset.matches()) {
                int sign = offset.group(1).equals("-") ? -1 : 1;
                int minutes = offset.group(3) == null ? 0 : Integer.parseInt(offset.group(3));
                return Optional.of(ZoneOffset.ofHoursMinutes(sign * Integer.parseInt(offset.group(2)), sign * minutes));
            } else if (both.matches()) {
                return named(both.group(1).replace("GMT", "BST"));
            } else if (List.of("Z", "UTC", "GMT").contains(name)) {
                return Optional.of(ZoneOffset.UTC);
            }
            return name.contains("/")
                    ? Optional.of(ZoneId.of(text.strip()))
                    : Labels.find(Season.class, name).map(season -> ZoneId.of(season.zone));
        } catch (DateTimeException unknown) {
            return Optional.empty();
        }
    }

    /** The offset, if the name is that of a winter or summer time. */
    static Optional<ZoneOffset> season(String name) {
        return Labels.find(Season.class, name).map(season -> ZoneOffset.ofHours(season.hours));
    }
}
