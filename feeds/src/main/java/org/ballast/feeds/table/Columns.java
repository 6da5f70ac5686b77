package org.ballast.feeds.table;

import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ballast.model.time.Clocks;

/**
 * The columns that a kind of table has. Headers match in any case and order, with spaces or hyphens for underscores.
 *
 * @param othersAllowed if false, any other column is a fault, unless it is headed as a note
 */
public record Columns(List<String> required, List<String> optional, boolean othersAllowed) {
    private static final Pattern SEPARATORS = Pattern.compile("[\\h_-]+");
    private static final Pattern NOTE = Pattern.compile("#.*|(note|comment|remark|description)s?");

    private static final Pattern CLOCK = Pattern.compile(
            "(?i)(.*?)(?:\\h*[(\\[]([^()\\[\\]]+)[)\\]]|(?:^|[\\h_])((?:utc|gmt)(?:[-+][\\d:]+)?|(?:[cew]et[_/])?[cew]es?t))");

    /** The headings of a column that gives the time zone of its row. */
    static final List<String> ZONE_HEADINGS = List.of("timezone", "time_zone", "tz", "utc_offset");

    /** Just these columns, each list separated by commas. */
    public static Columns of(String required, String optional) {
        return new Columns(split(required), split(optional), false);
    }

    /** These columns and any others. */
    public static Columns atLeast(String... required) {
        return new Columns(List.of(required), List.of(), true);
    }

    public List<String> all() {
        return Stream.concat(required.stream(), optional.stream()).toList();
    }

    private static List<String> split(String names) {
        return names.isEmpty() ? List.of() : List.of(names.split(",", -1));
    }

    /** The form in which names are compared: in lower case, with underscores, and less any time zone at the end. */
    public static String key(String name) {
        Matcher parts = CLOCK.matcher(name);
        String bare =
                parts.matches() && !parts.group(1).isEmpty() && clock(name).isPresent() ? parts.group(1) : name;
        return SEPARATORS.matcher(bare.toLowerCase(Locale.ROOT)).replaceAll("_");
    }

    /** The time zone that a heading names, as in {@code start (CET)}, {@code start_utc} or {@code utc_timestamp}. */
    static Optional<ZoneId> clock(String heading) {
        Matcher parts = CLOCK.matcher(heading);
        return parts.matches()
                ? Clocks.named(Objects.requireNonNullElse(parts.group(2), parts.group(3)))
                : Clocks.named(SEPARATORS.split(heading, 2)[0]);
    }

    /** Whether a column is headed as a note, which no reader looks at. */
    public static boolean isNote(String heading) {
        return NOTE.matcher(key(heading)).matches();
    }

    boolean allows(String name) {
        return othersAllowed
                || isNote(name)
                || ZONE_HEADINGS.contains(key(name))
                || all().stream().anyMatch(known -> key(known).equals(key(name)));
    }

    List<String> missingFrom(List<String> header) {
        Set<String> keys = header.stream().map(Columns::key).collect(Collectors.toSet());
        return required.stream().filter(name -> !keys.contains(key(name))).toList();
    }
}
