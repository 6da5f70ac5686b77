package org.ballast.tso.order;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ballast.model.amount.Amounts;
import org.ballast.model.need.AreaView;
import org.ballast.model.need.SimulatedCost;

/** T4: the costs that simulated mechanism runs gave, linear between them and 0 at 0 MW. */
final class SimulatedCosts implements AlternativeCost {
    /** A gate's simulations share one time limit, so their number is bounded. */
    private static final int MOST = 40;

    private final List<AreaView.Step> steps;
    private final NavigableMap<Double, List<Double>> costs = new TreeMap<>();

    SimulatedCosts(List<AreaView.Step> steps, List<SimulatedCost> simulations) {
        this.steps = steps;
        for (SimulatedCost simulation : simulations) {
            List<Double> hourly = simulation.hourlyCosts();
            if (hourly.size() == steps.size() && hourly.stream().allMatch(Double::isFinite)) {
                costs.put(Amounts.power(simulation.quantityMw()), hourly);
            }
        }
        costs.put(0.0, Collections.nCopies(steps.size(), 0.0));
    }

    /** All the quantities, or if they are too many an even pick that keeps both ends. */
    static List<Double> sample(SortedSet<Double> quantities) {
        List<Double> all = List.copyOf(quantities);
        return all.size() <= MOST
                ? all
                : IntStream.range(0, MOST)
                        .mapToObj(i -> all.get(i * (all.size() - 1) / (MOST - 1)))
                        .toList();
    }

    boolean has(double mw) {
        return costs.containsKey(mw);
    }

    @Override
    public double hourly(AreaView.Step step, double mw) {
        double quantity = Amounts.power(mw);
        int index = steps.indexOf(step);
        var below = requireNonNull(costs.floorEntry(quantity));
        var above = requireNonNull(costs.ceilingEntry(quantity));
        double low = below.getValue().get(index);
        double span = above.getKey() - below.getKey();
        return span == 0 ? low : low + (above.getValue().get(index) - low) * (quantity - below.getKey()) / span;
    }
}
