package org.ballast.bsp.order;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.ballast.model.amount.Amounts;
import org.ballast.model.gate.Gate;
import org.ballast.model.order.Coupling;
import org.ballast.model.order.Direction;
import org.ballast.model.order.Offer;
import org.ballast.model.order.Order;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.UnitState;
import org.ballast.model.unit.UnitType;

/**
 * X1: what an mFRR auction has left of a unit's orders, as far as the unit can hold it at one power until the end of the next frame. The
 * prices, and the most MW, are those that it offered. The rules that bound them are those of any order, on the unit's state now.
 */
public final class RemainingOrders {
    private final Draft now;
    private final Direction direction;
    private final List<Order> offered;
    private final double takenMw;
    private final List<Order> orders = new ArrayList<>();
    private final List<Coupling> couplings = new ArrayList<>();

    /** Some MW of an order. */
    private record Rung(Order order, double mw) {}

    private RemainingOrders(Draft now, Direction direction, List<Order> offered, double takenMw) {
        this.now = now;
        this.direction = direction;
        this.offered = offered;
        this.takenMw = takenMw;
    }

    /**
     * The unit's offer at a direct gate; none if it offered nothing that way.
     *
     * @param original its offer at the auction's BSP gate
     * @param takenMw what has been activated of that offer in this direction, on the step in which delivery begins
     */
    public static Optional<Offer> of(
            Offer original, Direction direction, double takenMw, UnitState state, Gate gate, Settings settings) {
        Instant first = state.grid().start(state.grid().floor(gate.start()));
        List<Order> offered = original.orders().stream()
                .filter(order -> order.direction() == direction
                        && order.zone().equals(state.unit().zone()))
                .toList();
        if (offered.stream().noneMatch(order -> order.start().equals(first))) {
            return Optional.empty();
        }
        var remaining = new RemainingOrders(BspOrders.draft(state, gate, settings), direction, offered, takenMw);
        remaining.offer();
        return Optional.of(new Offer(
                gate,
                original.owner(),
                original.zone(),
                false,
                remaining.orders,
                remaining.couplings,
                remaining.now.reasons().limits().stream()
                        .filter(limit -> limit.direction() == direction)
                        .toList()));
    }

    private void offer() {
        List<Block> blocks = now.blocks().stream()
                .filter(block -> block.move().direction() == direction)
                .toList();
        if (now.state().unit().type() == UnitType.THERMAL) {
            blocks.forEach(this::offer);
            orders.stream()
                    .filter(order -> order.kind() == Order.Kind.STOP)
                    .findFirst()
                    .ifPresent(stop -> orders.stream()
                            .filter(order -> !order.equals(stop))
                            .forEach(plain -> tie(Coupling.Type.EXCLUSION, List.of(stop, plain))));
        } else if (blocks.size() == now.to() - now.from()) {
            fill(
                    Move.plain(direction, now.from(), now.to()),
                    0,
                    blocks.stream()
                            .mapToDouble(block -> sum(block, Order::maxMw))
                            .min()
                            .orElseThrow());
        }
    }

    private void offer(Block block) {
        if (block.parts().get(0).stream()
                .allMatch(order -> order.maxMw() == block.head().maxMw())) {
            fill(block.move(), sum(block, Order::minMw), sum(block, Order::maxMw));
        } else {
            now.reasons()
                    .remove(
                            block.move(),
                            block.head().maxMw(),
                            new Reason("X1", "a stop would not be one power over the whole delivery"));
        }
    }

    private static double sum(Block block, ToDoubleFunction<Order> mw) {
        return Amounts.power(
                block.parts().stream().map(part -> part.get(0)).mapToDouble(mw).sum());
    }

    /** Offers the range that the unit can hold. Its indivisible part is one order, at the mean price of what it takes. */
    private void fill(Move move, double low, double high) {
        List<Rung> ladder = between(ladder(move.kind()), takenMw, Double.POSITIVE_INFINITY);
        double left = Amounts.power(ladder.stream().mapToDouble(Rung::mw).sum());
        double most = now.reasons()
                .cut(
                        move,
                        high,
                        left < low ? 0 : left,
                        new Reason("X1", "# MW remain of what it offered to the auction", left));
        if (most == 0) {
            return;
        }
        var parts = new ArrayList<Order>();
        List<Rung> whole = between(ladder, 0, low);
        if (!whole.isEmpty()) {
            Order head = whole.get(0).order;
            double price = whole.stream()
                            .mapToDouble(rung -> rung.mw * rung.order.price())
                            .sum()
                    / low;
            parts.add(order(head, head.id(), low, low, Amounts.money(price)));
        }
        for (Rung rung : between(ladder, low, most)) {
            if (now.isLargeEnough(move, rung.mw)) {
                boolean split = !whole.isEmpty() && rung.order.equals(whole.get(0).order);
                parts.add(order(rung.order, rung.order.id() + (split ? "+" : ""), 0, rung.mw, rung.order.price()));
            }
        }
        orders.addAll(parts);
        if (!whole.isEmpty() && parts.size() > 1) {
            tie(Coupling.Type.PARENT_CHILDREN, parts);
        }
    }

    /** The orders on the first step, from the position outwards. What a unit that the auction started has left is the top of its start. */
    private List<Rung> ladder(Order.Kind kind) {
        Instant first = now.state().grid().start(now.from());
        Predicate<Order> ofKind =
                order -> order.kind() == kind || (kind == Order.Kind.START && order.kind() == Order.Kind.START_TOP);
        Map<String, Long> sizes = offered.stream().collect(Collectors.groupingBy(Order::block, Collectors.counting()));
        List<Order> onStep = offered.stream()
                .filter(ofKind)
                .filter(order -> order.start().equals(first))
                .toList();
        if (onStep.isEmpty()) {
            return kind == Order.Kind.PLAIN ? ladder(Order.Kind.START) : List.of();
        }
        String longest = Collections.max(onStep, Comparator.comparing(order -> sizes.getOrDefault(order.block(), 0L)))
                .block();
        return onStep.stream()
                .filter(order -> order.block().equals(longest))
                .map(order -> new Rung(order, order.maxMw()))
                .toList();
    }

    private static List<Rung> between(List<Rung> ladder, double low, double high) {
        var rungs = new ArrayList<Rung>();
        double edge = 0;
        for (Rung rung : ladder) {
            double mw = Amounts.power(Math.min(high, edge + rung.mw) - Math.max(low, edge));
            if (mw > 0) {
                rungs.add(new Rung(rung.order, mw));
            }
            edge += rung.mw;
        }
        return rungs;
    }

    private Order order(Order from, String id, double minMw, double maxMw, double price) {
        return new Order(
                id,
                Order.Party.BSP,
                from.unit(),
                from.zone(),
                direction,
                from.kind(),
                from.block(),
                from.fragment(),
                now.state().grid().start(now.from()),
                now.gate().end(),
                minMw,
                maxMw,
                price,
                Order.Status.OFFERED,
                false);
    }

    private void tie(Coupling.Type type, List<Order> tied) {
        couplings.add(new Coupling(
                now.prefix() + 'c' + couplings.size(),
                type,
                tied.stream().map(Order::id).toList()));
    }
}
