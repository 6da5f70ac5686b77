package org.ballast.feeds.table;

import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.ballast.model.name.Labels;
import org.ballast.model.series.Series;
import org.jspecify.annotations.Nullable;

/**
 * What a heading of a wide table says: {@code gas}, {@code gas (kW)} or {@code gas:max_power}.
 *
 * @param series null if the heading leaves it to the table
 * @param unit in lower case; empty if none is given
 */
record SeriesHeading(
        String column, String subject, @Nullable Series series, String unit) {
    private static final Pattern UNIT = Pattern.compile("(.*?)\\h*[(\\[]([^()\\[\\]]+)[)\\]]");
    private static final Pattern SEPARATOR = Pattern.compile("[\\h:./_-]+");
    private static final Pattern POWER = Pattern.compile("([kmg])w(h?)");

    static Optional<SeriesHeading> of(String column, Function<String, Optional<String>> subjects) {
        Matcher unit = UNIT.matcher(column);
        return of(column, column, "", subjects)
                .or(() -> unit.matches()
                        ? of(column, unit.group(1), unit.group(2).strip().toLowerCase(Locale.ROOT), subjects)
                        : Optional.empty());
    }

    private static Optional<SeriesHeading> of(
            String column, String name, String unit, Function<String, Optional<String>> subjects) {
        Optional<SeriesHeading> found = Optional.empty();
        for (Matcher cut = SEPARATOR.matcher(name); found.isEmpty() && cut.find(); ) {
            String subject = name.substring(0, cut.start());
            found = Labels.find(Series.class, Columns.key(name.substring(cut.end())))
                    .flatMap(series ->
                            subjects.apply(subject).map(known -> new SeriesHeading(column, known, series, unit)));
        }
        Optional<SeriesHeading> split = found;
        return name.isEmpty()
                ? split
                : subjects.apply(name)
                        .map(known -> new SeriesHeading(column, known, null, unit))
                        .or(() -> split);
    }

    /** What turns the column's numbers into those of a series, on a row of so many hours; NaN if its unit does not fit. */
    double scale(Series target, double hours) {
        Matcher power = POWER.matcher(unit);
        if (unit.isEmpty()) {
            return 1;
        } else if (target.measure() == Series.Measure.PRICE) {
            return unit.matches("([a-z]{3}|\\p{Sc}) ?/ ?mwh") ? 1 : Double.NaN;
        } else if (target.measure() == Series.Measure.RATE) {
            return unit.matches("mw ?/ ?min") ? 1 : Double.NaN;
        } else if (!power.matches()) {
            return Double.NaN;
        }
        double size = Math.pow(1000, "kmg".indexOf(power.group(1)) - 1);
        boolean energy = !power.group(2).isEmpty();
        return target.measure() == Series.Measure.ENERGY ? (energy ? size : Double.NaN) : energy ? size / hours : size;
    }
}
