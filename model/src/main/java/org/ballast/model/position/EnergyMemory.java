package org.ballast.model.position;

import java.util.Collections;
import java.util.NavigableMap;

/**
 * What S6 still needs of the steps that were dropped.
 *
 * @param from the first step that is kept
 * @param level MWh at the start of that step, or NaN
 * @param movedSince by a declaration's time in epoch milliseconds, the MWh that dropped activations moved after it
 */
public record EnergyMemory(int from, double level, NavigableMap<Long, Double> movedSince) {
    public static final EnergyMemory NONE =
            new EnergyMemory(Integer.MIN_VALUE, Double.NaN, Collections.emptyNavigableMap());

    double moved(long knownAt) {
        var entry = movedSince.ceilingEntry(knownAt);
        return entry == null ? 0 : entry.getValue();
    }
}
