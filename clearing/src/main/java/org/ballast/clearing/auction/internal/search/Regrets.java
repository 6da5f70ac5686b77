package org.ballast.clearing.auction.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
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

/**
 * The Lagrangian view of a market. At the relaxation's duals, any solution costs {@link #bound} plus what each bundle
 * and border loses against its own best answer to them. So a solution within some slack of the bound makes no move
 * whose regret exceeds that slack, and those moves can be fixed.
 */
final class Regrets {
    /** No solution costs less. */
    final double bound;

    private final Market market;
    private final Duals duals;
    private final double[] regretsOn;
    private final double[] regretsOff;
    private final double[] margins;
    private final List<OrderLot> roots = new ArrayList<>();
    private final List<OrderLot> irregular = new ArrayList<>();

    /** The divisible lots of regular bundles, the nearest to the margin first. */
    private final List<OrderLot> divisible;

    /** What it takes to turn each root that is not divisible, in rising order. */
    private final double[] thresholds;

    /**
     * A relaxation of the solutions whose regret is under {@code reach}.
     *
     * @param reach the least regret among the moves that are ruled out
     */
    record Core(WelfareModel welfare, double reach) {}

    Regrets(Market market, List<LotBundle> bundles, Relaxation relaxation) {
        this.market = market;
        duals = relaxation.duals();
        regretsOn = new double[market.lots.size()];
        regretsOff = new double[regretsOn.length];
        margins = market.lots.stream()
                .mapToDouble(lot -> ReducedCosts.margin(lot, duals))
                .toArray();
        var terms = DoubleStream.builder();
        for (LotBundle bundle : bundles) {
            OptionalDouble best = bundle.respond(duals, regretsOn, regretsOff);
            if (best.isPresent()) {
                terms.add(-best.getAsDouble());
                roots.addAll(bundle.roots);
            } else {
                // Its share of the relaxation's solution is its best answer when its couplings are relaxed.
                irregular.addAll(bundle.lots);
                bundle.lots.forEach(lot ->
                        terms.add(ReducedCosts.inSolution(lot, relaxation.welfare(), relaxation.solution(), duals)));
            }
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
        var regular = new ArrayList<OrderLot>();
        for (OrderLot root : roots) {
            regular.add(root);
            root.children.forEach(regular::add);
        }
        regular.removeIf(lot -> !lot.isDivisible());
        divisible = Ranking.byDouble(regular, lot -> Math.abs(margins[lot.index]));
        thresholds = roots.stream()
                .filter(root -> !root.isDivisible())
                .mapToDouble(root -> Math.max(regretsOn[root.index], regretsOff[root.index]))
                .sorted()
                .toArray();
    }

    /** The divisible single lots, the deepest in the money first. */
    List<OrderLot> spares() {
        return Ranking.byDouble(AcceptedLots.spares(market), lot -> margins[lot.index]);
    }

    /** The slack that leaves about so many indivisible roots open. */
    double slackFor(int open) {
        return open < thresholds.length ? thresholds[open] : Double.POSITIVE_INFINITY;
    }

    /** @param depth how many divisible lots to keep on each side of each node */
    Core core(double slack, int depth) {
        var states = new LotState[market.lots.size()];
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
                root.children.forEach(child -> states[child.index] = LotState.FREE);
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
        for (OrderLot lot : divisible) {
            double margin = margins[lot.index];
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
        return lot.parents.isEmpty() || states[lot.parents.get(0).lot().index] == LotState.ON;
    }
}
