package org.ballast.feeds.result;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Numbers the distinct values of a column as they come. A column holds either texts or bits, and neither is boxed. */
final class ValueNumbers {
    private static final int LONGEST_PROBE = 64;

    /** A value's number plus one. */
    private int[] slots = new int[64];

    /** By number: the bits, or the text's hash. */
    private long[] keys = new long[16];

    private @Nullable String[] texts = new String[16];
    private int size;

    int size() {
        return size;
    }

    /** A new value gets the next number. So may a known one whose hash many share, which costs only space. */
    int of(long key, @Nullable String text) {
        int slot = slot(key, text);
        if (slot >= 0 && slots[slot] != 0) {
            return slots[slot] - 1;
        }
        if (size == keys.length) {
            keys = Arrays.copyOf(keys, 2 * size);
            texts = Arrays.copyOf(texts, 2 * size);
            slots = new int[4 * keys.length];
            for (int number = 0; number < size; number++) {
                place(number);
            }
        }
        keys[size] = key;
        texts[size] = text;
        place(size);
        return size++;
    }

    private void place(int number) {
        int slot = slot(keys[number], texts[number]);
        if (slot >= 0) {
            slots[slot] = number + 1;
        }
    }

    /** Its own slot, or else the first that is free, or else -1. */
    private int slot(long key, @Nullable String text) {
        int first = (int) (((key ^ (key >>> Integer.SIZE)) * 0x9E3779B97F4A7C15L) >>> Integer.SIZE);
        for (int probe = 0; probe < LONGEST_PROBE; probe++) {
            int slot = (first + probe) & (slots.length - 1);
            int number = slots[slot] - 1;
            if (number < 0 || (keys[number] == key && Objects.equals(text, texts[number]))) {
                return slot;
            }
        }
        return -1;
    }

    void clear() {
        Arrays.fill(slots, 0);
        Arrays.fill(texts, 0, size, null);
        size = 0;
    }
}
