package org.ballast.model.journal;

import java.util.List;
import java.util.stream.IntStream;

/** Cuts a list so that no record grows with the fleet. */
public final class Batches {
    private Batches() {}

    public static <T> List<List<T>> of(List<T> items, int size) {
        return IntStream.iterate(0, start -> start < items.size(), start -> start + size)
                .mapToObj(start -> items.subList(start, Math.min(items.size(), start + size)))
                .toList();
    }
}
