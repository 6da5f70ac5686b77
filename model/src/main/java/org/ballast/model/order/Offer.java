package org.ballast.model.order;

import java.util.List;
import org.ballast.model.gate.Gate;

/**
 * A unit's orders at a gate. One at a TSO gate is the re-check of B13 and replaces that of the BSP gate.
 *
 * @param owner the unit's name; or, if {@code outside}, the name of a batch of outside orders
 * @param zone the unit's zone; empty for outside orders
 */
public record Offer(
        Gate gate,
        String owner,
        String zone,
        boolean outside,
        List<Order> orders,
        List<Coupling> couplings,
        List<Limit> limits) {}
