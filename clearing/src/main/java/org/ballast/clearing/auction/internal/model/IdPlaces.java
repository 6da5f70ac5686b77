package org.ballast.clearing.auction.internal.model;

import java.util.HashMap;
import java.util.Map;

/** Finds an order's place in a book by its id. It is one array of numbers, where a map would scatter an entry for each over the heap. */
final class IdPlaces {
    private static final int LONGEST_PROBE = 64;

    private final String[] ids;

    /** An id's hash, and its place plus one. */
    private final long[] slots;

    /** The ids that found no slot nearby, so that a book of colliding ids takes no longer than in a map. */
    private final Map<String, Integer> crowded = new HashMap<>();

    /** An id that is repeated has its first place. */
    IdPlaces(String[] ids) {
        this.ids = ids;
        slots = new long[4 * Integer.highestOneBit(ids.length + 1)];
        for (int place = 0; place < ids.length; place++) {
            int slot = slot(ids[place]);
            if (slot < 0) {
                crowded.putIfAbsent(ids[place], place);
            } else if (slots[slot] == 0) {
                slots[slot] = ((long) ids[place].hashCode() << Integer.SIZE) | (place + 1);
            }
        }
    }

    /** -1 if there is none. */
    int of(String id) {
        int slot = slot(id);
        return slot < 0 ? crowded.getOrDefault(id, -1) : (int) slots[slot] - 1;
    }

    /** Its own slot, or else the first that is free, or else -1. Ids that differ only in their last letter lie side by side. */
    private int slot(String id) {
        int hash = id.hashCode();
        int first = (((hash >> 3) * 0x9E3779B9) >>> Integer.numberOfLeadingZeros(slots.length - 1)) + (hash & 7);
        for (int probe = 0; probe < LONGEST_PROBE; probe++) {
            int slot = (first + probe) & (slots.length - 1);
            if (slots[slot] == 0 || (slots[slot] >> Integer.SIZE == hash && ids[(int) slots[slot] - 1].equals(id))) {
                return slot;
            }
        }
        return -1;
    }
}
