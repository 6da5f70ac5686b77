package org.ballast.clearing.auction;

import org.ballast.optimizer.Solution;

/** Finds the volumes by handing HiGHS the complete model. */
final class PlainSearch {
    private PlainSearch() {}

    static Found run(Market market, Solver solver) {
        WelfareModel complete = WelfareModel.complete(market);
        Solution solution = solver.search("volumes", complete.model, options -> options.gap(market.gap));
        if (!solution.found()) {
            throw new Solver.NoSolution(solution.detail());
        }
        Volumes volumes = Dispatch.of(market, complete.choice(solution, Choice.spares(market)))
                .orElseThrow(() -> new Solver.NoSolution("the solver's volumes do not balance"));
        double[] noPrices = new double[market.network.nodes()];
        double everyGain = market.decisions.stream()
                .mapToDouble(decision -> Math.max(0, decision.gain(noPrices)))
                .sum();
        return Found.of(volumes, Math.max(-everyGain, solution.bound()), solution.status() == Solution.Status.OPTIMAL);
    }
}
