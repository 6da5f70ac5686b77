package org.ballast.clearing.auction.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.ballast.clearing.auction.internal.model.Bid;
import org.ballast.clearing.auction.internal.model.Duals;
import org.ballast.clearing.auction.internal.model.LotState;
import org.ballast.clearing.auction.internal.model.Market;
import org.ballast.clearing.auction.internal.model.Network;
import org.ballast.clearing.auction.internal.model.OrderLot;
import org.ballast.clearing.auction.internal.model.WelfareModel;
import org.ballast.model.amount.Amounts;
import org.jspecify.annotations.Nullable;

/**
 * The Lagrangian view of a market. At the relaxation's duals, any solution costs {@link #bound} plus what each bundle
 * and border loses against its own best answer to them. So a solution within some slack of the bound makes no move
 * whose regret exceeds that slack, and those moves can be fixed.
 */
final class Regrets {
    /** No solution costs less. */
    final double bound;

    /** The divisible single lots. Of those that can exclude each other, the deepest in the money come first. */
    final List<OrderLot> spares = new ArrayList<>();

    private final Market market;
    private final Duals duals;
    private final double[] regretsOn;
    private final double[] regretsOff;

    private final List<OrderLot> roots = new ArrayList<>();
    private final List<OrderLot> irregular = new ArrayList<>();

    /** The divisible lots of regular bundles, the nearest to the margin first, once a core needs them. */
    private @Nullable List<OrderLot> divisible;

    /**
     * A relaxation of the solutions whose regret is under {@code reach}.
     *
     * @param reach the least regret among the moves that are ruled out
     */
    record Core(WelfareModel welfare, double reach) {}

    Regrets(Market market, List<LotBundle> bundles, Relaxation relaxation) {
        this.market = market;
        duals = relaxation.duals();
        regretsOn = new double[market.lots.length];
        regretsOff = new double[regretsOn.length];
        var terms = DoubleStream.builder();
        for (LotBundle bundle : bundles) {
            OptionalDouble best = bundle.respond(duals, regretsOn, regretsOff);
            if (best.isEmpty()) {
                // Its share of the relaxation's solution is its best answer when its couplings are relaxed.
                for (OrderLot lot : bundle.lots) {
                    irregular.add(lot);
                    terms.add(ReducedCosts.inSolution(lot, relaxation.welfare(), relaxation.solution(), duals));
                }
            } else {
                Collections.addAll(roots, bundle.roots);
                if (best.getAsDouble() != 0) {
                    terms.add(-best.getAsDouble());
                }
            }
            addSpares(bundle);
        }
        for (Network.Arc arc : market.network.arcs) {
            double spread = duals.nodes()[arc.to()] - duals.nodes()[arc.from()];
            terms.add(Math.min(0, market.flowCost - spread) * Amounts.megawatts(arc.maxKw()));
            terms.add(Math.min(0, market.flowCost + spread) * Amounts.megawatts(-arc.minKw()));
        }
        for (int row = 0; row < duals.gridRows().length; row++) {
            terms.add(duals.gridRows()[row] * market.gridRows.get(row).roomMw);
        }
        bound = terms.build().sum();
    }

    private void addSpares(LotBundle bundle) {
        int first = spares.size();
        boolean exclusive = false;
        for (OrderLot lot : bundle.lots) {
            if (AcceptedLots.isSpare(lot)) {
                spares.add(lot);
                exclusive |= lot.exclusions.length > 0;
            }
        }
        if (exclusive) {
            List<OrderLot> own = spares.subList(first, spares.size());
            Collections.copy(own, Ranking.byDouble(own, lot -> ReducedCosts.margin(lot, duals)));
        }
    }

    private List<OrderLot> divisible() {
        if (divisible == null) {
            var found = new ArrayList<OrderLot>();
            for (OrderLot root : roots) {
                if (root.isDivisible()) {
                    found.add(root);
                }
                Collections.addAll(found, root.children);
            }
            found.removeIf(lot -> !lot.isDivisible());
            divisible = Ranking.byDouble(found, lot -> Math.abs(ReducedCosts.margin(lot, duals)));
        }
        return divisible;
    }

