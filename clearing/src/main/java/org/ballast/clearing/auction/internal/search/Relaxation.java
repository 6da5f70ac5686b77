package org.ballast.clearing.auction.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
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
 * near the money, and more are added until no bundle would gain by them at its duals.
 */
record Relaxation(WelfareModel welfare, Solution solution, Duals duals, LotState[] states) {
    /** How many lots that are out of the money each round adds on each side of a node. */
    private static final int DEPTH = 8;

    private static final double NO_GAIN = 1e-7;

    /**
     * @param earlier one under fewer limits of the grid, whose lots are kept
     * @param sparing whether to add, of a bundle's roots that would gain, only those of its best answer
     */
    static Relaxation solve(
            Market market, List<LotBundle> bundles, @Nullable Relaxation earlier, TimedSolver solver, boolean sparing) {
        var states = earlier == null ? new LotState[market.lots.length] : earlier.states.clone();
        if (earlier == null) {
            Arrays.fill(states, LotState.OFF);
            for (LotBundle bundle : bundles) {
                for (int i = 0; !bundle.isRegular() && i < bundle.lots.length; i++) {
                    states[bundle.lots[i].index] = LotState.FREE;
                }
            }
            new Candidates(bundles, states, guess(market, bundles), sparing).admit(states);
        }
        while (true) {
            var welfare = new WelfareModel(market, states, WelfareModel.Form.LINEAR);
            Solution solution = solver.search("relaxation", welfare.model, TimedSolver::plainlyRelaxed);
            if (solution.status() != Solution.Status.OPTIMAL) {
                throw new TimedSolver.NoSolution(solution.detail());
            }
            Duals found = welfare.duals(solution);
            var candidates = new Candidates(bundles, states, found, sparing);
            if (candidates.gainful.stream().allMatch(root -> ReducedCosts.gain(root, found) <= NO_GAIN)) {
                return new Relaxation(welfare, solution, found, states);
            }
            candidates.admit(states);
        }
    }

    /** In MW, where a block may be on by a fraction. */
    ToDoubleFunction<Bid> volumes(Market market) {
        double[] mw = new double[market.bids.length];
        for (OrderLot lot : welfare.present()) {
            double off = 1 - welfare.level(lot, solution);
            double extent = welfare.extent(lot, solution);
            for (Bid bid : lot.bids) {
                mw[bid.index] = lot.volume(bid, extent) - off * bid.minMw();
            }
        }
        return bid -> mw[bid.index];
    }

    /** The roots that are left out and would gain at some duals, and those that come nearest to it. */
    private static final class Candidates {
        private final List<OrderLot> gainful = new ArrayList<>();
        private final NearestLots nearest;

        Candidates(List<LotBundle> bundles, LotState[] states, Duals duals, boolean sparing) {
            nearest = new NearestLots(duals.nodes().length, DEPTH);
            double[] regretsOn = new double[sparing ? states.length : 0];
            double[] regretsOff = new double[regretsOn.length];
            for (LotBundle bundle : bundles) {
                int first = gainful.size();
                for (OrderLot root : bundle.roots) {
                    if (states[root.index] == LotState.OFF) {
                        weigh(root, duals);
                    }
                }
                if (sparing
                        && gainful.size() > first
                        && bundle.roots.length > 1
                        && bundle.respond(duals, regretsOn, regretsOff).isPresent()) {
                    gainful.subList(first, gainful.size()).removeIf(root -> regretsOn[root.index] > NO_GAIN);
                }
            }
        }

        private void weigh(OrderLot root, Duals duals) {
            if (ReducedCosts.gain(root, duals) > 0) {
                gainful.add(root);
            } else {
                nearest.show(root, ReducedCosts.margin(root, duals));
            }
        }

        void admit(LotState[] states) {
            Stream.concat(gainful.stream(), nearest.kept()).forEach(root -> {
                states[root.index] = LotState.FREE;
                for (OrderLot child : root.children) {
                    states[child.index] = LotState.FREE;
                }
            });
        }
    }

    /** Duals to start from: the merit order's, if each bundle offered its cheapest root on each node and side. */
    private static Duals guess(Market market, List<LotBundle> bundles) {
        Network network = market.network;
        var trade = new MinimumCostFlow(network);
        var cheapest = new Bid[2 * network.nodes()];
        int[] sides = new int[cheapest.length];
        for (LotBundle bundle : bundles) {
            int count = 0;
            for (OrderLot root : bundle.isRegular() ? bundle.roots : bundle.lots) {
                for (Bid bid : root.bids) {
                    for (int node : bid.nodes) {
                        int side = Network.side(node, bid.sign);
                        if (cheapest[side] == null) {
                            sides[count++] = side;
                            cheapest[side] = bid;
                        } else if (bid.cost < cheapest[side].cost) {
                            cheapest[side] = bid;
                        }
                    }
                }
                for (int i = 0; root.bids.length == 0 && i < root.children.length; i++) {
                    for (Bid need : root.children[i].bids) {
                        trade.meritOrders.get(need.nodes[0]).offer(need, need.maxKw);
                    }
                }
            }
            for (int i = 0; i < count; i++) {
                int side = sides[i];
                trade.meritOrders.get(side / 2).offer(cheapest[side], cheapest[side].maxKw);
                cheapest[side] = null;
            }
        }
        trade.run();
        double[] duals = new double[network.nodes()];
        Arrays.setAll(duals, node -> trade.marginalPrice(node) * network.hours * Market.CENTS);
        return Duals.ofNodes(market, duals);
    }
}
