package org.ballast.clearing.auction.internal.model;

import java.util.Arrays;
import org.ballast.optimizer.Model;
import org.ballast.optimizer.Row;
import org.ballast.optimizer.Sum;

/**
 * C1: each zone balances on each step.
 *
 * <pre>{@code
 * sold - bought + imports - exports = 0
 * }</pre>
 */
final class BalanceRows {
    private final Row[] rows;

    BalanceRows(Model model, Network network) {
        rows = new Row[network.nodes()];
        Arrays.setAll(rows, node -> model.row("balance", network.zone(node), network.step(node)));
    }

    /** @param sign 1 if the MW are added to the node, -1 if they are taken from it */
    void inject(int node, int sign, Sum mw) {
        rows[node].plus(sign, mw);
    }

    /** Adds the rows to the model, once all is injected, and returns their numbers by node. */
    int[] finish() {
        return Arrays.stream(rows).mapToInt(row -> row.equalTo(0)).toArray();
    }
}
