package org.ballast.feeds.cim;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.ballast.model.order.Link;
import org.ballast.model.order.Order;

/**
 * X1: a direct activation lasts to the end of the next frame, so it takes the bids that offer the same plant then. These
 * are the bids with its technical link, and the next steps of its own bid.
 */
final class TechnicalLinks {
    private final Map<String, Bid> bids;
    private final Map<String, Set<String>> idsByLink = new HashMap<>();

    /** @param bids those in force, by id, each of which is also {@link #note noted} */
    TechnicalLinks(Map<String, Bid> bids) {
        this.bids = bids;
    }

    void note(Bid bid) {
        if (!bid.technical().isEmpty()) {
            idsByLink.computeIfAbsent(bid.technical(), link -> new TreeSet<>()).add(bid.id());
        }
    }

    /** The links that block a bid's orders. */
    Stream<Link> blocking(Bid bid, Duration frame) {
        List<Order> earlier = linked(bid)
                .flatMap(other -> other.orders().stream())
                .filter(order -> order.direct() || !bid.technical().isEmpty())
                .toList();
        return bid.offered().stream()
                .flatMap(order -> earlier.stream()
                        .filter(other -> follows(order, other, frame))
                        .map(other -> new Link(order.id(), other.id(), true, false, Link.Counts.DIRECT)));
    }

    /** The ids of the bids that a bid can block. */
    Stream<String> blockedBy(Bid bid, Duration frame) {
        return linked(bid)
                .filter(other -> other.offered().stream()
                        .anyMatch(later -> bid.orders().stream().anyMatch(order -> follows(later, order, frame))))
                .map(Bid::id);
    }

    private Stream<Bid> linked(Bid bid) {
        return bid.technical().isEmpty()
                ? Stream.of(bid)
                : idsByLink.getOrDefault(bid.technical(), Set.of()).stream()
                        .map(id -> requireNonNull(bids.get(id)))
                        .filter(other -> other.technical().equals(bid.technical()));
    }

    private static boolean follows(Order later, Order earlier, Duration frame) {
        return later.start().toEpochMilli() / frame.toMillis()
                == earlier.start().toEpochMilli() / frame.toMillis() + 1;
    }
}
