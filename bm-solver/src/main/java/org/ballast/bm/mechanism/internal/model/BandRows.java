package org.ballast.bm.mechanism.internal.model;

import static org.ballast.bm.mechanism.internal.model.UnitModel.not;
import static org.ballast.bm.mechanism.internal.model.UnitModel.times;

import java.util.ArrayList;
import org.ballast.model.amount.Amounts;
import org.ballast.model.order.Direction;
import org.ballast.optimizer.Sum;

/**
 * M1: a variable for each price band. Binaries appear only where prices would tempt the solver to cheat.
 *
 * <pre>{@code
 * A(t) = up(t) - down(t), each the sum of its bands, with 0 <= band <= width
 * before a band that is cheaper than the last:  nearer bands  >= their width * reached
 *                                               further bands <= their width * reached
 * where up and down prices cross:  up(t) <= its width * rises,  down(t) <= its width * (1 - rises)
 * }</pre>
 */
final class BandRows {
    private BandRows() {}

    static void add(UnitModel unit, int step, UnitModel.Commitment freedom) {
        boolean keepsCommitment = freedom == UnitModel.Commitment.AS_PLANNED;
        UnitMoveBounds bounds = unit.bounds;
        if (keepsCommitment && !bounds.running(step)) {
            return;
        }
        double rise = bands(unit, step, Direction.UP, Double.POSITIVE_INFINITY);
        double fall = bands(
                unit,
                step,
                Direction.DOWN,
                keepsCommitment ? bounds.position(step) - bounds.low(step) : Double.POSITIVE_INFINITY);
        if (bounds.pricesCross(step)) {
            Sum rises = unit.decision("rises", step, false);
            unit.atMost("upOnly", step, unit.bought(step, Direction.UP), times(rise, rises));
            unit.atMost("downOnly", step, unit.bought(step, Direction.DOWN), times(fall, not(rises)));
        }
    }

    /** Returns the MW that the bands hold. */
    private static double bands(UnitModel unit, int step, Direction direction, double room) {
        PriceLadder ladder = unit.bounds.ladder(step, direction);
        String side = direction == Direction.UP ? "up" : "down";
        double total = Math.min(Amounts.power(room), ladder.total());
        Sum all = unit.bought(step, direction);
        var gates = new ArrayList<Runnable>();
        double filled = 0;
        for (int band = 0; band < ladder.size() && total - filled > Amounts.TOLERANCE; band++) {
            String name = band == 0 ? side : side + (band + 1);
            if (ladder.dropsAt(band)) {
                Sum reached = unit.decision(name + "Reached", step, false);
                Sum nearer = times(1, all);
                double further = total - filled;
                unit.atMost(name + "Filled", step, times(filled, reached), nearer);
                gates.add(() ->
                        unit.atMost(name + "Open", step, times(1, all).plus(-1, nearer), times(further, reached)));
            }
            double width = Math.min(ladder.widths()[band], total - filled);
            Sum bought = unit.continuous(name, step, 0, width);
            unit.model.addCost(bought, ladder.weights()[band]);
            all.plus(1, bought);
            filled += width;
        }
        gates.forEach(Runnable::run);
        return total;
    }
}
