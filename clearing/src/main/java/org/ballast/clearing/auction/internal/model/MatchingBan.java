package org.ballast.clearing.auction.internal.model;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.ballast.model.amount.Amounts;
import org.ballast.model.internal.DisjointSets;
import org.ballast.model.order.Order;
import org.ballast.model.settings.Area;
import org.ballast.model.settings.Settings;

/**
 * {@code match_bsp_orders: false}. On each step, the BSPs of such an area are heard in one direction only, so that
 * their orders cannot meet each other. It is that of the net need of all the zones that open borders join to theirs,
 * unless the area's own need is the opposite, and more than its borders can carry.
 */
final class MatchingBan {

    private final Network network;
    private final Settings settings;
    private final DisjointSets joined;

    /** By node: the kW that TSOs ask for, positive when short. */
    private final long[] needs;

    /** By area and step: 1 if only up orders are heard, -1 if only down orders are, and 0 if none is. */
    private final Map<String, int[]> ways = new HashMap<>();

    /** @param orders those that are valid */
    MatchingBan(Network network, List<Order> orders, Settings settings) {
        this.network = network;
        this.settings = settings;
        joined = new DisjointSets(network.nodes());
        network.arcs.stream().filter(Network.Arc::hasCapacity).forEach(arc -> joined.join(arc.from(), arc.to()));
        needs = new long[network.nodes()];
        orders.stream()
                .filter(order -> order.party() == Order.Party.TSO)
                .forEach(order -> Arrays.stream(network.nodes(order))
                        .forEach(node -> needs[node] += order.direction().sign() * Amounts.kilowatts(order.maxMw())));
        settings.areas().stream()
                .filter(area -> !area.matchBspOrders())
                .forEach(area -> ways.put(
                        area.name(),
                        IntStream.range(0, network.steps)
                                .map(step -> way(area, step))
                                .toArray()));
    }

    private int way(Area area, int step) {
        int[] nodes = area.zones().stream()
                .mapToInt(zone -> network.node(zone, network.start(step)))
                .toArray();
        IntPredicate own = node -> Arrays.stream(nodes).anyMatch(each -> each == node);
        long need = Arrays.stream(nodes).mapToLong(node -> needs[node]).sum();
        long carried = network.arcsOn(step).stream()
                .filter(arc -> own.test(arc.from()) != own.test(arc.to()))
                .mapToLong(arc -> own.test(arc.to()) == (need > 0) ? arc.maxKw() : -arc.minKw())
                .sum();
        long net = IntStream.range(0, needs.length)
                .filter(node -> Arrays.stream(nodes).anyMatch(each -> joined.find(each) == joined.find(node)))
                .mapToLong(node -> needs[node])
                .sum();
        return Long.signum(Math.abs(need) > carried ? need : net);
    }

    boolean refuses(Order order) {
        int[] way = ways.get(settings.areaOfZone(order.zone()).orElseThrow().name());
        return order.party() == Order.Party.BSP
                && way != null
                && Arrays.stream(network.nodes(order))
                        .anyMatch(node ->
                                way[network.step(node)] != order.direction().sign());
    }
}
