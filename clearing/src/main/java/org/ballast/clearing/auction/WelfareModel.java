package org.ballast.clearing.auction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ballast.model.amount.Amounts;
import org.ballast.optimizer.Model;
import org.ballast.optimizer.Row;
import org.ballast.optimizer.Solution;
import org.ballast.optimizer.Sum;

/** C1 as a MILP, over all decisions or over some of them. */
final class WelfareModel {
    final Model model = new Model();

    private final Market market;
    private final Role[] roles;
    private final boolean relaxed;

    /** By decision: 1 when it is on. Where no binary is needed, the share of its span that is accepted. */
    private final Sum[] levels;

    private final Sum[] extents;
    private final Row[] balances;
    private final int[] balanceRows;
    private final List<Integer> standIns = new ArrayList<>();

    /** What is left to decide about a decision. */
    enum Role {
        OFF,
        FREE,
        ON,
        FULL
    }

    /** Divisible energy at a node, which stands in for orders that the model leaves out and is no dearer than they are. */
    record StandIn(int node, int sign, double cost, double mw) {}

    static WelfareModel complete(Market market) {
        var roles = new Role[market.decisions.size()];
        Arrays.fill(roles, Role.FREE);
        return new WelfareModel(market, roles, List.of(), false);
    }

    /**
     * @param roles by decision; the children of one that is off are off
     * @param relaxed whether it will only be solved as a linear programme, which needs fewer variables
     */
    WelfareModel(Market market, Role[] roles, List<StandIn> extras, boolean relaxed) {
        this.market = market;
        this.roles = roles;
        this.relaxed = relaxed;
        Network network = market.network;
        levels = new Sum[roles.length];
        extents = new Sum[roles.length];
        balances = new Row[network.nodes()];
        Arrays.setAll(balances, node -> model.row("balance", network.zone(node), network.step(node)));
        List<Decision> present =
                market.decisions.stream().filter(this::isPresent).toList();
        boolean[] contested = new boolean[market.exclusions.size()];
        for (Decision.Exclusion exclusion : market.exclusions) {
            contested[exclusion.index()] =
                    exclusion.members().stream().filter(this::isPresent).count() > 1;
        }
        present.forEach(decision -> addDecision(decision, contested));
        present.forEach(this::addParents);
        market.exclusions.stream()
                .filter(exclusion -> contested[exclusion.index()])
                .forEach(this::addExclusion);
        network.arcs.forEach(this::addFlows);
        extras.forEach(this::addStandIn);
        balanceRows =
                Arrays.stream(balances).mapToInt(balance -> balance.equalTo(0)).toArray();
    }

    /** By node: what one more MW of demand adds to the objective of a linear programme. */
    double[] duals(Solution solution) {
        return Arrays.stream(balanceRows).mapToDouble(solution::dual).toArray();
    }

    Choice choice(Solution solution, List<Decision> spares) {
        return Choice.of(market, values(levels, solution), values(extents, solution), spares);
    }

    /** What a decision's share of a solution costs, less what it is worth at the duals. */
    double reducedCost(Decision decision, Solution solution, double[] duals) {
        if (!isPresent(decision)) {
            return 0;
        }
        double atMinimum = decision.reducedCost(duals, 0);
        return atMinimum * levels[decision.index].at(solution.values())
                + decision.reducedCost(duals, extents[decision.index].at(solution.values()))
                - atMinimum;
    }

    boolean usesStandIns(Solution solution) {
        return standIns.stream().anyMatch(variable -> solution.value(variable) > Amounts.TOLERANCE);
    }

    private double[] values(Sum[] sums, Solution solution) {
        double[] values = new double[sums.length];
        Arrays.setAll(values, i -> roles[i] == Role.OFF ? 0 : sums[i].at(solution.values()));
        return values;
    }

    private boolean isPresent(Decision decision) {
        return roles[decision.index] != Role.OFF;
    }

    private void addDecision(Decision decision, boolean[] contested) {
        Role role = roles[decision.index];
        double span = decision.span;
        Sum extent = role == Role.FULL || span == 0
                ? Sum.constant(span)
                : Sum.of(model.continuous("extent", decision, 0, role == Role.ON ? decision.floor() : 0, span));
        Sum level;
        if (role != Role.FREE) {
            level = Sum.constant(1);
        } else if (decision.isDivisible() && (relaxed || !isBound(decision, contested))) {
            level = new Sum().plus(1 / span, extent);
        } else {
            level = Sum.of(model.binary("on", decision, 0));
            if (span > 0) {
                model.row("ceiling", decision, 0)
                        .plus(extent)
                        .minus(span, level)
                        .atMost(0);
            }
            if (decision.floor() > 0) {
                model.row("floor", decision, 0)
                        .plus(extent)
                        .minus(decision.floor(), level)
                        .atLeast(0);
            }
        }
        levels[decision.index] = level;
        extents[decision.index] = extent;
        for (Bid bid : decision.bids) {
            Sum volume = new Sum().plus(bid.minMw(), level).plus(span == 0 ? 0 : bid.rangeMw() / span, extent);
            model.addCost(volume, bid.cost * bid.nodes.length);
            for (int node : bid.nodes) {
                balances[node].plus(bid.sign, volume);
            }
        }
    }

    /** Whether accepting any part of a divisible decision binds others as the whole would. */
    private static boolean isBound(Decision decision, boolean[] contested) {
        return decision.exclusions.stream().anyMatch(exclusion -> contested[exclusion.index()])
                || decision.parents.stream().anyMatch(Decision.Parent::inFull);
    }

    private void addParents(Decision child) {
        Sum level = levels[child.index];
        double scale = Math.max(1, child.span);
        for (Decision.Parent link : child.parents) {
            Decision parent = link.decision();
            if (roles[parent.index] == Role.FREE) {
                model.row("parent", child, 0)
                        .plus(scale, level)
                        .minus(scale, levels[parent.index])
                        .atMost(0);
            }
            if (link.inFull() && parent.span > 0) {
                model.row("multipart", child, 0)
                        .plus(parent.span, level)
                        .minus(extents[parent.index])
                        .atMost(0);
            }
        }
    }

    private void addExclusion(Decision.Exclusion exclusion) {
        Row row = model.row("exclusion", exclusion.name(), 0);
        exclusion.members().stream().filter(this::isPresent).forEach(member -> row.plus(levels[member.index]));
        row.atMost(1);
    }

    private void addFlows(Network.Arc arc) {
        addFlow("forward", arc, arc.from(), arc.to(), arc.maxKw());
        addFlow("backward", arc, arc.to(), arc.from(), -arc.minKw());
    }

    private void addFlow(String name, Network.Arc arc, int from, int to, long capacityKw) {
        if (capacityKw > 0) {
            int flow = model.continuous(name, arc.border(), arc.step(), 0, Amounts.megawatts(capacityKw));
            model.setCost(flow, market.flowCost);
            balances[from].minus(flow);
            balances[to].plus(flow);
        }
    }

    private void addStandIn(StandIn standIn) {
        int node = standIn.node();
        int variable = model.continuous(
                standIn.sign() > 0 ? "otherSales" : "otherPurchases",
                market.network.zone(node),
                market.network.step(node),
                0,
                standIn.mw());
        model.setCost(variable, standIn.cost());
        balances[node].plus(standIn.sign(), variable);
        standIns.add(variable);
    }
}
