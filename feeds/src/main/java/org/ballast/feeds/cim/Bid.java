package org.ballast.feeds.cim;

import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.order.Link;
import org.ballast.model.order.Order;
import org.jspecify.annotations.Nullable;

/**
 * A bid as its newest document gives it. Its ties are resolved once all the bids that they name are known.
 *
 * @param id its mRID, with its sender or its start where that alone would not tell it from another
 * @param orders one per step of its curve
 * @param available false if it may not be activated, which also holds back the bids that need it
 * @param block whether its orders are accepted together
 * @param exclusive the name of its exclusive group, or empty; {@code multipart} and {@code inclusive} likewise
 * @param exclusionSets in Ballast's own documents, the sets into which the exclusive group falls; else none
 * @param links each names this bid and the earlier one by their id
 * @param origin null for a bid that release 0.1.0 remembered
 * @param technical its sender and its technical link, which its neighbours in time share; empty if it has none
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
        List<Link> links,
        @Nullable Origin origin,
        String technical) {
    /** Who sent a bid and for whom, under which mRID, and in which document. */
    public record Origin(String sender, String provider, String mrid, String document) {}

    /** A memory of release 0.1.0 has no technical links, and its links count any activation. */
    public Bid {
        technical = Objects.requireNonNullElse(technical, "");
        links = links.stream()
                .map(link -> link.counts() != null
                        ? link
                        : new Link(link.order(), link.earlierOrder(), link.whenActivated(), link.enables()))
                .toList();
    }

    public Bid(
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
        this(
                id,
                process,
                createdAt,
                orders,
                available,
                block,
                exclusive,
                exclusionSets,
                multipart,
                inclusive,
                links,
                null,
                "");
    }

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

    String mrid() {
        return origin == null ? id : origin.mrid();
    }

    /** A bid with no step covers all time. */
    Instant start() {
        return orders.isEmpty() ? Instant.MIN : orders.get(0).start();
    }

    Instant end() {
        return orders.isEmpty() ? Instant.MAX : orders.get(orders.size() - 1).end();
    }

    boolean overlaps(Instant from, Instant to) {
        return start().isBefore(to) && end().isAfter(from);
    }
}
