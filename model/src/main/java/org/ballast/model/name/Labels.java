package org.ballast.model.name;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** How constants are spelt in files, settings and topics: in lower case. */
public final class Labels {
    private static final Map<Enum<?>, String> KNOWN = new ConcurrentHashMap<>();

    private static final ClassValue<Map<String, Object>> BY_LABEL = new ClassValue<>() {
        @Override
        protected Map<String, Object> computeValue(Class<?> type) {
            return Arrays.stream(type.getEnumConstants())
                    .collect(Collectors.toMap(constant -> of((Enum<?>) constant), constant -> constant));
        }
    };

    private Labels() {}

    public static String of(Enum<?> constant) {
        String known = KNOWN.get(constant);
        return known != null
                ? known
                : KNOWN.computeIfAbsent(constant, each -> each.name().toLowerCase(Locale.ROOT));
    }

    public static <E extends Enum<E>> List<String> all(Class<E> type) {
        return Arrays.stream(type.getEnumConstants()).map(Labels::of).toList();
    }

    public static <E extends Enum<E>> Optional<E> find(Class<E> type, String label) {
        E exact = type.cast(BY_LABEL.get(type).get(label));
        if (exact != null) {
            return Optional.of(exact);
        }
        try {
            return Optional.of(Enum.valueOf(type, label.strip().toUpperCase(Locale.ROOT)));
        } catch (IllegalArgumentException unknown) {
            return Optional.empty();
        }
    }

    /** Says that a name is unknown, and which valid one is nearest. */
    public static String unknown(String what, String name, Collection<String> valid) {
        String shown = name.length() > 80 ? name.substring(0, 80) + "..." : name;
        return "unknown " + what + " '" + shown + "'"
                + valid.stream()
                        .min(Comparator.<String>comparingInt(candidate -> distance(shown, candidate))
                                .thenComparing(Comparator.naturalOrder()))
                        .map(nearest -> "; did you mean '" + nearest + "'?")
                        .orElse("");
    }

    private static int distance(String left, String right) {
        int[] row = IntStream.rangeClosed(0, right.length()).toArray();
        for (int i = 1; i <= left.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= right.length(); j++) {
                boolean same = Character.toLowerCase(left.charAt(i - 1)) == Character.toLowerCase(right.charAt(j - 1));
                int replaced = diagonal + (same ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[right.length()];
    }
}
