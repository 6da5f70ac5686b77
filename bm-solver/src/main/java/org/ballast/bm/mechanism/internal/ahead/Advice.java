package org.ballast.bm.mechanism.internal.ahead;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ballast.bm.mechanism.internal.model.BalanceRows;
import org.ballast.bm.mechanism.internal.model.FleetMoves;
import org.ballast.bm.mechanism.internal.model.Formulation;
import org.ballast.bm.mechanism.internal.model.UnitModel;
import org.ballast.bm.mechanism.internal.model.UnitMoveBounds;
import org.ballast.bm.mechanism.internal.model.Window;
import org.ballast.bm.mechanism.internal.search.PlainSearch;
import org.ballast.bm.mechanism.internal.search.SolveFailure;
import org.ballast.model.order.Direction;
import org.ballast.optimizer.Deadline;
import org.ballast.optimizer.Model;
import org.ballast.optimizer.Sum;

/**
 * L1: the best plan for the candidates over the frame and the horizon. They have all the rows of the mechanism's model.
 * The other units and the neighbours are a supply curve each way on each step.
 *
 * <pre>{@code
 * sum over candidates of A(u,t) + othersUp(t) - othersDown(t) + unserved(t) - spilled(t) = need(t)
 * on(u,t) <= on(u,t-1) where a unit that can wait is off after the frame, and the next run cannot start it by t
 * }</pre>
 */
final class Advice {

    /** By candidate, and then by step of the window. */
    final FleetMoves moves;

    private final Horizon horizon;
    private final Window window;
    private final Model model = new Model();
    private final List<UnitOptions> others = new ArrayList<>();
    private final List<UnitMoveBounds> bounds = new ArrayList<>();
    private final SortedMap<Integer, UnitModel> planned = new TreeMap<>();
    private final double[] needs;

    /** The MW that the others can give, by direction and step of the frame. */
    private final Map<Direction, double[]> offered = new EnumMap<>(Direction.class);

    Advice(Horizon horizon, List<UnitOptions> units, List<Candidate> candidates, Deadline deadline)
            throws SolveFailure {
        this.horizon = horizon;
        window = horizon.window;
        Set<Integer> places = candidates.stream().map(Candidate::place).collect(Collectors.toSet());
        IntStream.range(0, units.size())
                .filter(place -> !places.contains(place))
                .forEach(place -> others.add(units.get(place)));
        needs = horizon.needs.clone();
        for (int i = window.frameSize(); i < needs.length; i++) {
            for (UnitOptions other : others) {
                needs[i] -= other.moves[i];
            }
        }
        candidates.forEach(this::plan);
        new BalanceRows(model, window, this::served).setNeeds(needs);
        moves = PlainSearch.solveBriefly(
                new Formulation(model, planned), window, window.rules().gap(), deadline);
    }

    private void plan(Candidate candidate) {
        var limits = new UnitMoveBounds(candidate.options().state, window, 1);
        var unit = new UnitModel(model, limits, candidate.commitment());
        planned.put(bounds.size(), unit);
        bounds.add(limits);
        if (candidate.urgency() == null) {
            unit.forbidStarts(window.end(), candidate.options().warmLater());
        }
    }

    private Sum served(int i) {
        int step = window.first() + i;
        double widest = Math.abs(needs[i]);
        for (UnitMoveBounds unit : bounds) {
            widest += Math.max(
                    unit.ladder(step, Direction.UP).total(),
                    unit.ladder(step, Direction.DOWN).total());
        }
        Sum served = UnitModel.totalMove(planned.values(), step);
        for (Direction way : Direction.values()) {
            double total = 0;
            for (SupplyCurve.Band band : SupplyCurve.of(horizon, others, way, i).coarsened(widest)) {
                int bought = model.continuous(way == Direction.UP ? "othersUp" : "othersDown", "", i, 0, band.mw());
                model.setCost(bought, window.moveWeight(way.sign() * band.cost(), way, step));
                served.plus(way.sign(), bought);
                total += band.mw();
            }
            offered.computeIfAbsent(way, side -> new double[needs.length])[i] = total;
        }
        return served;
    }

    /** The MW that the plan leaves unserved on the i-th step of the frame, negative if they are spilled. */
    double shortfall(int i) {
        double left = moves.shortfall(needs, i);
        Direction way = left < 0 ? Direction.DOWN : Direction.UP;
        return way.sign() * Math.max(0, Math.abs(left) - requireNonNull(offered.get(way))[i]);
    }
}
