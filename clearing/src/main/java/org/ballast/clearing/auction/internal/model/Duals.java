package org.ballast.clearing.auction.internal.model;

/**
 * What one more MW would add to the objective of a linear programme.
 *
 * @param nodes of demand at each node
 * @param gridRows of room in each of the market's limits of the grid; never positive
 */
public record Duals(Market market, double[] nodes, double[] gridRows) {
    /** With the grid taken as free. */
    public static Duals ofNodes(Market market, double[] nodes) {
        return new Duals(market, nodes, new double[market.gridRows.size()]);
    }

    /** What one MW of an order costs, less what its energy is worth, plus what it takes of the grid. */
    public double reducedCost(Bid bid) {
        double total = 0;
        for (int node : bid.nodes) {
            total += bid.cost - bid.sign * nodes[node];
        }
        for (int row = 0; row < gridRows.length; row++) {
            total -= gridRows[row] == 0
                    ? 0
                    : gridRows[row] * market.gridRows.get(row).effect(bid);
        }
        return total;
    }
}
