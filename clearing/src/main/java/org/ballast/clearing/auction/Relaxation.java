package org.ballast.clearing.auction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.ballast.clearing.auction.WelfareModel.Role;
import org.ballast.optimizer.Solution;

/**
 * The linear relaxation of the whole market, solved by column generation: HiGHS sees only the decisions that are in or
 * near the money, and more are added until none that is left out would gain at its duals.
 */
record Relaxation(WelfareModel welfare, Solution solution, double[] duals) {
    /** How many decisions that are out of the money each round adds on each side of a node. */
    private static final int DEPTH = 8;

    private static final double NO_GAIN = 1e-7;

    private record Candidate(Decision root, double margin) {}

    static Relaxation solve(Market market, List<Bundle> bundles, Solver solver) {
        var roles = new Role[market.decisions.size()];
        Arrays.fill(roles, Role.OFF);
        var left = new ArrayList<Decision>();
        for (Bundle bundle : bundles) {
            left.addAll(bundle.roots);
            if (!bundle.isRegular()) {
                bundle.decisions.forEach(decision -> roles[decision.index] = Role.FREE);
            }
        }
        double[] duals = guess(market, bundles);
        while (true) {
            admit(left, duals, roles);
            left.removeIf(root -> roles[root.index] != Role.OFF);
            var welfare = new WelfareModel(market, roles, List.of(), true);
            Solution solution = solver.search(
                    "relaxation", welfare.model, options -> options.relaxed().with("presolve", "off"));
            if (solution.status() != Solution.Status.OPTIMAL) {
                throw new Solver.NoSolution(solution.detail());
            }
            double[] found = welfare.duals(solution);
            if (left.stream().allMatch(root -> root.gain(found) <= NO_GAIN)) {
                return new Relaxation(welfare, solution, found);
            }
            duals = found;
        }
    }

    private static void admit(List<Decision> left, double[] duals, Role[] roles) {
        var candidates = new ArrayList<Candidate>(left.size());
        for (Decision root : left) {
            if (root.gain(duals) > 0) {
                admit(root, roles);
            } else {
                candidates.add(new Candidate(root, root.margin(duals)));
            }
        }
        candidates.sort(Comparator.comparingDouble(Candidate::margin));
        var quota = new Quota(duals.length, DEPTH);
        for (Candidate candidate : candidates) {
            if (quota.admits(candidate.root(), 1)) {
                admit(candidate.root(), roles);
            }
        }
    }

    private static void admit(Decision root, Role[] roles) {
        roles[root.index] = Role.FREE;
        root.children.forEach(child -> roles[child.index] = Role.FREE);
    }

    /** Duals to start from: the merit order's, if each bundle offered its cheapest root on each node and side. */
    private static double[] guess(Market market, List<Bundle> bundles) {
        Network network = market.network;
        var exchange = new Exchange(network);
        var cheapest = new Bid[2 * network.nodes()];
        var sides = new ArrayList<Integer>();
        for (Bundle bundle : bundles) {
            for (Decision root : bundle.isRegular() ? bundle.roots : bundle.decisions) {
                for (Bid bid : root.bids) {
                    for (int node : bid.nodes) {
                        int side = Quota.side(node, bid.sign);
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
                            bid -> exchange.meritOrders.get(bid.nodes[0]).offer(bid, bid.maxKw)));
                }
            }
            for (int side : sides) {
                exchange.meritOrders.get(side / 2).offer(cheapest[side], cheapest[side].maxKw);
                cheapest[side] = null;
            }
            sides.clear();
        }
        exchange.run();
        double[] duals = new double[network.nodes()];
        Arrays.setAll(duals, node -> exchange.marginalPrice(node) * network.hours * Market.CENTS);
        return duals;
    }
}
