package org.ballast.clearing.auction.internal.search;

import java.util.stream.Stream;
import org.ballast.clearing.auction.internal.model.Duals;
import org.ballast.clearing.auction.internal.model.Market;
import org.ballast.clearing.auction.internal.model.Volumes;
import org.ballast.clearing.auction.internal.model.WelfareModel;
import org.ballast.model.decision.Solve;
import org.ballast.optimizer.Solution;

/** Finds the volumes by handing HiGHS the complete model. */
public final class PlainSearch {
    private PlainSearch() {}

    public static SolvedVolumes run(Market market, TimedSolver solver) {
        WelfareModel complete = WelfareModel.complete(market);
        Solution solution = solver.search("volumes", complete.model, options -> options.gap(market.gap));
        if (!solution.found()) {
            throw new TimedSolver.NoSolution(solution.detail());
        }
        Volumes volumes = Dispatch.of(market, AcceptedLots.of(market, complete, solution, AcceptedLots.spares(market)))
                .orElseThrow(() -> new TimedSolver.NoSolution("the solver's volumes do not balance"));
        Duals noPrices = Duals.ofNodes(market, new double[market.network.nodes()]);
        double everyGain = Stream.of(market.lots)
                .mapToDouble(lot -> Math.max(0, ReducedCosts.gain(lot, noPrices)))
                .sum();
        return SolvedVolumes.of(
                volumes,
                Math.max(-everyGain, solution.bound()),
                solution.status() == Solution.Status.OPTIMAL ? Solve.Status.OPTIMAL : Solve.Status.FEASIBLE);
    }
}
