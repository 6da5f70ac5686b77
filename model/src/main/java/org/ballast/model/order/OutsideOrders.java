package org.ballast.model.order;

import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.input.Input;
import org.ballast.model.settings.Settings;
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

    /** The process that it names, or else the first that runs. */
    public BalancingProcess market(Settings settings) {
        return process == null ? settings.processes().get(0) : process;
    }

    /**
     * The latest version of each order and coupling, by id, with the links that came with those orders.
     *
     * @param batches in order of arrival
     * @param wanted picks the orders of one auction; a batch that has none is passed over whole
     */
    public static OutsideOrders latest(Collection<OutsideOrders> batches, Predicate<Order> wanted) {
        var orders = new TreeMap<String, Order>();
        var links = new TreeMap<String, List<Link>>();
        var couplings = new TreeMap<String, Coupling>();
        for (OutsideOrders batch : batches.stream()
                .sorted(Comparator.comparing(OutsideOrders::issuedAt))
                .toList()) {
            List<Order> due = batch.orders.stream().filter(wanted).toList();
            if (!due.isEmpty()) {
                Map<String, List<Link>> byOrder = batch.links.stream().collect(Collectors.groupingBy(Link::order));
                for (Order order : due) {
                    orders.put(order.id(), order);
                    links.put(order.id(), byOrder.getOrDefault(order.id(), List.of()));
                }
                batch.couplings.forEach(coupling -> couplings.put(coupling.id(), coupling));
            }
        }
        return new OutsideOrders(
                null,
                Input.OUTSET,
                List.copyOf(orders.values()),
                List.copyOf(couplings.values()),
                links.values().stream().flatMap(List::stream).toList());
    }
}
