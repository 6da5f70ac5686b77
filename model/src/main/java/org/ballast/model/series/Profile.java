package org.ballast.model.series;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * An immutable value per step. It holds its first value before its range and its last one after, so equal values at
 * the ends are not stored. NaN means that there is no value.
 */
public final class Profile {
    public static final Profile ZERO = constant(0);
    public static final Profile NONE = constant(Double.NaN);

    private final int first;
    private final double[] values;

    private Profile(int first, double[] values) {
        this.first = values.length == 1 ? 0 : first;
        this.values = values;
    }

    public static Profile constant(double value) {
        return new Profile(0, new double[] {value});
    }

    public static Profile of(int first, double... values) {
        return values.length == 0 ? NONE : trimmed(first, values, 0, values.length);
    }

    private static Profile trimmed(int first, double[] values, int from, int to) {
        int start = from;
        int end = to;
        while (end - start > 1 && Double.compare(values[end - 1], values[end - 2]) == 0) {
            end--;
        }
        while (end - start > 1 && Double.compare(values[start], values[start + 1]) == 0) {
            start++;
        }
        return new Profile(first + start, Arrays.copyOfRange(values, start, end));
    }

    public double at(int step) {
        return values[index(step)];
    }

    private int index(int step) {
        return Math.max(0, Math.min(values.length - 1, step - first));
    }

    /** The same values on [from, to), held flat outside. */
    public Profile slice(int from, int to) {
        int start = index(from);
        int end = index(to - 1) + 1;
        return end - start == values.length ? this : trimmed(first, values, start, end);
    }

    /** The step of the first stored value. */
    public int first() {
        return first;
    }

    /** How many values are stored. */
    public int size() {
        return values.length;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Profile that && first == that.first && Arrays.equals(values, that.values);
    }

    @Override
    public int hashCode() {
        return 31 * first + Arrays.hashCode(values);
    }

    @Override
    public String toString() {
        return first + ":" + Arrays.toString(values);
    }
}
