package org.ballast.clearing.auction.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.ballast.clearing.auction.internal.model.Bid;
import org.ballast.clearing.auction.internal.model.Duals;
import org.ballast.clearing.auction.internal.model.LotState;
import org.ballast.clearing.auction.internal.model.Market;
import org.ballast.clearing.auction.internal.model.Network;
import org.ballast.clearing.auction.internal.model.OrderLot;
import org.ballast.clearing.auction.internal.model.WelfareModel;
import org.ballast.optimizer.Solution;
import org.jspecify.annotations.Nullable;

/**
 * The linear relaxation of the whole market, solved by column generation: HiGHS sees only the lots that are in or
 * near the money, and more are added until none that is left out would gain at its duals.
 */
record Relaxation(WelfareModel welfare, Solution solution, Duals duals, List<LotState> states) {
    /** How many lots that are out of the money each round adds on each side of a node. */
    private static final int DEPTH = 8;

    private static final double NO_GAIN = 1e-7;

    /** @param earlier one under fewer limits of the grid, whose lots are kept */
    static Relaxation solve(Market market, List<LotBundle> bundles, @Nullable Relaxation earlier, TimedSolver solver) {
        var states = new LotState[market.lots.size()];
        Arrays.setAll(states, lot -> earlier == null ? LotState.OFF : earlier.states.get(lot));
        var left = new ArrayList<OrderLot>();
        for (LotBundle bundle : bundles) {
            left.addAll(bundle.roots);
            if (!bundle.isRegular()) {
                bundle.lots.forEach(lot -> states[lot.index] = LotState.FREE);
            }
        }
        if (earlier == null) {
            admit(left, guess(market, bundles), states);
        }
        while (true) {
            left.removeIf(root -> states[root.index] != LotState.OFF);
            var welfare = new WelfareModel(market, states, WelfareModel.Form.LINEAR);
            Solution solution = solver.search(
                    "relaxation", welfare.model, options -> options.relaxed().with("presolve", "off"));
            if (solution.status() != Solution.Status.OPTIMAL) {
                throw new TimedSolver.NoSolution(solution.detail());
            }
            Duals found = welfare.duals(solution);
            if (left.stream().allMatch(root -> ReducedCosts.gain(root, found) <= NO_GAIN)) {
                return new Relaxation(welfare, solution, found, List.of(states));
            }
            admit(left, found, states);
        }
    }

    /** In MW, where a block may be on by a fraction. */
    ToDoubleFunction<Bid> volumes(Market market) {
        double[] mw = new double[market.bids.size()];
        for (OrderLot lot : market.lots) {
            double off = 1 - welfare.level(lot, solution);
            double extent = welfare.extent(lot, solution);
            lot.bids.forEach(bid -> mw[bid.index] = lot.volume(bid, extent) - off * bid.minMw());
        }
        return bid -> mw[bid.index];
    }

    private static void admit(List<OrderLot> left, Duals duals, LotState[] states) {
        var candidates = new ArrayList<OrderLot>(left.size());
        for (OrderLot root : left) {
            if (ReducedCosts.gain(root, duals) > 0) {
                admit(root, states);
            } else {
                candidates.add(root);
            }
        }

        var quota = new DepthQuota(duals.nodes().length, DEPTH);
        for (OrderLot root : Ranking.byDouble(candidates, candidate -> ReducedCosts.margin(candidate, duals))) {
            if (quota.admits(root, 1)) {
                admit(root, states);
            }
        }
    }

    private static void admit(OrderLot root, LotState[] states) {
        states[root.index] = LotState.FREE;
        root.children.forEach(child -> states[child.index] = LotState.FREE);
    }

    /** Duals to start from: the merit order's, if each bundle offered its cheapest root on each node and side. */
    private static Duals guess(Market market, List<LotBundle> bundles) {
        Network network = market.network;
        var trade = new MinimumCostFlow(network);
        var cheapest = new Bid[2 * network.nodes()];
        var sides = new ArrayList<Integer>();
        for (LotBundle bundle : bundles) {
            for (OrderLot root : bundle.isRegular() ? bundle.roots : bundle.lots) {
                for (Bid bid : root.bids) {
                    for (int node : bid.nodes) {
                        int side = Network.side(node, bid.sign);
                        if (cheapest[side] == null) {
                            sides.add(side);
                            cheapest[side] = bid;
                        } else if (bid.cost < cheapest[side].cost) {
                            cheapest[side] = bid;
                        }
                    }
                }
                if (root.bids.isEmpty()) {
                    root.children.forEach(need -> need.bids.forEach(
                            bid -> trade.meritOrders.get(bid.nodes[0]).offer(bid, bid.maxKw)));
                }
            }
            for (int side : sides) {
                trade.meritOrders.get(side / 2).offer(cheapest[side], cheapest[side].maxKw);
                cheapest[side] = null;
            }
            sides.clear();
        }
        trade.run();
        double[] duals = new double[network.nodes()];
        Arrays.setAll(duals, node -> trade.marginalPrice(node) * network.hours * Market.CENTS);
        return Duals.ofNodes(market, duals);
    }
}
