package org.ballast.bm.mechanism.internal.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ballast.model.order.Direction;
import org.ballast.optimizer.Model;
import org.ballast.optimizer.Solution;
import org.ballast.optimizer.Sum;

/**
 * Stands in for the units left out of the model: on each step and each way, one variable that offers all their room at
 * the lowest of their prices. That flatters them, so a solution that makes no use of it has no use for them either.
 */
final class StandIns {
    private final Model model;
    private final List<UnitGainBounds> fleet;
    private final IntPredicate isOutside;
    private final int[] up;
    private final int[] down;

    StandIns(Model model, List<UnitGainBounds> fleet, int steps, IntPredicate isOutside) {
        this.model = model;
        this.fleet = fleet;
        this.isOutside = isOutside;
        up = IntStream.range(0, steps)
                .map(i -> model.continuous("standInUp", "", i, 0, 0))
                .toArray();
        down = IntStream.range(0, steps)
                .map(i -> model.continuous("standInDown", "", i, 0, 0))
                .toArray();
    }

    Sum move(int i) {
        return Sum.of(up[i]).plus(-1, down[i]);
    }

    void open() {
        for (int i = 0; i < up.length; i++) {
            for (Direction way : Direction.values()) {
                double room = 0;
                double weight = Double.POSITIVE_INFINITY;
                for (int unit : offering(i, way)) {
                    room += fleet.get(unit).room(i, way);
                    weight = Math.min(weight, fleet.get(unit).ladder(i, way).leastWeight());
                }
                model.setBounds(variable(i, way), 0, room);
                model.setCost(variable(i, way), room > 0 ? weight : 0);
            }
        }
    }

    void close() {
        for (int i = 0; i < up.length; i++) {
            model.fix(up[i], 0);
            model.fix(down[i], 0);
        }
    }

    /** The units to let in because a solution used their stand-in, with a margin. Empty if it did not. */
    SortedSet<Integer> wantedBy(Solution solution, double margin) {
        var wanted = new TreeSet<Integer>();
        for (int i = 0; i < up.length; i++) {
            for (Direction way : Direction.values()) {
                double used = solution.value(variable(i, way));
                if (used > 1e-6) {
                    wanted.addAll(cheapest(i, way, margin * used));
                }
            }
        }
        return wanted;
    }

    /** The cheapest units that have this much room between them. */
    List<Integer> cheapest(int i, Direction way, double mw) {
        List<Integer> units = offering(i, way);
        units.sort(Comparator.comparingDouble(
                unit -> fleet.get(unit).ladder(i, way).leastWeight()));
        int count = 0;
        for (double room = 0; count < units.size() && room < mw; count++) {
            room += fleet.get(units.get(count)).room(i, way);
        }
        return units.subList(0, count);
    }

    private List<Integer> offering(int i, Direction way) {
        return IntStream.range(0, fleet.size())
                .filter(unit -> fleet.get(unit).room(i, way) > 0 && isOutside.test(unit))
                .boxed()
                .collect(Collectors.toCollection(ArrayList::new));
    }

    private int variable(int i, Direction way) {
        return (way == Direction.UP ? up : down)[i];
    }
}
