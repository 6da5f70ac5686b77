package org.ballast.dashboard.api;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.ballast.model.amount.Amounts;
import org.ballast.model.name.Labels;
import org.ballast.model.order.Limit;

/**
 * Finds the limits (B14) behind one order. They are recorded by direction, kind and steps, and equal limits of
 * neighbouring blocks share a record, so the steps alone do not tell a thermal unit's blocks apart. The volumes do:
 * each limit of a block starts where the one before it ended.
 */
final class OrderLimits {
    private static final String RECHECK = "B13";

    private OrderLimits() {}

    /** In the order in which they applied. The siblings are all the orders of the same offer. */
    static List<Limit> of(OrderRow order, List<OrderRow> siblings, List<Limit> limits) {
        List<OrderRow> block = order.block().isEmpty()
                ? List.of(order)
                : siblings.stream().filter(order::inBlockOf).toList();
        List<Limit> candidates = limits.stream()
                .filter(limit -> !limit.rule().equals(RECHECK)
                        && limit.toMw() > 0
                        && Labels.of(limit.direction()).equals(order.direction())
                        && order.kind().startsWith(Labels.of(limit.kind()))
                        && block.stream().allMatch(part -> spans(limit, part)))
                .toList();
        double firstOffered = block.stream()
                .filter(part -> part.start().equals(order.start()))
                .mapToDouble(part -> recheck(part, limits).map(Limit::fromMw).orElse(part.maxMw()))
                .sum();
        var found = new ArrayList<>(order.block().isEmpty() ? candidates : chain(candidates, firstOffered));
        recheck(order, limits).ifPresent(found::add);
        return found;
    }

    /** The limits that lead down to a volume. */
    private static Deque<Limit> chain(List<Limit> candidates, double volume) {
        var chain = new ArrayDeque<Limit>();
        Optional<Limit> link = endingAt(candidates, volume);
        while (link.isPresent()) {
            chain.addFirst(link.get());
            double before = link.get().fromMw();
            link = endingAt(
                    candidates.stream().filter(limit -> !chain.contains(limit)).toList(), before);
        }
        return chain;
    }

    private static Optional<Limit> endingAt(List<Limit> limits, double mw) {
        return limits.stream().filter(limit -> same(limit.toMw(), mw)).findFirst();
    }

    /** A withdrawn order keeps the volume that it had; a reduced one has what was left. */
    private static Optional<Limit> recheck(OrderRow order, List<Limit> limits) {
        return limits.stream()
                .filter(limit -> limit.rule().equals(RECHECK)
                        && Labels.of(limit.direction()).equals(order.direction())
                        && Labels.of(limit.kind()).equals(order.kind())
                        && spans(limit, order))
                .filter(limit -> switch (order.status()) {
                    case "withdrawn" -> limit.toMw() == 0 && same(limit.fromMw(), order.maxMw());
                    case "reduced" -> same(limit.toMw(), order.maxMw());
                    default -> false;
                })
                .findFirst();
    }

    private static boolean spans(Limit limit, OrderRow order) {
        return !limit.start().isAfter(order.start()) && !limit.end().isBefore(order.end());
    }

    private static boolean same(double mw, double other) {
        return Math.abs(mw - other) < Amounts.RESOLUTION + Amounts.TOLERANCE;
    }
}
