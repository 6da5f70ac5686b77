package org.ballast.clearing.auction.internal.model;

/** What one more MW would add to the objective of a linear programme. */
public final class Duals {
    private final double[] nodes;
    private final double[] gridRows;

    /** By bid; empty where the grid is free. */
    private final double[] gridCosts;

    Duals(Market market, double[] nodes, double[] gridRows) {
        this.nodes = nodes;
        this.gridRows = gridRows;
        gridCosts = new double[gridRows.length == 0 ? 0 : market.bids.length];
        for (int row = 0; row < gridRows.length; row++) {
            if (gridRows[row] != 0) {
                market.gridRows.get(row).addEffects(-gridRows[row], gridCosts);
            }
        }
    }

    /** With the grid taken as free. */
    public static Duals ofNodes(Market market, double[] nodes) {
        return new Duals(market, nodes, new double[market.gridRows.size()]);
    }

    /** Of demand at each node. */
    public double[] nodes() {
        return nodes;
    }

    /** Of room in each of the market's limits of the grid; never positive. */
    public double[] gridRows() {
        return gridRows;
    }

    /** What one MW of an order costs, less what its energy is worth, plus what it takes of the grid. */
    public double reducedCost(Bid bid) {
        double total = 0;
        for (int node : bid.nodes) {
            total += bid.cost - bid.sign * nodes[node];
        }
        return gridCosts.length == 0 ? total : total + gridCosts[bid.index];
    }
}
