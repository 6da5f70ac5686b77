package org.ballast.clearing.auction.internal.search;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ballast.clearing.auction.internal.model.Duals;
import org.ballast.clearing.auction.internal.model.WelfareModel;
import org.ballast.optimizer.Model;
import org.ballast.optimizer.Row;
import org.ballast.optimizer.Solution;
import org.ballast.optimizer.Sum;

/**
 * A smaller relaxation of a core. The nodes of a pool balance as one, as if no border lay between them. Variables that
 * then differ only in cost form one merit order, in which those of one cost are one variable. So are all that lie further
 * from the margin than a solution within the slack can reach, at the best of their costs.
 */
final class PooledModel {
    private static final double SAME_COST = 1e-6;

    final Model model = new Model();

    private final Model core;

    /** By variable of the core: its variable here, if it is integer. */
    private final int[] copies;

    private final Row[] rows;
    private final double[] duals;
    private final BitSet balances = new BitSet();

    /** A variable's factors, by the first row of each pool. */
    private final List<SortedMap<Integer, Double>> columns = new ArrayList<>();

    /** @param pools by node: the first node of its pool */
    PooledModel(WelfareModel welfare, int[] pools, Duals prices, double slack) {
        core = welfare.model;
        copies = new int[core.variableCount()];
        rows = new Row[core.rowCount()];
        duals = new double[rows.length];
        int[] pooled = IntStream.range(0, rows.length).toArray();

        for (int node = 0; node < pools.length; node++) {
            pooled[welfare.balanceRow(node)] = welfare.balanceRow(pools[node]);
            duals[welfare.balanceRow(node)] = prices.nodes()[node];
            balances.set(welfare.balanceRow(node));
        }
        double[] lower = new double[rows.length];
        double[] upper = new double[rows.length];
        Stream.generate(TreeMap<Integer, Double>::new).limit(copies.length).forEach(columns::add);
        for (int row = 0; row < rows.length; row++) {
            int into = pooled[row];
            rows[row] = into == row ? model.row(balances.get(row) ? "pool" : "row", "", row) : rows[into];
            lower[into] += core.rowLower(row);
            upper[into] += core.rowUpper(row);
            core.forEachTerm(
                    row,
                    (factor, variable) -> columns.get(variable)
                            .merge(into, factor, (one, other) -> one + other == 0 ? null : one + other));
        }
        model.addCost(Sum.constant(core.offset()), 1);
        addVariables(slack);
        for (int row = 0; row < rows.length; row++) {
            if (pooled[row] == row) {
                rows[row].between(lower[row], upper[row]);
            }
        }
    }

    /** The value that a solution of this model gives to an integer of the core. */
    double choice(int integer, Solution solution) {
        return Math.rint(solution.value(copies[integer]));
    }

    private void addVariables(double slack) {
        var alike = new LinkedHashMap<SortedMap<Integer, Double>, List<Integer>>();
        for (int variable = 0; variable < copies.length; variable++) {
            if (core.isInteger(variable)
                    || !columns.get(variable).keySet().stream().allMatch(balances::get)) {
                copies[variable] = merge(List.of(variable), true);
                model.setInteger(copies[variable], core.isInteger(variable));
            } else {
                alike.computeIfAbsent(columns.get(variable), column -> new ArrayList<>())
                        .add(variable);
            }
        }
        for (List<Integer> variables : alike.values()) {
            addSide(variables, true, slack);
            addSide(variables, false, slack);
        }
    }

    /** @param rejected whether it is the side that is out of the money */
    private void addSide(List<Integer> alike, boolean rejected, double slack) {
        double worth = columns.get(alike.get(0)).entrySet().stream()
                .mapToDouble(term -> term.getValue() * duals[term.getKey()])
                .sum();
        List<Integer> ranked = Ranking.byDouble(
                alike.stream()
                        .filter(variable -> (core.cost(variable) >= worth) == rejected)
                        .toList(),
                variable -> Math.abs(core.cost(variable) - worth));
        double regret = 0;
        for (int first = 0; first < ranked.size(); ) {
            int end = first;
            boolean beyond = regret > slack;
            while (end < ranked.size()
                    && (beyond || Math.abs(core.cost(ranked.get(end)) - core.cost(ranked.get(first))) < SAME_COST)) {
                int variable = ranked.get(end++);
                regret += Math.abs(core.cost(variable) - worth) * (core.upper(variable) - core.lower(variable));
            }
            merge(ranked.subList(first, end), rejected);
            first = end;
        }
    }

    /** One variable for these. It costs what they do at the bound where they rest, and leaves it at the first one's cost. */
    private int merge(List<Integer> variables, boolean restAtLower) {
        int first = variables.get(0);
        int merged = model.continuous(
                "variable",
                "",
                first,
                variables.stream().mapToDouble(core::lower).sum(),
                variables.stream().mapToDouble(core::upper).sum());
        model.setCost(merged, core.cost(first));
        for (int variable : variables) {
            model.addCost(
                    Sum.constant(restAtLower ? core.lower(variable) : core.upper(variable)),
                    core.cost(variable) - core.cost(first));
        }
        columns.get(first).forEach((row, factor) -> rows[row].plus(factor, merged));
        return merged;
    }
}
