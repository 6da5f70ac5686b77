package org.ballast.clearing.auction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import org.ballast.clearing.auction.WelfareModel.Role;
import org.ballast.model.amount.Amounts;

/**
 * The Lagrangian view of a market. At the relaxation's duals, any solution costs {@link #bound} plus what each bundle and
 * border loses against its own best answer to them. So a solution within some slack of the bound makes no move whose
 * regret exceeds that slack, and those moves can be fixed.
 */
final class Regrets {
    /** No solution costs less. */
    final double bound;

    private final Market market;
    private final double[] duals;
    private final double[] regretsOn;
    private final double[] regretsOff;
    private final double[] margins;
    private final List<Decision> roots = new ArrayList<>();
    private final List<Decision> irregular = new ArrayList<>();

    /** The divisible decisions of regular bundles, the nearest to the margin first. */
    private final List<Decision> divisible = new ArrayList<>();

    /** What it takes to turn each root that is not divisible, in rising order. */
    private final double[] thresholds;

    /**
     * A relaxation of the solutions whose regret is under {@code reach}.
     *
     * @param reach the least regret among the moves that are ruled out
     */
    record Core(WelfareModel welfare, double reach) {}

    Regrets(Market market, List<Bundle> bundles, Relaxation relaxation) {
        this.market = market;
        duals = relaxation.duals();
        regretsOn = new double[market.decisions.size()];
        regretsOff = new double[regretsOn.length];
        margins = market.decisions.stream()
                .mapToDouble(decision -> decision.margin(duals))
                .toArray();
        var terms = DoubleStream.builder();
        for (Bundle bundle : bundles) {
            OptionalDouble best = bundle.respond(duals, regretsOn, regretsOff);
            if (best.isPresent()) {
                terms.add(-best.getAsDouble());
                roots.addAll(bundle.roots);
            } else {
                // Its share of the relaxation's solution is its best answer when its couplings are relaxed.
                irregular.addAll(bundle.decisions);
                bundle.decisions.forEach(decision ->
                        terms.add(relaxation.welfare().reducedCost(decision, relaxation.solution(), duals)));
            }
        }
        for (Network.Arc arc : market.network.arcs) {
            double spread = duals[arc.to()] - duals[arc.from()];
            terms.add(Math.min(0, market.flowCost - spread) * Amounts.megawatts(arc.maxKw()));
            terms.add(Math.min(0, market.flowCost + spread) * Amounts.megawatts(-arc.minKw()));
        }
        bound = terms.build().sum();
        for (Decision root : roots) {
            divisible.add(root);
            divisible.addAll(root.children);
        }
        divisible.removeIf(decision -> !decision.isDivisible());
        divisible.sort(Comparator.comparingDouble(decision -> Math.abs(margins[decision.index])));
        thresholds = roots.stream()
                .filter(root -> !root.isDivisible())
                .mapToDouble(root -> Math.max(regretsOn[root.index], regretsOff[root.index]))
                .sorted()
                .toArray();
    }

    /** The divisible single decisions, the deepest in the money first. */
    List<Decision> spares() {
        return Choice.spares(market).stream()
                .sorted(Comparator.comparingDouble(decision -> margins[decision.index]))
                .toList();
    }

    /** The slack that leaves about so many indivisible roots open. */
    double slackFor(int open) {
        return open < thresholds.length ? thresholds[open] : Double.POSITIVE_INFINITY;
    }

    /** @param depth how many divisible decisions to keep on each side of each node */
    Core core(double slack, int depth) {
        var roles = new Role[market.decisions.size()];
        Arrays.fill(roles, Role.OFF);
        irregular.forEach(decision -> roles[decision.index] = Role.FREE);
        double reach = Double.POSITIVE_INFINITY;
        for (Decision root : roots) {
            double on = regretsOn[root.index];
            double off = regretsOff[root.index];
            if (Math.max(on, off) > slack) {
                reach = Math.min(reach, Math.max(on, off));
            }
            if (on <= slack) {
                roles[root.index] = off > slack ? Role.ON : Role.FREE;
                root.children.forEach(child -> roles[child.index] = Role.FREE);
            }
        }
        return new Core(new WelfareModel(market, roles, fixFarFromMargin(roles, depth), false), reach);
    }

    /**
     * A little of a divisible order has little regret, so none can be ruled out. Those far from the margin are fixed all
     * the same, and stand-ins offer what they could do at the best of their prices.
     */
    private List<WelfareModel.StandIn> fixFarFromMargin(Role[] roles, int depth) {
        var quota = new Quota(duals.length, depth);
        double[] nearest = new double[2 * duals.length];
        double[] mw = new double[nearest.length];
        for (Decision decision : divisible) {
            double margin = margins[decision.index];
            int direction = margin < 0 ? -1 : 1;
            if (roles[decision.index] == Role.OFF
                    || (margin < 0 && !isUnopposed(decision, roles))
                    || quota.admits(decision, direction)) {
                continue;
            }
            roles[decision.index] = margin < 0 ? Role.FULL : Role.OFF;
            for (Bid bid : decision.bids) {
                for (int node : bid.nodes) {
                    int side = Quota.side(node, direction * bid.sign);
                    nearest[side] = mw[side] == 0 ? Math.abs(margin) : nearest[side];
                    mw[side] += bid.rangeMw();
                }
            }
        }
        var standIns = new ArrayList<WelfareModel.StandIn>();
        for (int node = 0; node < duals.length; node++) {
            for (int sign = -1; sign <= 1; sign += 2) {
                int side = Quota.side(node, sign);
                if (mw[side] > 0) {
                    standIns.add(new WelfareModel.StandIn(node, sign, sign * duals[node] + nearest[side], mw[side]));
                }
            }
        }
        return standIns;
    }

    /** Whether accepting it in full restricts nothing that is still open. */
    private static boolean isUnopposed(Decision decision, Role[] roles) {
        for (Decision.Exclusion exclusion : decision.exclusions) {
            for (Decision member : exclusion.members()) {
                if (member.index != decision.index && roles[member.index] != Role.OFF) {
                    return false;
                }
            }
        }
        return decision.parents.isEmpty() || roles[decision.parents.get(0).decision().index] == Role.ON;
    }
}
