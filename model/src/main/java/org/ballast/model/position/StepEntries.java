package org.ballast.model.position;

import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.ballast.model.time.Grid;
import org.ballast.model.unit.Unit;

/** A unit's entries by step, which remembers those that have changed so that only they are stored again. */
public final class StepEntries {
    private final NavigableMap<Integer, StepEntry> entries = new TreeMap<>();
    private final SortedSet<Integer> changed = new TreeSet<>();

    /** Refusals and direct activations are rare, so gates need not search the steps of a unit that has had none. */
    private boolean unusual;

    StepEntries() {}

    public StepEntry at(int step) {
        return entries.getOrDefault(step, StepEntry.EMPTY);
    }

    /** Those from a step on. */
    public NavigableMap<Integer, StepEntry> from(int step) {
        return Collections.unmodifiableNavigableMap(entries.tailMap(step, true));
    }

    NavigableMap<Integer, StepEntry> between(int from, int to) {
        return entries.subMap(from, true, to, false);
    }

    boolean anyRefused(int from, int to) {
        return unusual && between(from, to).values().stream().anyMatch(StepEntry::isRefused);
    }

    double idleMw(int step, Grid grid) {
        return unusual ? at(step).idleMw(grid) : 0;
    }

    double energyStored(int step, Unit unit, double position, Grid grid, double share) {
        return (unusual ? at(step) : StepEntry.EMPTY).energyStored(unit, position, grid, share);
    }

    private void note(StepEntry entry) {
        for (Commitment held : entry.commitments()) {
            unusual |= held.refused() || held.activation().direct();
        }
    }

    void put(int step, StepEntry entry) {
        note(entry);
        entries.compute(step, (same, old) -> entry.equals(StepEntry.EMPTY) ? null : entry);
        changed.add(step);
    }

    void dropBefore(int step) {
        changed.addAll(entries.headMap(step).keySet());
        entries.headMap(step).clear();
    }

    /** The steps that have changed since the last call. */
    public List<Integer> takeChanged() {
        List<Integer> steps = List.copyOf(changed);
        changed.clear();
        return steps;
    }

    /** Puts back an entry that was stored. */
    public void restore(int step, StepEntry entry) {
        note(entry);
        entries.put(step, entry);
    }
}
