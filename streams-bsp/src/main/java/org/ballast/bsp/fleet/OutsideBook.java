package org.ballast.bsp.fleet;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ballast.model.admission.InputRules;
import org.ballast.model.admission.Limits;
import org.ballast.model.decision.Activation;
import org.ballast.model.gate.Gate;
import org.ballast.model.journal.Batches;
import org.ballast.model.order.Coupling;
import org.ballast.model.order.Limit;
import org.ballast.model.order.Link;
import org.ballast.model.order.Offer;
import org.ballast.model.order.Order;
import org.ballast.model.order.OutsideOrders;
import org.jspecify.annotations.Nullable;

/** Outside bids and needs, from their arrival to their auction. Every partition keeps them, since any of its units may be named (R4), and the first publishes them. */
final class OutsideBook {
    /** How long an activation can still be the subject of a link. */
    private static final Duration LINKABLE = Duration.ofHours(2);

    /** Batches are weighed in characters, of up to three bytes each; this stands for the fields that are not text. */
    private static final int OVERHEAD = 30;

    /** The orders and couplings of one auction. */
    record Entries(List<Order> orders, List<Coupling> couplings, List<Limit> limits) {

        /** The bids that take part and name a unit. */
        SortedMap<String, List<Order>> bidsByUnit() {
            return orders.stream()
                    .filter(order -> order.party() == Order.Party.BSP
                            && !order.unit().isEmpty()
                            && order.status() != Order.Status.WITHDRAWN)
                    .collect(Collectors.groupingBy(Order::unit, TreeMap::new, Collectors.toList()));
        }
    }

    private final Saved.Store store;
    private final Answers answers;
    private final SortedMap<Long, OutsideOrders> batches = new TreeMap<>();
    private final SortedMap<String, Activation> activated = new TreeMap<>();

    OutsideBook(Saved.Store store, Answers answers) {
        this.store = store;
        this.answers = answers;
    }

    void restore(Saved.HeldOrders saved) {
        batches.put(saved.sequence(), saved.orders());
    }

    void restore(Saved.OutsideActivation saved) {
        activated.put(key(saved.activation()), saved.activation());
    }

    void add(long sequence, OutsideOrders orders) {
        batches.put(sequence, orders);
        store.put("outside/" + sequence, new Saved.HeldOrders(sequence, orders));
    }

    void activate(Activation activation) {
        activated.put(key(activation), activation);
        store.put("linked/" + key(activation), new Saved.OutsideActivation(activation));
    }

    private static String key(Activation activation) {
        return key(activation.outsideOrder(), activation.direct());
    }

    private static String key(String order, boolean direct) {
        return direct ? order + "\tdirect" : order;
    }

    /** The latest version of each order and coupling for a TSO gate. Those that cannot take part are withdrawn. */
    Entries entries(Gate gate) {
        OutsideOrders latest = OutsideOrders.latest(
                batches.values().stream()
                        .filter(batch -> batch.process() == gate.process())
                        .toList(),
                order -> !order.start().isBefore(gate.start()) && order.start().isBefore(gate.end()));
        Map<String, List<Link>> links = latest.links().stream().collect(Collectors.groupingBy(Link::order));
        Set<String> placed = latest.orders().stream().map(Order::id).collect(Collectors.toSet());
        var orders = new ArrayList<Order>();
        var limits = new ArrayList<Limit>();
        for (Order order : latest.orders()) {
            String obstacle = order.maxMw() == 0
                    ? "was cancelled"
                    : answers.refuses(order)
                            ? "is left out, since its provider has answered that its unit is unavailable"
                            : unmetLink(links.getOrDefault(order.id(), List.of()));
            orders.add(obstacle == null ? order : order.withdrawn());
            if (obstacle != null) {
                limits.add(new Limit(
                        "B13",
                        order.direction(),
                        order.kind(),
                        order.start(),
                        order.end(),
                        order.maxMw(),
                        0,
                        order.id() + " " + obstacle));
            }
        }
        return new Entries(
                orders,
                latest.couplings().stream()
                        .filter(coupling -> coupling.orders().stream().anyMatch(placed::contains))
                        .toList(),
                limits);
    }

    private @Nullable String unmetLink(List<Link> links) {
        for (Link link : links) {
            if (!link.enables() && holds(link)) {
                return "is unavailable because " + link.earlierOrder()
                        + (link.whenActivated() ? " was activated" : " was not activated")
                        + switch (link.counts()) {
                            case ANY -> "";
                            case SCHEDULED -> " in its auction";
                            case DIRECT -> " directly";
                        };
            }
        }
        List<Link> enabling = links.stream().filter(Link::enables).toList();
        return enabling.isEmpty() || enabling.stream().anyMatch(this::holds)
                ? null
                : "is unavailable because its condition on " + enabling.get(0).earlierOrder() + " does not hold";
    }

    private boolean holds(Link link) {
        boolean scheduled =
                link.counts() != Link.Counts.DIRECT && activated.containsKey(key(link.earlierOrder(), false));
        boolean direct =
                link.counts() != Link.Counts.SCHEDULED && activated.containsKey(key(link.earlierOrder(), true));
        return (scheduled || direct) == link.whenActivated();
    }

    /** An auction's entries as records of bounded size. */
    static List<Offer> offers(Gate gate, Entries entries) {
        List<List<Order>> orders = Batches.weighing(
                entries.orders,
                order -> order.id().length()
                        + order.unit().length()
                        + order.zone().length()
                        + order.block().length()
                        + OVERHEAD,
                Limits.COUPLING_LENGTH);
        List<List<Coupling>> couplings = Batches.weighing(
                entries.couplings, coupling -> InputRules.length(coupling) + OVERHEAD, Limits.COUPLING_LENGTH);
        List<List<Limit>> limits =
                Batches.weighing(entries.limits, limit -> limit.detail().length() + OVERHEAD, Limits.COUPLING_LENGTH);
        return IntStream.range(0, Math.max(orders.size(), Math.max(couplings.size(), limits.size())))
                .mapToObj(i -> new Offer(
                        gate, "outside-" + (i + 1), "", true, part(orders, i), part(couplings, i), part(limits, i)))
                .toList();
    }

    private static <T> List<T> part(List<List<T>> parts, int index) {
        return index < parts.size() ? parts.get(index) : List.of();
    }

    void forget(Instant now) {
        for (var batch : List.copyOf(batches.keySet())) {
            if (requireNonNull(batches.get(batch)).orders().stream()
                    .allMatch(order -> !order.end().isAfter(now))) {
                batches.remove(batch);
                store.put("outside/" + batch, null);
            }
        }
        for (Activation activation : List.copyOf(activated.values())) {
            if (activation.end().isBefore(now.minus(LINKABLE))) {
                activated.remove(key(activation));
                store.put("linked/" + key(activation), null);
            }
        }
    }
}
