package org.ballast.feeds.table;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The columns that a kind of table has. Headers match in any case and order, with spaces or hyphens for underscores.
 *
 * @param othersAllowed if false, any other column is a fault, unless it is headed as a note
 */
public record Columns(List<String> required, List<String> optional, boolean othersAllowed) {
    private static final Pattern SEPARATORS = Pattern.compile("[\\h_-]+");
    private static final Pattern NOTE = Pattern.compile("#.*|(note|comment|remark|description)s?");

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

    /** The form in which names are compared. */
    static String key(String name) {
        return SEPARATORS.matcher(name.toLowerCase(Locale.ROOT)).replaceAll("_");
    }

    boolean allows(String name) {
        return othersAllowed
                || NOTE.matcher(key(name)).matches()
                || all().stream().anyMatch(known -> key(known).equals(key(name)));
    }

    List<String> missingFrom(List<String> header) {
        Set<String> keys = header.stream().map(Columns::key).collect(Collectors.toSet());
        return required.stream().filter(name -> !keys.contains(key(name))).toList();
    }
}
