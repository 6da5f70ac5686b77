package org.ballast.model.order;

import java.time.Instant;
import java.util.List;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.input.Input;
import org.jspecify.annotations.Nullable;

/**
 * Bids and needs sent by a user. Each joins the auction whose frame holds it. An order or coupling replaces an earlier
 * one with its id, and an order of 0 MW cancels.
 *
 * @param process null for the first market that runs
 */
public record OutsideOrders(
        @Nullable BalancingProcess process,
        Instant issuedAt,
        List<Order> orders,
        List<Coupling> couplings,
        List<Link> links)
        implements Input {
    /** One key for all, since any batch may replace orders of any other. */
    @Override
    public String key() {
        return "orders";
    }
}
