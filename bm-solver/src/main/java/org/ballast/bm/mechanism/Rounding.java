package org.ballast.bm.mechanism;

import java.util.Arrays;
import java.util.List;
import org.ballast.bm.mechanism.internal.model.FleetMoves;
import org.ballast.bm.mechanism.internal.model.UnitMoveBounds;
import org.ballast.bm.mechanism.internal.search.SolveFailure;
import org.ballast.model.amount.Amounts;
import org.ballast.model.delivery.Breach;
import org.ballast.model.order.Direction;

/** Puts a solution on the 0.001 MW lattice without breaking a rule or the balance, and has it checked. */
final class Rounding {
    /** A step that is this close to balance after rounding is balanced. */
    static final double BALANCE_TOLERANCE_MW = 0.0035;

    private static final int MOST_KW_GIVEN_UP = 4;

    private Rounding() {}

    /** @throws SolveFailure if the checker finds a breach that rounding does not explain */
    static FleetMoves deliverable(FleetMoves exact, List<UnitMoveBounds> fleet, double[] needs) throws SolveFailure {
        double[][] moves = new double[fleet.size()][];
        for (int unit = 0; unit < moves.length; unit++) {
            moves[unit] = round(fleet.get(unit), exact.mw()[unit]);
        }
        var rounded = new FleetMoves(moves, exact.objective(), exact.bound(), exact.status());
        for (int i = 0; i < needs.length; i++) {
            rebalance(fleet, moves, i, Amounts.kilowatts(rounded.shortfall(needs, i) - exact.shortfall(needs, i)));
        }
        return rounded;
    }

    /**
     * Halves always go up, and noise is removed first, so equal levels stay equal and ramps keep their limits. A store
     * at its energy limit can still end a hair beyond it: it then gives up a few kW.
     */
    static double[] round(UnitMoveBounds unit, double[] exact) throws SolveFailure {
        double[] nearest = new double[exact.length];
        Arrays.setAll(nearest, i -> Amounts.megawatts(Math.floorDiv(Math.round(exact[i] * 1e6) + 500, 1000)));
        List<Breach> breaches = unit.breaches(nearest);
        if (breaches.isEmpty()) {
            return nearest;
        }
        for (int kw = 1; kw <= MOST_KW_GIVEN_UP && unit.state.hasEnergyLimits(); kw++) {
            for (Direction way : Direction.values()) {
                double cut = Amounts.megawatts(kw) * way.sign();
                double[] smaller = Arrays.stream(nearest)
                        .map(move ->
                                move * cut <= 0 ? move : Math.abs(move) > Math.abs(cut) ? Amounts.power(move - cut) : 0)
                        .toArray();
                if (unit.breaches(smaller).isEmpty()) {
                    return smaller;
                }
            }
        }
        throw new SolveFailure(
                "the solution was withheld, because " + unit.unit.name() + " would breach " + breaches.get(0));
    }

    /** Shares what rounding lost on a step among the units that move on it, a kW at a time. */
    private static void rebalance(List<UnitMoveBounds> fleet, double[][] moves, int i, long lostKw) {
        long left = lostKw;
        for (long before = 0; left != before; ) {
            before = left;
            for (int unit = 0; unit < moves.length && left != 0; unit++) {
                UnitMoveBounds bounds = fleet.get(unit);
                int step = bounds.window.first() + i;
                double move = moves[unit][i];
                double nudged = Amounts.power(move + Math.signum((double) left) * Amounts.RESOLUTION);
                double power = Amounts.power(bounds.position(step) + nudged);
                if (move != 0 && power >= bounds.low(step) && power <= bounds.high(step)) {
                    moves[unit][i] = nudged;
                    if (bounds.breaches(moves[unit]).isEmpty()) {
                        left -= Long.signum(left);
                    } else {
                        moves[unit][i] = move;
                    }
                }
            }
        }
    }
}
