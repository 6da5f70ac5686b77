package org.ballast.dashboard.api;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Activation;
import org.ballast.model.name.Labels;
import org.ballast.model.order.Direction;

/**
 * The curves of one direction on one step.
 *
 * @param offered what BSPs could deliver at once
 * @param accepted what was taken from them, at their own prices
 * @param demand what TSOs asked for
 */
record MeritOrder(List<Point> offered, List<Point> accepted, List<Point> demand) {
    /** A curve keeps this many of its first points, where auctions clear, and about as many of the rest. */
    private static final int EXACT_POINTS = 300;

    /** The price that holds from the previous point's volume up to this one's. */
    record Point(double mw, double price) {}

    /** The orders are those of one step. */
    static MeritOrder of(List<OrderRow> orders, Direction direction) {
        Map<Boolean, List<OrderRow>> byParty = orders.stream()
                .filter(order -> order.direction().equals(Labels.of(direction))
                        && !order.status().equals("withdrawn"))
                .sorted(Comparator.comparingDouble(OrderRow::rank))
                .collect(Collectors.partitioningBy(order -> order.party().equals("bsp")));
        List<OrderRow> offers = byParty.getOrDefault(true, List.of());
        return new MeritOrder(
                curve(deliverable(offers), OrderRow::maxMw, OrderRow::price),
                curve(offers, OrderRow::taken, OrderRow::price),
                curve(byParty.getOrDefault(false, List.of()), OrderRow::maxMw, OrderRow::price));
    }

    /** The mechanism has no orders: its curve is what it activated on a step, as bid. */
    static MeritOrder ofActivations(List<Activation> activations, Direction direction) {
        List<Activation> sorted = activations.stream()
                .sorted(Comparator.comparingDouble(activation -> direction.sign() * activation.price()))
                .toList();
        return new MeritOrder(
                List.of(),
                curve(sorted, activation -> direction.sign() * activation.mw(), Activation::price),
                List.of());
    }

    /**
     * B12: a thermal unit's blocks on a step exclude each other, so adding them up would count its capacity many times.
     * Each unit counts with the block that was accepted or else with its largest, the best priced among equals.
     */
    private static List<OrderRow> deliverable(List<OrderRow> offers) {
        record Block(String name, double taken, long kilowatts, double worth) {}
        Map<String, Map<String, Block>> byUnit = new HashMap<>();
        for (OrderRow order : offers) {
            if (isAlternative(order)) {
                byUnit.computeIfAbsent(order.unit(), unused -> new TreeMap<>())
                        .merge(
                                order.block(),
                                new Block(
                                        order.block(),
                                        order.taken(),
                                        Amounts.kilowatts(order.maxMw()),
                                        order.maxMw() * order.rank()),
                                (a, b) -> new Block(
                                        a.name(),
                                        a.taken() + b.taken(),
                                        a.kilowatts() + b.kilowatts(),
                                        a.worth() + b.worth()));
            }
        }
        Comparator<Block> preference = Comparator.comparingDouble(Block::taken)
                .thenComparingLong(Block::kilowatts)
                .thenComparingDouble(block -> -block.worth());
        Map<String, String> chosen = new HashMap<>();
        byUnit.forEach((unit, blocks) ->
                chosen.put(unit, Collections.max(blocks.values(), preference).name()));
        return offers.stream()
                .filter(order -> !isAlternative(order)
                        || order.taken() > 0
                        || order.block().equals(chosen.get(order.unit())))
                .toList();
    }

    private static boolean isAlternative(OrderRow order) {
        return !order.block().isEmpty() && !order.unit().isEmpty();
    }

    private static <T> List<Point> curve(List<T> sorted, ToDoubleFunction<T> mw, ToDoubleFunction<T> price) {
        var points = new ArrayList<Point>();
        long kilowatts = 0;
        for (T item : sorted) {
            long added = Amounts.kilowatts(mw.applyAsDouble(item));
            if (added > 0) {
                kilowatts += added;
                if (!points.isEmpty() && points.get(points.size() - 1).price() == price.applyAsDouble(item)) {
                    points.remove(points.size() - 1);
                }
                points.add(new Point(Amounts.megawatts(kilowatts), price.applyAsDouble(item)));
            }
        }
        int stride = Math.max(1, points.size() / EXACT_POINTS);
        return IntStream.range(0, points.size())
                .filter(i -> i < EXACT_POINTS || i % stride == 0 || i == points.size() - 1)
                .mapToObj(points::get)
                .toList();
    }
}
