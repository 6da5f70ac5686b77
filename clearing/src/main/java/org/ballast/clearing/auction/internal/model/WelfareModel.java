package org.ballast.clearing.auction.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ballast.model.amount.Amounts;
import org.ballast.optimizer.Model;
import org.ballast.optimizer.Solution;
import org.ballast.optimizer.Sum;

/**
 * C1 as a MILP, over all lots or over some of them. The constructor lists its families of rows.
 *
 * <pre>{@code
 * minimise  sum of cost(order) * volume(order) * its steps  +  flowCost * sum of |flow|
 * }</pre>
 */
public final class WelfareModel {
    public final Model model = new Model();

    private final LotRows lots;
    private final Market market;
    private final int[] balanceRows;
    private final int[] gridRows;
    private final List<Integer> standIns = new ArrayList<>();

    /** How the model will be solved. */
    public enum Form {
        MIXED_INTEGER,
        /** Only as a linear programme, which needs fewer variables. */
        LINEAR
    }

    /**
     * Divisible energy at a node, which stands in for orders that the model leaves out and is no dearer than they are.
     */
    public record StandIn(int node, int sign, double cost, double mw, List<Bid> replaced) {}

    public static WelfareModel complete(Market market) {
        var states = new LotState[market.lots.length];
        Arrays.fill(states, LotState.FREE);
        return new WelfareModel(market, states, Form.MIXED_INTEGER);
    }

    /** @param states by lot; the children of one that is off are off */
    public WelfareModel(Market market, LotState[] states, Form form) {
        this(market, states, List.of(), new double[0], form);
    }

    /** @param gridDuals those at which the stand-ins were priced */
    public WelfareModel(Market market, LotState[] states, List<StandIn> extras, double[] gridDuals, Form form) {
        this.market = market;
        var balance = new BalanceRows(model, market.network);
        lots = new LotRows(model, market, states, form);
        lots.present.forEach(lot -> addOrders(lot, balance));
        CouplingRows.add(model, market, lots);
        BorderFlows.add(model, market, balance);
        extras.forEach(standIn -> addStandIn(standIn, market.network, balance));
        balanceRows = balance.finish();
        gridRows = GridRows.add(model, market, lots, extras, standIns, gridDuals);
    }

    public Duals duals(Solution solution) {
        return new Duals(
                market,
                Arrays.stream(balanceRows).mapToDouble(solution::dual).toArray(),
                Arrays.stream(gridRows)
                        .mapToDouble(row -> Math.min(0, solution.dual(row)))
                        .toArray());
    }

    public int balanceRow(int node) {
        return balanceRows[node];
    }

    /** The lots that are not off, in their order. */
    public List<OrderLot> present() {
        return lots.present;
    }

    /** From 0 for off to 1 for on. */
    public double level(OrderLot lot, Solution solution) {
        return lots.isPresent(lot) ? lots.level(lot).at(solution.values()) : 0;
    }

    /** In MW. */
    public double extent(OrderLot lot, Solution solution) {
        return lots.isPresent(lot) ? lots.extent(lot).at(solution.values()) : 0;
    }

    public boolean usesStandIns(Solution solution) {
        return standIns.stream().anyMatch(variable -> solution.value(variable) > Amounts.TOLERANCE);
    }

    private void addOrders(OrderLot lot, BalanceRows balance) {
        for (Bid bid : lot.bids) {
            Sum volume = lots.volume(lot, bid);
            model.addCost(volume, bid.cost * bid.nodes.length);
            for (int node : bid.nodes) {
                balance.inject(node, bid.sign, volume);
            }
        }
    }

    private void addStandIn(StandIn standIn, Network network, BalanceRows balance) {
        int node = standIn.node();
        int variable = model.continuous(
                standIn.sign() > 0 ? "otherSales" : "otherPurchases",
                network.zone(node),
                network.step(node),
                0,
                standIn.mw());
        model.setCost(variable, standIn.cost());
        balance.inject(node, standIn.sign(), Sum.of(variable));
        standIns.add(variable);
    }
}
