package org.ballast.model.series;

import java.util.Arrays;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** The series of one subject. */
public final class Timelines {
    /** A subject has few of the many series. */
    private Series[] names = {};

    private Timeline[] timelines = {};

    /** The timeline of a series, empty until its first update. */
    public Timeline of(Series series) {
        Timeline known = find(series);
        if (known != null) {
            return known;
        }
        int place = -Arrays.binarySearch(names, series) - 1;
        names = inserting(names, place, series);
        timelines = inserting(timelines, place, new Timeline());
        return timelines[place];
    }

    private static <T> T[] inserting(T[] items, int place, T item) {
        T[] more = Arrays.copyOf(items, items.length + 1);
        System.arraycopy(items, place, more, place + 1, items.length - place);
        more[place] = item;
        return more;
    }

    private @Nullable Timeline find(Series series) {
        for (int i = 0; i < names.length; i++) {
            if (names[i] == series) {
                return timelines[i];
            }
        }
        return null;
    }

    public boolean has(Series series) {
        Timeline timeline = find(series);
        return timeline != null && !timeline.isEmpty();
    }

    /** In the order of the series. */
    public void forEach(BiConsumer<Series, Timeline> action) {
        Series[] held = names;
        Timeline[] theirs = timelines;
        for (int i = 0; i < held.length; i++) {
            action.accept(held[i], theirs[i]);
        }
    }
}
