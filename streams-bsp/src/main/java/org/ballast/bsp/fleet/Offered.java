package org.ballast.bsp.fleet;

import java.util.List;
import org.ballast.bsp.order.OfferVolume;
import org.ballast.model.amount.Amounts;
import org.ballast.model.order.Coupling;
import org.ballast.model.order.Direction;
import org.ballast.model.order.Order;
import org.ballast.model.time.Grid;

/** T2: the kW that some units offer on each step of a frame. */
public record Offered(long[] upKw, long[] downKw) {
    static Offered none(int steps) {
        return new Offered(new long[steps], new long[steps]);
    }

    /** Adds what some orders can deliver at once or, with a sign of -1, takes it away. */
    void add(int sign, List<Order> orders, List<Coupling> couplings, Grid grid, int from) {
        if (orders.isEmpty()) {
            return;
        }
        var volume = new OfferVolume(orders, couplings);
        for (Direction direction : Direction.values()) {
            long[] sums = direction == Direction.UP ? upKw : downKw;
            double[] volumes = volume.perStep(direction, grid, from, from + sums.length);
            for (int i = 0; i < sums.length; i++) {
                sums[i] += sign * Amounts.kilowatts(volumes[i]);
            }
        }
    }
}
