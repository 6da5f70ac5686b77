package org.ballast.model.settings;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;
import org.ballast.model.amount.Amounts;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Fault;
import org.ballast.model.name.Labels;
import org.ballast.model.time.Durations;

/** Reads typed values from dotted keys, collecting every fault and noting which keys were asked for. */
final class SettingsReader {
    private static final Duration LONGEST = Duration.ofDays(2);

    private final SortedMap<String, List<String>> given;
    private final Set<String> known = new TreeSet<>();
    private final List<Fault> faults = new ArrayList<>();

    SettingsReader(SortedMap<String, List<String>> given) {
        this.given = given;
    }

    /** The names under a section such as {@code areas}. A name with no setting of its own is a key with no value. */
    SortedSet<String> names(String section) {
        var names = new TreeSet<String>();
        given.subMap(section + ".", section + "/").forEach((key, values) -> {
            String rest = key.substring(section.length() + 1);
            int dot = rest.lastIndexOf('.');
            boolean bare =
                    dot < 0 || (values.isEmpty() && !rest.matches(".*\\.(zones|error_quantiles|ratio_bands|eic)"));
            names.add(bare ? rest : rest.substring(0, dot));
            if (bare && values.isEmpty()) {
                known.add(key);
            }
        });
        if (given.getOrDefault(section, List.of("")).isEmpty()) {
            known.add(section);
        }
        return names;
    }

    List<String> list(String key, List<String> otherwise) {
        known.add(key);
        return given.getOrDefault(key, otherwise);
    }

    String text(String key, String otherwise) {
        List<String> values = list(key, List.of());
        require(values.size() <= 1, key, "takes one value, not a list");
        return values.isEmpty() ? otherwise : values.get(0).strip();
    }

    <T> T parsed(String key, T otherwise, String expected, Function<String, T> parser) {
        String text = text(key, "");
        try {
            return text.isEmpty() ? otherwise : parser.apply(text);
        } catch (IllegalArgumentException | DateTimeException | ArithmeticException wrong) {
            fault(key, "'" + text + "' is not " + expected);
            return otherwise;
        }
    }

    double number(String key, double otherwise, double least, double most) {
        return parsed(key, otherwise, "a number from " + Amounts.text(least) + " to " + Amounts.text(most), text -> {
            double value = new BigDecimal(text).doubleValue();
            return checked(value, value >= least && value <= most);
        });
    }

    List<Double> numbers(String key, List<Double> otherwise) {
        List<String> texts = list(key, otherwise.stream().map(String::valueOf).toList());
        try {
            return texts.stream()
                    .map(text -> new BigDecimal(text.strip()).doubleValue())
                    .map(value -> checked(value, Math.abs(value) <= 1e7))
                    .toList();
        } catch (IllegalArgumentException wrong) {
            fault(key, texts + " is not a list of numbers");
            return otherwise;
        }
    }

    boolean flag(String key, boolean otherwise) {
        return parsed(key, otherwise, "true or false", text -> switch (text.toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on" -> true;
            case "false", "no", "off" -> false;
            default -> throw new IllegalArgumentException(text);
        });
    }

    Duration duration(String key, Duration otherwise) {
        return duration(key, otherwise, LONGEST);
    }

    Duration duration(String key, Duration otherwise, Duration longest) {
        return parsed(
                key,
                otherwise,
                "a duration from 0 to P" + longest.toDays() + "D, such as PT15M, or a number of minutes",
                text -> {
                    Duration value = Durations.parse(text);
                    return checked(value, !value.isNegative() && value.compareTo(longest) <= 0);
                });
    }

    /** A duration that cannot be zero. */
    Duration length(String key, Duration otherwise) {
        Duration value = duration(key, otherwise);
        require(value.toMillis() > 0, key, "must be longer than 0");
        return value.toMillis() > 0 ? value : otherwise;
    }

    <E extends Enum<E>> E choice(String key, E otherwise) {
        Class<E> type = otherwise.getDeclaringClass();
        return parsed(
                key,
                otherwise,
                "one of " + String.join(", ", Labels.all(type)),
                text -> Labels.find(type, text).orElseThrow(IllegalArgumentException::new));
    }

    private static <T> T checked(T value, boolean valid) {
        if (!valid) {
            throw new IllegalArgumentException();
        }
        return value;
    }

    void require(boolean holds, String key, String cause) {
        if (!holds) {
            fault(key, cause);
        }
    }

    void fault(String key, String cause) {
        faults.add(new Fault(key, cause));
    }

    /** Refuses the settings if anything was wrong, or if a key was never asked for. */
    void finish() {
        given.forEach((key, values) -> {
            boolean emptySection = values.isEmpty() && known.stream().anyMatch(name -> name.startsWith(key + "."));
            if (!known.contains(key) && !emptySection) {
                fault(key, Labels.unknown("setting", key, known));
            }
        });
        if (!faults.isEmpty()) {
            throw new BadInputException(faults);
        }
    }
}
