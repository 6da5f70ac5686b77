package org.ballast.bsp.order;

import java.util.List;
import org.ballast.model.amount.Amounts;
import org.ballast.model.order.Coupling;
import org.ballast.model.order.Direction;
import org.ballast.model.order.Order;
import org.ballast.model.time.Grid;
import org.jspecify.annotations.Nullable;

/** T2: the most that a set of BSP orders can deliver at once. */
public final class OfferVolume {
    private final List<Order> orders;
    private final @Nullable CouplingGraph graph;

    /** For asking about both directions, which share the work on the couplings. */
    public OfferVolume(List<Order> orders, List<Coupling> couplings) {
        this.orders = orders;
        this.graph = couplings.isEmpty() ? null : new CouplingGraph(orders, couplings);
    }

    /**
     * MW in one direction on each of the steps [from, to), each step taken alone. Withdrawn orders, impossible ranges
     * and TSO orders count for nothing, and nor does an order that depends on one of them. Ids that a coupling names
     * but the list lacks are ignored.
     */
    public static double[] perStep(
            List<Order> orders, List<Coupling> couplings, Direction direction, Grid grid, int from, int to) {
        return new OfferVolume(orders, couplings).perStep(direction, grid, from, to);
    }

    public double[] perStep(Direction direction, Grid grid, int from, int to) {
        long[][] kilowatts = new long[to - from][];
        long[] totals = new long[to - from];
        for (int i = 0; i < orders.size(); i++) {
            Order order = orders.get(i);
            if (order.direction() == direction && order.party() == Order.Party.BSP && CouplingGraph.isLive(order)) {
                long kw = Amounts.kilowatts(order.maxMw());
                int end = Math.min(to, grid.ceil(order.end())) - from;
                for (int step = Math.max(from, grid.ceil(order.start())) - from; step < end; step++) {
                    totals[step] += kw;
                    if (graph != null) {
                        kilowatts[step] = kilowatts[step] == null ? new long[orders.size()] : kilowatts[step];
                        kilowatts[step][i] = kw;
                    }
                }
            }
        }
        double[] volumes = new double[to - from];
        for (int step = 0; step < volumes.length; step++) {
            volumes[step] = Amounts.megawatts(
                    graph == null || totals[step] == 0 ? totals[step] : graph.heaviest(kilowatts[step]));
        }
        return volumes;
    }
}
