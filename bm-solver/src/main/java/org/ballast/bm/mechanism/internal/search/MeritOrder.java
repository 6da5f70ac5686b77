package org.ballast.bm.mechanism.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ballast.bm.mechanism.internal.model.FleetMoves;
import org.ballast.bm.mechanism.internal.model.PriceLadder;
import org.ballast.bm.mechanism.internal.model.Window;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Solve;
import org.ballast.model.order.Direction;

/**
 * Covers each step's need from the cheapest bands of the units that need no start or stop, as if nothing tied the steps
 * together. The last band taken gives the worth of a MW, and these worths give a lower bound on the objective.
 */
final class MeritOrder {
    private static final double NOISE = 1e-4;

    private record Band(int unit, double mw, double weight) {}

    private final List<UnitGainBounds> fleet;
    private final double[] needs;
    private final double[][] moves;
    private final double[] worth;
    private double objective;

    MeritOrder(Window window, List<UnitGainBounds> fleet, double[] needs) {
        this.fleet = fleet;
        this.needs = needs;
        moves = new double[fleet.size()][window.size()];
        worth = new double[needs.length];
        for (int i = 0; i < needs.length; i++) {
            cover(window, i);
        }
    }

    private void cover(Window window, int i) {
        Direction way = needs[i] < 0 ? Direction.DOWN : Direction.UP;
        double left = Math.abs(needs[i]);
        double marginal = window.shortfallWeight(way, window.first() + i);
        for (Band band : bands(i, way, marginal)) {
            double taken = Math.min(left, band.mw);
            moves[band.unit][i] = Amounts.power(moves[band.unit][i] + way.sign() * taken);
            left = Amounts.power(left - taken);
            if (left == 0) {
                // A MW is worth no less than it costs to have one too many, or the bound would not hold.
                marginal = Math.max(band.weight, -window.shortfallWeight(way.opposite(), window.first() + i));
                break;
            }
        }
        worth[i] = way.sign() * marginal;
        objective += left * marginal;
        for (int unit = 0; unit < moves.length; unit++) {
            objective += fleet.get(unit).ladder(i, way).weight(Math.abs(moves[unit][i]));
        }
    }

    private List<Band> bands(int i, Direction way, double dearest) {
        var bands = new ArrayList<Band>();
        for (int unit = 0; unit < fleet.size(); unit++) {
            PriceLadder ladder = fleet.get(unit).ladder(i, way);
            double room = fleet.get(unit).room(i, way);
            for (int band = 0; band < ladder.size() && room > Amounts.TOLERANCE; band++) {
                if (ladder.weights()[band] < dearest) {
                    bands.add(new Band(unit, Math.min(room, ladder.widths()[band]), ladder.weights()[band]));
                }
                room -= ladder.widths()[band];
            }
        }
        bands.sort(Comparator.comparingDouble(Band::weight));
        return bands;
    }

    boolean moves(int unit) {
        return Arrays.stream(moves[unit]).anyMatch(move -> move != 0);
    }

    double[] worth() {
        return worth;
    }

    /** The moves, if they meet the lower bound and every unit can deliver its own. */
    Optional<FleetMoves> provenOptimal() {
        double bound = 0;
        for (int i = 0; i < needs.length; i++) {
            bound += worth[i] * needs[i];
        }
        for (UnitGainBounds unit : fleet) {
            bound += Math.min(unit.netKeeping(worth), unit.netSwitching(worth));
        }
        boolean proven = objective - bound < NOISE
                && IntStream.range(0, fleet.size())
                        .allMatch(unit -> !moves(unit)
                                || fleet.get(unit).bounds.breaches(moves[unit]).isEmpty());
        return proven
                ? Optional.of(new FleetMoves(moves, objective, objective, Solve.Status.OPTIMAL))
                : Optional.empty();
    }
}
