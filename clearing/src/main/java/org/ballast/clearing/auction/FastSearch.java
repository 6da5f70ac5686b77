package org.ballast.clearing.auction;

import java.util.List;
import org.ballast.optimizer.Options;
import org.ballast.optimizer.Solution;

/**
 * Finds the same optimum as {@link PlainSearch}, but shows HiGHS only the decisions near the margin. It widens that core
 * until the best volumes found are within the gap of a bound that holds for the whole market.
 */
final class FastSearch {
    private static final int FIRST_DEPTH = 12;
    private static final int FIRST_OPEN = 40;

    private final Market market;
    private final Solver solver;
    private final Regrets regrets;
    private final List<Decision> spares;
    private Volumes best;
    private double bound;

    static Found run(Market market, Solver solver) {
        if (market.decisions.stream().allMatch(FastSearch::isUncoupled)) {
            Volumes volumes = byMeritOrder(market, market.decisions);
            return Found.of(volumes, volumes.cost(), true);
        }
        return new FastSearch(market, solver).search();
    }

    private FastSearch(Market market, Solver solver) {
        this.market = market;
        this.solver = solver;
        List<Bundle> bundles = Bundle.of(market);
        Relaxation relaxation = Relaxation.solve(market, bundles, solver);
        regrets = new Regrets(market, bundles, relaxation);
        spares = regrets.spares();
        bound = regrets.bound;
        best = Dispatch.of(market, relaxation.welfare().choice(relaxation.solution(), spares))
                .orElseGet(() -> byMeritOrder(market, spares));
    }

    private static boolean isUncoupled(Decision decision) {
        return decision.isSingle() && decision.bids.get(0).simple && decision.parents.isEmpty();
    }

    /** With nothing but divisible single orders, the zones always balance. */
    private static Volumes byMeritOrder(Market market, List<Decision> spares) {
        double[] none = new double[market.decisions.size()];
        return Dispatch.of(market, Choice.of(market, none, none, spares)).orElseThrow();
    }

    /** A core is already reduced and has a tight relaxation, so restarts and the search for a first solution only cost. */
    private Options tuned(Options options) {
        return options.gap(market.gap)
                .with("mip_allow_restart", false)
                .with("mip_heuristic_run_feasibility_jump", false);
    }

    private Found search() {
        int open = FIRST_OPEN + market.network.nodes();
        int depth = FIRST_DEPTH;
        while (best.cost() - bound > market.gap) {
            double slack = Math.max(0, Math.min(best.cost() - regrets.bound, regrets.slackFor(open))) + market.gap;
            Regrets.Core core = regrets.core(slack, depth);
            Solution solution = solver.search("core", core.welfare().model, this::tuned);
            // A core that rules nothing out can always accept nothing, so there "infeasible" is a fault of the solver.
            boolean infeasible = solution.status() == Solution.Status.INFEASIBLE && Double.isFinite(core.reach());
            double beyondCore = regrets.bound + core.reach();
            bound = Math.max(bound, infeasible ? beyondCore : Math.min(solution.bound(), beyondCore));
            if (solution.found()) {
                Dispatch.of(market, core.welfare().choice(solution, spares))
                        .filter(volumes -> volumes.cost() < best.cost())
                        .ifPresent(volumes -> best = volumes);
            }
            if (!infeasible && solution.status() != Solution.Status.OPTIMAL) {
                return Found.of(best, bound, false);
            } else if (!infeasible && core.welfare().usesStandIns(solution)) {
                depth *= 4;
            } else if (infeasible || solution.objective() > beyondCore + market.gap) {
                open *= 3;
            } else {
                // The core's optimum is the market's. What is left of the gap comes from rounding to whole kW.
                break;
            }
        }
        return Found.of(best, bound, true);
    }
}
