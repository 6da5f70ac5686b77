package org.ballast.feeds.cim;

import java.util.List;
import java.util.stream.Stream;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.order.Link;
import org.ballast.model.order.Order;
import org.jspecify.annotations.Nullable;

/**
 * A bid as its newest document gives it. Its ties are resolved once all the bids that they name are known.
 *
 * @param orders one per step of its curve
 * @param available false if it may not be activated, which also holds back the bids that need it
 * @param block whether its orders are accepted together
 * @param exclusive the name of its exclusive group, or empty; {@code multipart} and {@code inclusive} likewise
 * @param exclusionSets in Ballast's own documents, the sets into which the exclusive group falls; else none
 * @param links each names this bid and the earlier one by their mRID
 */
public record Bid(
        String id,
        @Nullable BalancingProcess process,
        long createdAt,
        List<Order> orders,
        boolean available,
        boolean block,
        String exclusive,
        List<String> exclusionSets,
        String multipart,
        String inclusive,
        List<Link> links) {

    /** Opens the text in which an exported bid lists its exclusion sets. */
    static final String SETS_NOTE = "Ballast exclusion sets ";

    List<String> groups() {
        return Stream.of("exclusive:" + exclusive, "multipart:" + multipart, "inclusive:" + inclusive)
                .filter(group -> group.indexOf(':') < group.length() - 1)
                .toList();
    }

    /** The orders that are not cancelled. */
    List<Order> offered() {
        return orders.stream().filter(order -> order.maxMw() > 0).toList();
    }
}
