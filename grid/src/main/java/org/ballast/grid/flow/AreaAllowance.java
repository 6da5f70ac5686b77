package org.ballast.grid.flow;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ballast.model.amount.Amounts;

/**
 * D8, G3: what one area's mechanism may do to a line while the others solve beside it. Every area works out the same
 * division from the same facts, and the shares of a line's room add up to the whole.
 *
 * <p>An area's <i>reach</i> on a line is the most that it can add by moving one MW. It <i>claims</i> its reach times
 * the MW that it expects to move. The room covers the claims first, pro rata, and the rest goes by the squares of the
 * reaches. An overload is for the area whose units differ most in their factors. Others that come near it in this,
 * as on a line between two areas, take a part.
 */
final class AreaAllowance implements LineLimits.Allowance {
    /** An overload below this is what rounding left of an earlier decision. */
    private static final double LEAST_RELIEF_MW = 2 * LineLimit.TOLERANCE_MW;

    /** Starts, stops and ramps make an area move more than its need. */
    private static final double MOVED_PER_MW_NEEDED = 2;

    private static final double LEAST_REACH = 1e-3;
    private static final double NEAR = 0.5;

    private final GridState state;
    private final int own;
    private final int from;
    private final int to;

    private final double[] expectedMw;
    private final Map<Integer, Weights> weights = new HashMap<>();
    private final Map<Integer, List<Topology.Range>> ranges = new HashMap<>();
    private final Map<Integer, double[]> intactPlans = new HashMap<>();
    private final Map<Integer, Topology> intactGrids = new HashMap<>();

    /** By line, for this area and for all of them. */
    private record Weights(double[] claim, double[] claims, double[] square, double[] squares) {}

    /** @param moving whether the areas are about to move on the steps [from, to), and so claim room */
    AreaAllowance(GridState state, String area, int from, int to, boolean moving) {
        this.state = state;
        this.own = state.areas.indexOf(area);
        this.from = from;
        this.to = to;

        expectedMw = new double[state.areas.size()];
        for (int step = from; step < to && moving && !isAlone(); step++) {
            expect(step);
        }
    }

    private boolean isAlone() {
        return state.areas.size() == 1;
    }

    /** An area expects to move for its need (T1), and for the largest relief that falls to it. */
    private void expect(int step) {
        long[] needKw = state.needKw(step);
        double[] relieving = new double[needKw.length];
        StepFlows now = state.at(step);
        Cases.forEach(now, step, new double[now.flows.length], (key, lossShare, flow, change) -> {
            double relief = untolerated(key, flow - now.ratings[key.line()]);
            if (relief > 0) {
                double[] leverages = leverages(key, lossShare);
                double total = Arrays.stream(leverages).sum();
                Arrays.setAll(relieving, area -> Math.max(relieving[area], leverages[area] > 0 ? relief / total : 0));
            }
        });
        Arrays.setAll(
                expectedMw,
                area -> Math.max(
                        expectedMw[area],
                        MOVED_PER_MW_NEEDED * (Amounts.megawatts(Math.abs(needKw[area])) + relieving[area])));
    }

    @Override
    public double room(LineLimit.Key key, double lossShare, double spareMw) {
        if (isAlone()) {
            return spareMw;
        }
        Weights of = weights.computeIfAbsent(key.step(), this::weigh);
        double moved = Math.abs(lossShare);
        double claim = through(of.claim, key, moved);
        double claims = through(of.claims, key, moved);
        return claims >= spareMw
                ? spareMw * claim / claims
                : claim
                        + (spareMw - claims)
                                * through(of.square, key, moved * moved)
                                / through(of.squares, key, moved * moved);
    }

    private static double through(double[] byLine, LineLimit.Key key, double ofLost) {
        return byLine[key.line()] + (key.lost() < 0 ? 0 : ofLost * byLine[key.lost()]);
    }

    private Weights weigh(int step) {
        StepFlows now = state.at(step);
        int lines = now.flows.length;
        var found = new Weights(new double[lines], new double[lines], new double[lines], new double[lines]);
        for (int area = 0; area < expectedMw.length; area++) {
            double[] atLoads = now.atLoads(state.areas.get(area));
            Topology.Range range = ranges(step).get(area);
            for (int line = 0; line < lines; line++) {
                double loads = Amounts.factor(atLoads[line]);
                double reach = Math.max(loads, range.greatest()[line]) - Math.min(loads, range.least()[line]);
                double square = reach * reach + 1e-12;
                found.claims[line] += reach * expectedMw[area];
                found.squares[line] += square;
                if (area == own) {
                    found.claim[line] = reach * expectedMw[area];
                    found.square[line] = square;
                }
            }
        }
        return found;
    }

    private List<Topology.Range> ranges(int step) {
        return ranges.computeIfAbsent(
                step,
                unused -> state.movable.stream()
                        .map(state.at(step).topology::range)
                        .toList());
    }

    @Override
    public double relief(LineLimit.Key key, double lossShare, double overloadMw) {
        double relief = key.step() >= from && key.step() < to ? untolerated(key, overloadMw) : 0;
        if (relief == 0 || isAlone()) {
            return relief;
        }
        double[] leverages = leverages(key, lossShare);
        return relief * leverages[own] / Arrays.stream(leverages).sum();
    }

    /** After a loss, what the plans alone would put beyond the standing rating is left as it is. */
    private double untolerated(LineLimit.Key key, double overloadMw) {
        double tolerated = 0;
        if (key.lost() >= 0) {
            StepFlows now = state.at(key.step());
            double[] plans = intactPlans.computeIfAbsent(key.step(), unused -> now.plannedIntact());
            double standing = state.grid.lines().get(key.line()).rating();
            tolerated = intactGrids
                    .computeIfAbsent(key.step(), unused -> now.intact())
                    .lossFactors(key.lost())
                    .map(shares -> key.sign() * (plans[key.line()] + shares[key.line()] * plans[key.lost()])
                            - (Double.isFinite(standing) ? standing : now.ratings[key.line()]))
                    .orElse(0.0);
        }
        double relief = overloadMw - Math.max(0, tolerated);
        return relief > LEAST_RELIEF_MW ? relief : 0;
    }

    /** By area; 0 for those that take no part. Where no area can do anything, the first is left to report it. */
    private double[] leverages(LineLimit.Key key, double lossShare) {
        double[] leverages = IntStream.range(0, state.movable.size())
                .mapToDouble(area -> leverage(area, key, lossShare))
                .toArray();
        double most = Arrays.stream(leverages).max().orElseThrow();
        Arrays.setAll(
                leverages,
                area -> most < LEAST_REACH
                        ? (area == 0 ? LEAST_REACH : 0)
                        : leverages[area] >= NEAR * most ? leverages[area] : 0);
        return leverages;
    }

    /** The MW that an area takes off a line by shifting one MW between its two best placed units. */
    private double leverage(int area, LineLimit.Key key, double lossShare) {
        Topology topology = state.at(key.step()).topology;
        double[] direct = topology.factors(key.line());
        double[] moved = key.lost() < 0 ? direct : topology.factors(key.lost());
        BitSet buses = state.movable.get(area);
        double least = Double.POSITIVE_INFINITY;
        double greatest = Double.NEGATIVE_INFINITY;
        for (int bus = buses.nextSetBit(0); bus >= 0; bus = buses.nextSetBit(bus + 1)) {
            least = Math.min(least, direct[bus] + lossShare * moved[bus]);
            greatest = Math.max(greatest, direct[bus] + lossShare * moved[bus]);
        }
        return buses.isEmpty() ? 0 : Amounts.factor(greatest - least);
    }
}
