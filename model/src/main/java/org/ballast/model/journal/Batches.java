package org.ballast.model.journal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/** Cuts a list so that no record grows with the fleet. */
public final class Batches {
    private Batches() {}

    /** Batches whose weights add up to no more than the most, unless one item alone does. */
    public static <T> List<List<T>> weighing(List<T> items, ToIntFunction<T> weight, int most) {
        var batches = new ArrayList<List<T>>();
        int room = 0;
        for (T item : items) {
            int needed = weight.applyAsInt(item);
            if (batches.isEmpty() || needed > room) {
                batches.add(new ArrayList<>());
                room = most;
            }
            batches.get(batches.size() - 1).add(item);
            room -= needed;
        }
        return batches;
    }

    public static <T> List<List<T>> of(List<T> items, int size) {
        return IntStream.iterate(0, start -> start < items.size(), start -> start + size)
                .mapToObj(start -> items.subList(start, Math.min(items.size(), start + size)))
                .toList();
    }
}
