package org.ballast.optimizer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;

/** The bounds and names of a model's variables, or of its rows. A name is only spelled out when it is asked for. */
final class Entries {
    private static final Pattern UNSAFE = Pattern.compile("[^A-Za-z0-9_.:+-]");
    private static final int LONGEST_SUBJECT = 120;

    int size;
    double[] lower = new double[64];
    double[] upper = new double[64];
    private String[] families = new String[64];
    private Object[] subjects = new Object[64];
    private int[] indices = new int[64];

    int add(String family, Object subject, int index, double low, double high) {
        if (size == lower.length) {
            lower = Arrays.copyOf(lower, 2 * size);
            upper = Arrays.copyOf(upper, 2 * size);
            families = Arrays.copyOf(families, 2 * size);
            subjects = Arrays.copyOf(subjects, 2 * size);
            indices = Arrays.copyOf(indices, 2 * size);
        }
        families[size] = family;
        subjects[size] = subject;
        indices[size] = index;
        bound(size++, low, high);
        return size - 1;
    }

    void bound(int entry, double low, double high) {
        Objects.checkIndex(entry, size);
        if (Double.isNaN(low) || Double.isNaN(high)) {
            throw new IllegalArgumentException("A bound of " + name(entry) + " is not a number");
        }
        lower[entry] = low;
        upper[entry] = high;
    }

    int index(int entry) {
        return indices[entry];
    }

    /** As in {@code rampUp(coal,3)}, in characters that any MPS reader takes. */
    String name(int entry) {
        String subject = UNSAFE.matcher(subjects[entry].toString()).replaceAll("_");
        return UNSAFE.matcher(families[entry]).replaceAll("_") + "("
                + (subject.isEmpty() ? "" : subject.substring(0, Math.min(subject.length(), LONGEST_SUBJECT)) + ",")
                + indices[entry] + ")";
    }

    /** All names, with a number after those that would repeat. */
    List<String> uniqueNames() {
        var seen = new HashMap<String, Integer>();
        var names = new ArrayList<String>(size);
        for (int entry = 0; entry < size; entry++) {
            String name = name(entry);
            int count = seen.merge(name, 1, Integer::sum);
            names.add(count == 1 ? name : name + "#" + count);
        }
        return names;
    }
}
