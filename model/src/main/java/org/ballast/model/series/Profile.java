package org.ballast.model.series;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * An immutable value per step. It holds its first value before its range and its last one after, so equal values at
 * the ends are not stored. NaN means that there is no value.
 */
public final class Profile {
    public static final Profile ZERO = new Profile(0, new double[] {0}, 0, 1);
    public static final Profile NONE = new Profile(0, new double[] {Double.NaN}, 0, 1);
    private static final Profile ONE = new Profile(0, new double[] {1}, 0, 1);

    private final int first;

    /** A slice shares those of the whole, and holds {@code size} of them from {@code offset} on. */
    private final double[] values;

    private final int offset;
    private final int size;

    private Profile(int first, double[] values, int offset, int size) {
        this.first = first;
        this.values = values;
        this.offset = offset;
        this.size = size;
    }

    /** Most of a fleet's profiles are one of three constants, which therefore exist once. */
    public static Profile constant(double value) {
        if (Double.isNaN(value)) {
            return NONE;
        }
        return Double.compare(value, 0) == 0 ? ZERO : value == 1 ? ONE : new Profile(0, new double[] {value}, 0, 1);
    }

    public static Profile of(int first, double... values) {
        return values.length == 0 ? NONE : trimmed(first, values, 0, values.length, true);
    }

    /** @param origin the step of the array's first value */
    private static Profile trimmed(int origin, double[] values, int from, int to, boolean copy) {
        int start = from;
        int end = to;
        while (end - start > 1 && same(values[end - 1], values[end - 2])) {
            end--;
        }
        while (end - start > 1 && same(values[start], values[start + 1])) {
            start++;
        }
        if (end - start == 1) {
            return constant(values[start]);
        }
        return copy
                ? new Profile(origin + start, Arrays.copyOfRange(values, start, end), 0, end - start)
                : new Profile(origin + start, values, start, end - start);
    }

    private static boolean same(double one, double other) {
        return Double.doubleToLongBits(one) == Double.doubleToLongBits(other);
    }

    public double at(int step) {
        return values[index(step)];
    }

    private int index(int step) {
        return offset + Math.max(0, Math.min(size - 1, step - first));
    }

    /** The same values on [from, to), held flat outside. */
    public Profile slice(int from, int to) {
        int start = index(from);
        int end = index(to - 1) + 1;
        return end - start == size ? this : trimmed(first - offset, values, start, end, false);
    }

    /** The step of the first stored value. */
    public int first() {
        return first;
    }

    /** How many values are stored. */
    public int size() {
        return size;
    }

    private double[] stored() {
        return Arrays.copyOfRange(values, offset, offset + size);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return this == other
                || (other instanceof Profile that
                        && first == that.first
                        && Arrays.equals(
                                values, offset, offset + size, that.values, that.offset, that.offset + that.size));
    }

    @Override
    public int hashCode() {
        return 31 * first + Arrays.hashCode(stored());
    }

    @Override
    public String toString() {
        return first + ":" + Arrays.toString(stored());
    }
}
