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
        double[] volumes = new double[to - from];
        long[] kilowatts = new long[orders.size()];
        for (int step = from; step < to; step++) {
            long time = step * grid.millis();
            long total = 0;
            for (int i = 0; i < kilowatts.length; i++) {
                Order order = orders.get(i);
                boolean counts = order.direction() == direction
                        && order.party() == Order.Party.BSP
                        && CouplingGraph.isLive(order)
                        && order.start().toEpochMilli() <= time
                        && time < order.end().toEpochMilli();
                kilowatts[i] = counts ? Amounts.kilowatts(order.maxMw()) : 0;
                total += kilowatts[i];
            }
            volumes[step - from] = Amounts.megawatts(graph == null || total == 0 ? total : graph.heaviest(kilowatts));
        }
        return volumes;
    }
}
