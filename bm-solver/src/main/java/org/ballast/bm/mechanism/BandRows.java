package org.ballast.bm.mechanism;

import static org.ballast.bm.mechanism.Block.not;
import static org.ballast.bm.mechanism.Block.times;

import java.util.ArrayList;
import org.ballast.model.amount.Amounts;
import org.ballast.model.order.Direction;
import org.ballast.optimizer.Sum;

/** M1: a variable for each price band. Binaries appear only where prices would tempt the solver to cheat. */
final class BandRows {
    private BandRows() {}

    static void add(Block block, int step, boolean keepsCommitment) {
        Leeway leeway = block.leeway;
        if (keepsCommitment && !leeway.running(step)) {
            return;
        }
        double rise = bands(block, step, Direction.UP, Double.POSITIVE_INFINITY);
        double fall = bands(
                block,
                step,
                Direction.DOWN,
                keepsCommitment ? leeway.position(step) - leeway.low(step) : Double.POSITIVE_INFINITY);
        if (leeway.pricesCross(step)) {
            Sum rises = block.decision("rises", step, false);
            block.atMost("upOnly", step, block.bought(step, Direction.UP), times(rise, rises));
            block.atMost("downOnly", step, block.bought(step, Direction.DOWN), times(fall, not(rises)));
        }
    }

    /** Returns the MW that the bands hold. */
    private static double bands(Block block, int step, Direction direction, double room) {
        Ladder ladder = block.leeway.ladder(step, direction);
        String side = direction == Direction.UP ? "up" : "down";
        double total = Math.min(Amounts.power(room), ladder.total());
        Sum all = block.bought(step, direction);
        var gates = new ArrayList<Runnable>();
        double filled = 0;
        for (int band = 0; band < ladder.size() && total - filled > Amounts.TOLERANCE; band++) {
            String name = band == 0 ? side : side + (band + 1);
            if (ladder.dropsAt(band)) {
                Sum reached = block.decision(name + "Reached", step, false);
                Sum nearer = times(1, all);
                double further = total - filled;
                block.atMost(name + "Filled", step, times(filled, reached), nearer);
                gates.add(() ->
                        block.atMost(name + "Open", step, times(1, all).plus(-1, nearer), times(further, reached)));
            }
            double width = Math.min(ladder.widths()[band], total - filled);
            Sum bought = block.continuous(name, step, 0, width);
            block.model.addCost(bought, ladder.weights()[band]);
            all.plus(1, bought);
            filled += width;
        }
        gates.forEach(Runnable::run);
        return total;
    }
}
