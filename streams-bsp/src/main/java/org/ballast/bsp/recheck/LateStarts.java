package org.ballast.bsp.recheck;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.ballast.model.amount.Amounts;
import org.ballast.model.position.Commitment;
import org.ballast.model.position.StepEntry;
import org.ballast.model.time.Grid;

/** X1: how a step's mean power follows the power that is instructed, where some activation begins within the step and cuts take the latest first. */
final class LateStarts {
    static final LateStarts NONE = new LateStarts(Map.of(), new Grid(Duration.ofHours(1)));

    private static final int HALVINGS = 50;

    private final Map<Integer, StepEntry> late = new HashMap<>();
    private final Grid grid;

    LateStarts(Map<Integer, StepEntry> entries, Grid grid) {
        this.grid = grid;
        entries.forEach((step, entry) -> {
            if (entry.commitments().stream()
                    .anyMatch(held -> !grid.isBoundary(held.activation().start()))) {
                late.put(step, entry);
            }
        });
    }

    /** The MW by which the mean falls short of the instructed power while nothing is cut. */
    double idle(int step) {
        return late.isEmpty()
                ? 0
                : idle(step, late.getOrDefault(step, StepEntry.EMPTY).standingMw());
    }

    /** The same once the step's activations are cut to a net move. */
    double idle(int step, double movedMw) {
        StepEntry entry = late.isEmpty() ? null : late.get(step);
        if (entry == null) {
            return 0;
        }
        double standing = entry.standingMw();
        double rest = Amounts.offset(standing, movedMw - standing);
        double idle = 0;
        for (int i = entry.commitments().size() - 1; i >= 0; i--) {
            Commitment held = entry.commitments().get(i);
            double taken = Amounts.offset(held.standingMw(), rest);
            rest -= taken;
            idle += (held.standingMw() + taken)
                    * (1 - grid.shareFrom(held.activation().start()));
        }
        return idle;
    }

    /** The power to which a step's activations must be cut for it to have a mean. */
    double cutFor(PowerPath path, int step, double mean) {
        if (!late.containsKey(step)) {
            return mean;
        }
        double low = Math.min(path.baseline(step), path.power(step));
        double high = Math.max(path.baseline(step), path.power(step));
        for (int i = 0; i < HALVINGS; i++) {
            double middle = (low + high) / 2;
            if (middle - idle(step, middle - path.baseline(step)) < mean) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
