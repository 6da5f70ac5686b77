package org.ballast.grid.flow;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.ballast.model.amount.Amounts;
import org.ballast.model.grid.Line;
import org.ballast.model.grid.Site;
import org.ballast.model.series.Series;
import org.jspecify.annotations.Nullable;

/** G1: the lines on one step, with the positions as they stand. */
final class StepFlows {
    final Topology topology;
    final Injections injections;

    /** By line; 0 for one that is out. */
    final double[] ratings;

    /** By line, in whole kW. */
    final double[] flows;

    final BitSet out = new BitSet();

    private final GridState state;
    private final int step;
    private final Map<String, double[]> atLoads = new ConcurrentHashMap<>();

    /** By bus; null where no line declares a flow, since only those count from the plans. */
    private final double @Nullable [] plans;

    StepFlows(GridState state, int step) {
        this.state = state;
        this.step = step;
        List<Line> lines = state.grid.lines();
        IntStream.range(0, lines.size())
                .filter(line -> state.declared(Series.AVAILABLE, line, step) < 1 - 1e-9)
                .forEach(out::set);
        topology = Topology.of(state.grid, out);
        ratings = IntStream.range(0, lines.size())
                .mapToDouble(line -> out.get(line)
                        ? 0
                        : Amounts.power(
                                declared(Series.RATING, line, lines.get(line).rating())))
                .toArray();
        injections = new Injections(state, step);
        plans = state.declares(Series.FLOW) ? injections.ofPlans() : null;
        flows = flowsOf(injections.ofPositions());
    }

    private double declared(Series series, int line, double otherwise) {
        double value = state.declared(series, line, step);
        return Double.isNaN(value) ? otherwise : value;
    }

    /** By line: what one MW at an area's loads adds. */
    double[] atLoads(String area) {
        return atLoads.computeIfAbsent(
                area, unused -> topology.flows(injections.ofMoves(new TreeMap<>(Map.of(Site.loadsOf(area), 1.0)))));
    }

    double[] planned() {
        return flowsOf(injections.ofPlans());
    }

    /** The flows of the plans with every line in. */
    double[] plannedIntact() {
        return flowsOf(injections.ofPlans(), out.isEmpty() ? topology : intact(), new BitSet());
    }

    Topology intact() {
        return Topology.of(state.grid, new BitSet());
    }

    double[] flowsOf(double[] byBus) {
        return flowsOf(byBus, topology, out);
    }

    /**
     * A line with a series {@code flow} has that, plus what the moves from the plans add, plus its share of the declared
     * flows of lines that are out. Any other has its load flow.
     */
    private double[] flowsOf(double[] byBus, Topology on, BitSet lost) {
        double[] whole = byBus.clone();
        double[] moves = new double[byBus.length];
        if (plans != null) {
            Arrays.setAll(moves, bus -> byBus[bus] - plans[bus]);
        }
        double[] setPoints = new double[on.lines];

        for (int line = 0; line < on.lines; line++) {
            Line data = state.grid.lines().get(line);
            double reference = declared(Series.FLOW, line, data.setPoint());

            if (lost.get(line) && !on.isLastLink(line)) {
                on.transfer(line, reference, moves);
            } else if (data.isDc()) {
                setPoints[line] = reference;
                on.transfer(line, -reference, whole);
            }
        }
        double[] found = on.shiftedFlows(whole);
        double[] added = plans != null ? on.flows(moves) : found;
        for (int line = 0; line < on.lines; line++) {
            double reference = state.declared(Series.FLOW, line, step);
            found[line] = Amounts.power(
                    !on.conducts(line)
                            ? setPoints[line]
                            : Double.isNaN(reference) ? found[line] : reference + added[line]);
        }
        return found;
    }

    /** D8: each listed line that is in and whose loss leaves the grid whole, with where its flow would go. */
    void forEachLoss(ObjIntConsumer<float[]> action) {
        for (int lost : state.contingencies()) {
            if (!out.get(lost)) {
                topology.lossFactors(lost).ifPresent(shares -> action.accept(shares, lost));
            }
        }
    }
}
