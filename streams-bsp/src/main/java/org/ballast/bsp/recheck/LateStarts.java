package org.ballast.bsp.recheck;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.ballast.model.amount.Amounts;
import org.ballast.model.position.StepEntry;
import org.ballast.model.time.Grid;

/** X1: a unit's steps on which some activation begins within the step, so that it matters which of them a cut takes. */
final class LateStarts {
    static final LateStarts NONE = new LateStarts(Map.of(), new Grid(Duration.ofHours(1)));

    private final Map<Integer, StepEntry> late = new HashMap<>();

    LateStarts(Map<Integer, StepEntry> entries, Grid grid) {
        entries.forEach((step, entry) -> {
            if (entry.beginsLate(grid)) {
                late.put(step, entry);
            }
        });
    }

    boolean on(int step) {
        return !late.isEmpty() && late.containsKey(step);
    }

    /** The net move that stands on one of them. */
    double standingMw(int step) {
        return on(step) ? entry(step).standingMw() : 0;
    }

    /** The same whatever the directions of its activations. */
    double grossMw(int step) {
        return entry(step).commitments().stream()
                .mapToDouble(held -> Math.abs(held.standingMw()))
                .sum();
    }

    /** The step once its activations are cut to a net move, the latest first. Empty unless it is one of them. */
    StepEntry cutTo(int step, double movedMw) {
        if (!on(step)) {
            return StepEntry.EMPTY;
        }
        StepEntry entry = entry(step);
        double taken = -Amounts.offset(entry.standingMw(), movedMw - entry.standingMw());
        return new StepEntry(entry.layer(), entry.planCut(), entry.commitmentsLess(taken));
    }

    private StepEntry entry(int step) {
        return late.getOrDefault(step, StepEntry.EMPTY);
    }
}
