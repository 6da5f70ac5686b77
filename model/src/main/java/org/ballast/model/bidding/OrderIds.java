package org.ballast.model.bidding;

import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.time.Grid;

/** How the ids of Ballast's own orders and couplings begin. */
public final class OrderIds {
    private OrderIds() {}

    /**
     * A prefix such as {@code coal:r18yk4.}: the owner, the market, and the frame's first step in base 36. It holds no
     * bar, which separates ids in files. If what follows holds no colon, no two owners can share an id.
     */
    public static String prefix(String owner, Gate gate, Grid grid) {
        return owner.replace("%", "%25").replace("|", "%7C")
                + (gate.process() == BalancingProcess.RR ? ":r" : ":m")
                + Integer.toString(grid.floor(gate.start()), 36)
                + '.';
    }
}
