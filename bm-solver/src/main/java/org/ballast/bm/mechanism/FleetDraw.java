package org.ballast.bm.mechanism;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import org.ballast.bm.mechanism.internal.model.UnitMoveBounds;
import org.ballast.model.amount.Amounts;
import org.ballast.model.settings.Area;
import org.ballast.model.unit.UnitState;
import org.ballast.model.unit.UnitType;

/** T4: the thermal units that a TSO expects to be left to the mechanism. */
final class FleetDraw {
    private static final double TOLERANCE = 0.10;
    private static final int ATTEMPTS = 200;

    private FleetDraw() {}

    /** The names drawn. Each fuel has a random stream of its own, so a change to one leaves the others' draws alone. */
    static Set<String> thermal(List<UnitState> units, int step, Area area, long seed) {
        var byFuel = new TreeMap<String, List<UnitState>>();
        for (UnitState state : UnitMoveBounds.movable(units)) {
            if (state.unit().type() == UnitType.THERMAL) {
                byFuel.computeIfAbsent(state.unit().fuel(), fuel -> new ArrayList<>())
                        .add(state);
            }
        }
        var drawn = new TreeSet<String>();
        byFuel.forEach((fuel, ofFuel) -> {
            // Neighbouring seeds give java.util.Random much the same first numbers, so the seed is spread first.
            var random = new Random((seed * 1_000_003 + (area.name() + "/" + fuel).hashCode()) * 0x9E3779B97F4A7C15L);
            draw(ofFuel, step, area.bmShare(), random)
                    .forEach(state -> drawn.add(state.unit().name()));
        });
        return drawn;
    }

    /** Takes units in a random order, each one that brings the capacity nearer to the share, until a draw fits. */
    private static List<UnitState> draw(List<UnitState> units, int step, double share, Random random) {
        double total =
                units.stream().mapToDouble(state -> capacity(state, step)).sum();
        List<UnitState> nearest = List.of();
        double nearestMiss = Double.POSITIVE_INFINITY;
        for (int attempt = 0; attempt < ATTEMPTS && nearestMiss > TOLERANCE * total + Amounts.TOLERANCE; attempt++) {
            Collections.shuffle(units, random);
            var taken = new ArrayList<UnitState>();
            double missing = share * total;
            for (UnitState state : units) {
                if (share > 0 && Math.abs(missing - capacity(state, step)) <= Math.abs(missing) + Amounts.TOLERANCE) {
                    taken.add(state);
                    missing -= capacity(state, step);
                }
            }
            if (Math.abs(missing) < nearestMiss) {
                nearest = taken;
                nearestMiss = Math.abs(missing);
            }
        }
        return nearest;
    }

    /** The standing Pmax, so that an outage does not change the draw; failing that, what is known on the step. */
    private static double capacity(UnitState state, int step) {
        return DoubleStream.of(state.unit().maxPower(), state.maxPower(step), state.position(step))
                .filter(Double::isFinite)
                .findFirst()
                .orElse(0);
    }
}
