package org.ballast.clearing.auction.internal.search;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;

/**
 * Stable sorting by a number, in the order of {@link List#sort}. Each key is worked out once and the keys are sorted by
 * their bytes, since a comparator would follow pointers all over a large book at every comparison.
 */
final class Ranking {
    private static final int DIGITS = 256;

    private Ranking() {}

    static <T> List<T> byDouble(List<T> items, ToDoubleFunction<T> key) {
        return byLong(items, item -> {
            long bits = Double.doubleToLongBits(key.applyAsDouble(item));
            return bits < 0 ? bits ^ Long.MAX_VALUE : bits;
        });
    }

    static <T> List<T> byLong(List<T> items, ToLongFunction<T> key) {
        long[] keys = new long[items.size()];
        int[] order = new int[keys.length];
        long differing = 0;
        for (int i = 0; i < keys.length; i++) {
            keys[i] = key.applyAsLong(items.get(i)) ^ Long.MIN_VALUE;
            order[i] = i;
            differing |= keys[i] ^ keys[0];
        }
        for (int shift = 0; shift < Long.SIZE; shift += Byte.SIZE) {
            if (digit(differing, shift) != 0) {
                order = byDigit(order, keys, shift);
            }
        }
        var ranked = new ArrayList<T>(keys.length);
        for (int index : order) {
            ranked.add(items.get(index));
        }
        return ranked;
    }

    private static int[] byDigit(int[] order, long[] keys, int shift) {
        int[] next = new int[DIGITS + 1];
        for (long key : keys) {
            next[digit(key, shift) + 1]++;
        }
        for (int digit = 1; digit < DIGITS; digit++) {
            next[digit] += next[digit - 1];
        }
        int[] sorted = new int[order.length];
        for (int index : order) {
            sorted[next[digit(keys[index], shift)]++] = index;
        }
        return sorted;
    }

    private static int digit(long key, int shift) {
        return (int) (key >>> shift) & (DIGITS - 1);
    }
}
