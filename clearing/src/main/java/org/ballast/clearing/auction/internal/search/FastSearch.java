package org.ballast.clearing.auction.internal.search;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.ballast.clearing.auction.internal.model.Market;
import org.ballast.clearing.auction.internal.model.OrderLot;
import org.ballast.clearing.auction.internal.model.Volumes;
import org.ballast.clearing.auction.internal.model.WelfareModel;
import org.ballast.model.decision.Solve;
import org.ballast.optimizer.Model;
import org.ballast.optimizer.Options;
import org.ballast.optimizer.Solution;

/**
 * Finds the same optimum as {@link PlainSearch}, but shows HiGHS only the lots near the margin. It widens that core
 * until the best volumes found are within the gap of a bound that holds for the whole market.
 */
public final class FastSearch {
    private static final int FIRST_DEPTH = 12;
    private static final int FIRST_OPEN = 40;

    /** Under limits of the grid the rounded relaxation seldom balances, so no solution yet says how wide a core need be. */
    private static final double FIRST_SLACK = 2 * Market.CENTS;

    /** A solution this far from the bound says little of where the optimum lies. */
    private static final double FAR = 200 * Market.CENTS;

    private static final int MOST_CHECKED = 400;

    /** In cents: more than the solver's tolerances can add up to. */
    private static final double CLEARLY_BETTER = 0.01;

    private final Market market;
    private final TimedSolver solver;
    private final Regrets regrets;
    private final List<OrderLot> spares;
    private final Optional<PooledSearch> pooling;
    private Volumes best;
    private double bound;

    /**
     * Once the market has a limit of the grid, each relaxation and each better solution is held against the others. The
     * search starts again as soon as one is broken, so that no time goes into proving an optimum that cannot stand.
     *
     * @param large whether to spend work on making the models smaller, until there is a limit of the grid
     */
    public static SolvedVolumes run(Market market, TimedSolver solver, UnseenLimits unseen, boolean large) {
        if (market.gridRows.isEmpty() && Stream.of(market.lots).allMatch(FastSearch::isUncoupled)) {
            Volumes volumes = byMeritOrder(market, List.of(market.lots));
            return SolvedVolumes.of(volumes, volumes.cost(), Solve.Status.OPTIMAL);
        }
        List<LotBundle> bundles = LotBundle.of(market);
        Optional<SolvedVolumes> found = Optional.empty();
        Relaxation relaxation = null;
        boolean shrinking = large && market.gridRows.isEmpty();
        while (found.isEmpty()) {
            relaxation = Relaxation.solve(market, bundles, relaxation, solver, shrinking);
            if (market.gridRows.isEmpty() || !unseen.takeUpBroken(relaxation.volumes(market))) {
                found = new FastSearch(market, solver, bundles, relaxation, shrinking).search(unseen);
            }
        }
        return found.get();
    }

    private FastSearch(
            Market market, TimedSolver solver, List<LotBundle> bundles, Relaxation relaxation, boolean shrinking) {
        this.market = market;
        this.solver = solver;
        regrets = new Regrets(market, bundles, relaxation);
        pooling = shrinking
                ? Optional.of(new PooledSearch(market, solver, this::tuned, relaxation.duals()))
                : Optional.empty();
        spares = regrets.spares;
        bound = regrets.bound;
        best = Dispatch.of(market, AcceptedLots.of(market, relaxation.welfare(), relaxation.solution(), spares))
                .orElseGet(() -> byMeritOrder(market, spares));
    }

    private static boolean isUncoupled(OrderLot lot) {
        return lot.isSingle() && lot.bids[0].simple && lot.parents.length == 0;
    }

    /** With nothing but divisible single orders, the zones always balance. A step with a limit of the grid accepts nothing. */
    private static Volumes byMeritOrder(Market market, List<OrderLot> spares) {
        return Dispatch.of(market, AcceptedLots.ofSpares(market, spares)).orElseThrow();
    }

    /** A core is already reduced and has a tight relaxation, so restarts and the search for a first solution only cost. */
    private Options tuned(Options options) {
        return (market.gridRows.isEmpty() ? options : options.withoutSubProgrammes())
                .gap(market.gap)
                .with("mip_allow_restart", false)
                .with("mip_heuristic_run_feasibility_jump", false);
    }

    private Solution solve(WelfareModel core, double slack) {
        Supplier<Solution> byHighs = () -> solver.search("core", core.model, this::tuned);
        if (market.gridRows.isEmpty()) {
            return pooling.flatMap(pools -> pools.solve(core, slack))
                    .orElseGet(() -> checked(core.model, byHighs.get()));
        }
        solver.write("core", () -> core.model);
        return solver.branch(core.model, market.gap, best.cost()).orElseGet(byHighs);
    }

    /** HiGHS cuts off the optimum of about one core in a thousand. A small one is therefore searched again, with no cuts. */
    private Solution checked(Model core, Solution solution) {
        if (solution.status() != Solution.Status.OPTIMAL || core.variableCount() > MOST_CHECKED) {
            return solution;
        }
        return solver.branch(core, Math.max(market.gap, CLEARLY_BETTER), solution.objective())
                .filter(Solution::found)
                .orElse(solution);
    }

    /** Empty if a solution broke a limit that the market did not have. */
    private Optional<SolvedVolumes> search(UnseenLimits unseen) {
        int open = FIRST_OPEN + market.network.nodes();
        int depth = FIRST_DEPTH;
        double widest = market.gridRows.isEmpty() ? Double.POSITIVE_INFINITY : FIRST_SLACK;
        while (best.cost() - bound > market.gap) {
            double slack = Math.max(0, Math.min(best.cost() - regrets.bound, Math.min(widest, regrets.slackFor(open))))
                    + market.gap;
            Regrets.Core core = regrets.core(slack, depth);
            Solution solution = solve(core.welfare(), slack);
            boolean bounded = Double.isFinite(solution.bound());
            // A core that rules nothing out can always accept nothing, so there "infeasible" is a fault of the solver.
            boolean infeasible =
                    solution.status() == Solution.Status.INFEASIBLE && (bounded || Double.isFinite(core.reach()));
            double beyondCore = regrets.bound + core.reach();
            bound = Math.max(bound, infeasible && !bounded ? beyondCore : Math.min(solution.bound(), beyondCore));
            if (solution.found()) {
                Dispatch.of(market, AcceptedLots.of(market, core.welfare(), solution, spares))
                        .filter(volumes -> volumes.cost() < best.cost())
                        .ifPresent(volumes -> best = volumes);
                if (!market.gridRows.isEmpty() && unseen.takeUpBroken(best::mw)) {
                    return Optional.empty();
                }
            }
            if (!infeasible && solution.status() != Solution.Status.OPTIMAL) {
                return Optional.of(SolvedVolumes.of(best, bound, Solve.Status.FEASIBLE));
            } else if (!infeasible && core.welfare().usesStandIns(solution)) {
                depth *= 4;
            } else if (infeasible || solution.objective() > beyondCore + market.gap) {
                // Branching fixes choices as it goes, so it can take all that could beat a solution in one core.
                open = market.gridRows.isEmpty() || best.cost() - bound > FAR ? 3 * open : market.lots.length;
                widest = Double.POSITIVE_INFINITY;
            } else {
                // The core's optimum is the market's. What is left of the gap comes from rounding to whole kW.
                break;
            }
        }
        return Optional.of(SolvedVolumes.of(best, bound, solver.statusOnceProved()));
    }
}
