package org.ballast.model.series;

import java.util.EnumMap;
import java.util.Map;
import java.util.function.BiConsumer;

/** The series of one subject. */
public final class Timelines {
    private final Map<Series, Timeline> bySeries = new EnumMap<>(Series.class);

    /** The timeline of a series, empty until its first update. */
    public Timeline of(Series series) {
        return bySeries.computeIfAbsent(series, unused -> new Timeline());
    }

    public boolean has(Series series) {
        Timeline timeline = bySeries.get(series);
        return timeline != null && !timeline.isEmpty();
    }

    public void forEach(BiConsumer<Series, Timeline> action) {
        bySeries.forEach(action);
    }
}
