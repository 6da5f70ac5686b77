package org.ballast.feeds.entsoe;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.ballast.feeds.intake.Horizon;

/**
 * A column of an export that Ballast uses.
 *
 * @param fuel the code that documents give it; empty for prices and load
 * @param area empty unless the heading names it
 * @param currency empty unless it is a price
 */
record ExportColumn(String heading, Kind kind, String fuel, Horizon horizon, String area, String currency) {
    private static final Pattern PARTS =
            Pattern.compile("(.*?)\\h*[(\\[](MW|([A-Z]{3}|Currency)/MWh)[)\\]](.*)", Pattern.CASE_INSENSITIVE);
    private static final Pattern AREA = Pattern.compile(".*(?:\\h-|/)\\h+(\\S.*)");

    enum Kind {
        PRICE,
        LOAD,
        GENERATION
    }

    /** Whether a heading is that of numbers in MW or per MWh. */
    static boolean holdsValues(String heading) {
        return PARTS.matcher(heading).matches();
    }

    /** @param fuel that of the row or the file, for a heading that names none */
    static Optional<ExportColumn> of(String heading, String fuel) {
        Matcher parts = PARTS.matcher(heading);
        if (!parts.matches()) {
            return Optional.empty();
        }
        Matcher named = AREA.matcher(parts.group(4));
        String area = named.matches() ? named.group(1) : "";
        String words = words(parts.group(1) + " " + parts.group(4).replace(area, ""));
        if (parts.group(3) != null) {
            return Optional.of(new ExportColumn(
                            heading,
                            Kind.PRICE,
                            "",
                            Horizon.DAY_AHEAD,
                            area,
                            parts.group(3).toUpperCase(Locale.ROOT)))
                    .filter(price -> words.equals("day ahead price"));
        }
        Optional<Horizon> horizon = Stream.of(
                        Map.entry("day ahead", Horizon.DAY_AHEAD),
                        Map.entry("intraday", Horizon.INTRADAY),
                        Map.entry("current", Horizon.CURRENT),
                        Map.entry("actual", Horizon.REALISED))
                .filter(entry -> words.contains(entry.getKey()))
                .map(Map.Entry::getValue)
                .findFirst()
                .or(() -> Optional.of(Horizon.REALISED).filter(realised -> words.equals("generation")));
        if (words.contains("total load")) {
            return horizon.map(known -> new ExportColumn(heading, Kind.LOAD, "", known, area, ""));
        }
        String own = isBare(heading) ? fuel : words.contains("consumption") ? "" : fuelIn(words);
        return horizon.filter(known -> !own.isEmpty())
                .map(known -> new ExportColumn(heading, Kind.GENERATION, own, known, area, ""));
    }

    /** Whether a heading of generation leaves its fuel to the row or the file. */
    static boolean isBare(String heading) {
        return words(heading).matches("(day ahead|intraday|current|actual|generation) mw");
    }

    /** The code of the wind or solar fuel that a text names, or empty. */
    static String fuelIn(String text) {
        String words = words(text).replace("wind solar", "").replace("wind and solar", "");
        List<String> named = Stream.of(
                        Map.entry("solar", "B16"), Map.entry("offshore", "B18"), Map.entry("onshore", "B19"))
                .filter(fuel -> words.contains(fuel.getKey()))
                .map(Map.Entry::getValue)
                .toList();
        return named.size() == 1 ? named.get(0) : "";
    }

    private static String words(String text) {
        return text.toLowerCase(Locale.ROOT).replaceAll("[^a-z]+", " ").strip();
    }
}