    /** The slack that leaves about so many indivisible roots open. */
    double slackFor(int open) {
        double[] thresholds = roots.stream()
                .filter(root -> !root.isDivisible())
                .mapToDouble(root -> Math.max(regretsOn[root.index], regretsOff[root.index]))
                .sorted()
                .toArray();
        return open < thresholds.length ? thresholds[open] : Double.POSITIVE_INFINITY;
    }

    /** @param depth how many divisible lots to keep on each side of each node */
    Core core(double slack, int depth) {
        var states = new LotState[market.lots.length];
        Arrays.fill(states, LotState.OFF);
        irregular.forEach(lot -> states[lot.index] = LotState.FREE);
        double reach = Double.POSITIVE_INFINITY;
        for (OrderLot root : roots) {
            double on = regretsOn[root.index];
            double off = regretsOff[root.index];
            if (Math.max(on, off) > slack) {
                reach = Math.min(reach, Math.max(on, off));
            }
            if (on <= slack) {
                states[root.index] = off > slack ? LotState.ON : LotState.FREE;
                for (OrderLot child : root.children) {
                    states[child.index] = LotState.FREE;
                }
            }
        }
        return new Core(
                new WelfareModel(
                        market,
                        states,
                        fixFarFromMargin(states, depth),
                        duals.gridRows(),
                        WelfareModel.Form.MIXED_INTEGER),
                reach);
    }

    /**
     * A little of a divisible order has little regret, so none can be ruled out. Those far from the margin are fixed
     * all the same, and stand-ins offer what they could do at the best of their prices.
     */
    private List<WelfareModel.StandIn> fixFarFromMargin(LotState[] states, int depth) {
        var quota = new DepthQuota(market.network.nodes(), depth);
        double[] nearest = new double[2 * market.network.nodes()];
        double[] mw = new double[nearest.length];
        List<List<Bid>> replaced =
                Stream.<List<Bid>>generate(ArrayList::new).limit(nearest.length).toList();
        for (OrderLot lot : divisible()) {
            double margin = ReducedCosts.margin(lot, duals);
            int direction = margin < 0 ? -1 : 1;
            if (states[lot.index] == LotState.OFF
                    || (margin < 0 && !isUnopposed(lot, states))
                    || quota.admits(lot, direction)) {
                continue;
            }
            states[lot.index] = margin < 0 ? LotState.FULL : LotState.OFF;
            for (Bid bid : lot.bids) {
                for (int node : bid.nodes) {
                    int side = Network.side(node, direction * bid.sign);
                    nearest[side] = mw[side] == 0 ? Math.abs(margin) : nearest[side];
                    mw[side] += bid.rangeMw();
                    replaced.get(side).add(bid);
                }
            }
        }
        var standIns = new ArrayList<WelfareModel.StandIn>();
        for (int node = 0; node < market.network.nodes(); node++) {
            for (int sign = -1; sign <= 1; sign += 2) {
                int side = Network.side(node, sign);
                if (mw[side] > 0) {
                    standIns.add(new WelfareModel.StandIn(
                            node, sign, sign * duals.nodes()[node] + nearest[side], mw[side], replaced.get(side)));
                }
            }
        }
        return standIns;
    }

    /** Whether accepting it in full restricts nothing that is still open. */
    private static boolean isUnopposed(OrderLot lot, LotState[] states) {
        for (OrderLot.Exclusion exclusion : lot.exclusions) {
            for (OrderLot member : exclusion.members()) {
                if (member.index != lot.index && states[member.index] != LotState.OFF) {
                    return false;
                }
            }
        }
        return lot.parents.length == 0 || states[lot.parents[0].lot().index] == LotState.ON;
    }
}
