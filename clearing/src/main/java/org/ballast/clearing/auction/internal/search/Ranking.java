package org.ballast.clearing.auction.internal.search;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Stable sorting of numbers by their bytes, since a comparator would follow pointers all over a large book at every comparison. */
final class Ranking {
    private static final int DIGITS = 256;
    private static final int FEW = 32;

    private Ranking() {}

    /** In the order of {@link List#sort}. */
    static <T> List<T> byDouble(List<T> items, ToDoubleFunction<T> key) {
        long[] keys = new long[items.size()];
        for (int i = 0; i < keys.length; i++) {
            long bits = Double.doubleToLongBits(key.applyAsDouble(items.get(i)));
            keys[i] = bits < 0 ? bits ^ Long.MAX_VALUE : bits;
        }
        var ranked = new ArrayList<T>(keys.length);
        for (int index : places(keys, keys.length)) {
            ranked.add(items.get(index));
        }
        return ranked;
    }

    /** The places of so many keys, that of the least first. */
    static int[] places(long[] keys, int count) {
        int[] order = new int[count];
        long least = Long.MAX_VALUE;
        for (int i = 0; i < count; i++) {
            order[i] = i;
            least = Math.min(least, keys[i]);
        }
        if (count <= FEW) {
            return byInsertion(order, keys);
        }
        long used = 0;
        for (int i = 0; i < count; i++) {
            used |= keys[i] - least;
        }
        int[] spare = new int[count];
        for (int shift = 0; shift < Long.SIZE; shift += Byte.SIZE) {
            if (digit(used, shift) != 0) {
                int[] next = new int[DIGITS + 1];
                for (int i = 0; i < count; i++) {
                    next[digit(keys[i] - least, shift) + 1]++;
                }
                for (int digit = 1; digit < DIGITS; digit++) {
                    next[digit] += next[digit - 1];
                }
                int[] sorted = spare;
                for (int index : order) {
                    sorted[next[digit(keys[index] - least, shift)]++] = index;
                }
                spare = order;
                order = sorted;
            }
        }
        return order;
    }

    private static int[] byInsertion(int[] order, long[] keys) {
        for (int index = 1; index < order.length; index++) {
            int place = index;
            for (; place > 0 && keys[order[place - 1]] > keys[index]; place--) {
                order[place] = order[place - 1];
            }
            order[place] = index;
        }
        return order;
    }

    private static int digit(long key, int shift) {
        return (int) (key >>> shift) & (DIGITS - 1);
    }
}
