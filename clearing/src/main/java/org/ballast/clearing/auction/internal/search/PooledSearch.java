package org.ballast.clearing.auction.internal.search;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ballast.clearing.auction.internal.model.Duals;
import org.ballast.clearing.auction.internal.model.Market;
import org.ballast.clearing.auction.internal.model.Network;
import org.ballast.clearing.auction.internal.model.WelfareModel;
import org.ballast.model.internal.DisjointSets;
import org.ballast.optimizer.Model;
import org.ballast.optimizer.Options;
import org.ballast.optimizer.Solution;

/**
 * Solves a core of many zones through its {@link PooledModel}, which gives a bound and the choices. The core, with those
 * choices fixed, gives the volumes. Where a border then holds them back by more than the gap, its pool is split.
 */
final class PooledSearch {
    /** Duals this near, in cents per MW and step, differ only by the weights that break ties. */
    private static final double SAME_DUAL = 0.01;

    /** The rest of the gap is for the weights on the flows within a pool. */
    private static final double GAP_SHARE = 0.9;

    private static final int MOST_ROUNDS = 3;

    private final Market market;
    private final TimedSolver solver;
    private final UnaryOperator<Options> tuning;
    private final Duals duals;

    /** The arcs that lie between pools. */
    private final BitSet apart = new BitSet();

    PooledSearch(Market market, TimedSolver solver, UnaryOperator<Options> tuning, Duals duals) {
        this.market = market;
        this.solver = solver;
        this.tuning = tuning;
        this.duals = duals;
        splitBy(duals);
    }

    /** Gives nothing if pooling does not settle the core. */
    Optional<Solution> solve(WelfareModel core, double slack) {
        for (int round = 0; round < MOST_ROUNDS; round++) {
            var pooled = new PooledModel(core, pools(), duals, slack);
            Solution choices = solver.searchLeavingTime(
                    "pooled", pooled.model, options -> tuning.apply(options).gap(GAP_SHARE * market.gap));
            if (!choices.found()) {
                break;
            }
            Solution volumes = follow(core.model, pooled, choices);
            if (volumes.status() != Solution.Status.OPTIMAL) {
                break;
            }
            if (choices.status() != Solution.Status.OPTIMAL || volumes.objective() - choices.bound() <= market.gap) {
                double[] none = {};
                return Optional.of(new Solution(
                        choices.status(),
                        volumes.objective(),
                        Math.min(volumes.objective(), choices.bound()),
                        volumes.values(),
                        none,
                        none,
                        choices.detail()));
            }
            if (!splitBy(core.duals(volumes))) {
                break;
            }
        }
        return Optional.empty();
    }

    /** Tells whether any more arcs now lie between pools. */
    private boolean splitBy(Duals found) {
        int before = apart.cardinality();
        for (Network.Arc arc : market.network.arcs) {
            if (!arc.hasCapacity() || Math.abs(found.nodes()[arc.from()] - found.nodes()[arc.to()]) > SAME_DUAL) {
                apart.set(arc.index());
            }
        }
        return apart.cardinality() > before;
    }

    private int[] pools() {
        var joined = new DisjointSets(market.network.nodes());
        market.network.arcs.stream()
                .filter(arc -> !apart.get(arc.index()))
                .forEach(arc -> joined.join(arc.from(), arc.to()));
        return IntStream.range(0, market.network.nodes()).map(joined::find).toArray();
    }

    private Solution follow(Model core, PooledModel pooled, Solution choices) {
        int[] binaries = Branching.binaries(core);
        Arrays.stream(binaries).forEach(binary -> core.fix(binary, pooled.choice(binary, choices)));
        Solution volumes = solver.search("chosen", core, TimedSolver::plainlyRelaxed);
        Arrays.stream(binaries).forEach(binary -> core.setBounds(binary, 0, 1));
        return volumes;
    }
}
