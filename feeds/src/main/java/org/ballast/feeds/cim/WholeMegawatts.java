package org.ballast.feeds.cim;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.ballast.model.amount.Amounts;
import org.ballast.model.order.Coupling;
import org.ballast.model.order.Order;

/**
 * Rounds an auction's orders to whole MW so that all that can be accepted of them could be accepted before. A range
 * shrinks to the whole numbers in it; an order with none in its range is dropped, with all that depends on it.
 */
final class WholeMegawatts {
    private final Map<String, Order> exact = new LinkedHashMap<>();
    private final Map<String, Order> whole = new LinkedHashMap<>();

    private WholeMegawatts() {}

    /** The orders that are left, by id. */
    static Map<String, Order> round(List<Order> orders, List<Coupling> couplings) {
        var rounding = new WholeMegawatts();
        orders.stream()
                .filter(order -> order.status() != Order.Status.WITHDRAWN)
                .forEach(order -> {
                    rounding.exact.put(order.id(), order);
                    rounding.whole.put(
                            order.id(), order.resized(up(order.minMw()), down(order.maxMw()), order.status()));
                });
        couplings.stream()
                .filter(coupling -> coupling.type() == Coupling.Type.PARENT_CHILDREN)
                .forEach(rounding::shiftStart);
        rounding.whole.values().removeIf(order -> order.maxMw() < Math.max(1, order.minMw()));
        int left;
        do {
            left = rounding.whole.size();
            couplings.forEach(rounding::dropDependants);
        } while (rounding.whole.size() < left);
        return rounding.whole;
    }

    /** B9: a start's indivisible parent and its child are one range, so the parent may grow at the child's expense. */
    private void shiftStart(Coupling coupling) {
        Order parent =
                coupling.orders().size() == 2 ? exact.get(coupling.orders().get(0)) : null;
        Order child = parent == null ? null : exact.get(coupling.orders().get(1));
        if (parent != null
                && child != null
                && parent.kind() == Order.Kind.START
                && child.kind() == Order.Kind.START_TOP) {
            double low = up(parent.maxMw());
            double high = down(parent.maxMw() + child.maxMw());
            whole.put(parent.id(), parent.resized(low, Math.min(low, high), parent.status()));
            whole.put(child.id(), child.resized(0, high - low, child.status()));
        }
    }

    private void dropDependants(Coupling coupling) {
        List<String> ids = coupling.orders();
        int kept = switch (coupling.type()) {
            case EXCLUSION -> ids.size();
            case IDENTICAL_RATIO -> whole.keySet().containsAll(ids) && keepsRatio(ids) ? ids.size() : 0;
            case PARENT_CHILDREN -> canLead(ids) ? ids.size() : 1;
            case MULTIPART -> parts(ids);
        };
        ids.stream().skip(kept).forEach(whole::remove);
    }

    /** Ranges that were rounded unalike would no longer move in step. */
    private boolean keepsRatio(List<String> ids) {
        return ids.stream().allMatch(this::isUnchanged)
                || ids.stream()
                                .map(id -> List.of(range(exact, id), range(whole, id)))
                                .distinct()
                                .count()
                        == 1;
    }

    /** A parent and its children become one inclusive group, in which a parent that may be 0 MW holds nothing back. */
    private boolean canLead(List<String> ids) {
        Order parent = ids.isEmpty() ? null : whole.get(ids.get(0));
        return parent != null
                && (parent.minMw() > 0
                        || ids.stream().map(whole::get).filter(Objects::nonNull).allMatch(order -> order.minMw() == 0));
    }

    /** The format ranks parts by price, and a part that was cut can no longer be accepted in full. */
    private int parts(List<String> ids) {
        for (int i = 1; i < ids.size(); i++) {
            Order before = whole.get(ids.get(i - 1));
            Order part = whole.get(ids.get(i));
            if (before == null
                    || part == null
                    || !isUnchanged(before.id())
                    || before.direction() != part.direction()
                    || !before.start().equals(part.start())
                    || BidFamily.merit(before) >= BidFamily.merit(part)) {
                return i;
            }
        }
        return ids.size();
    }

    private boolean isUnchanged(String id) {
        return range(exact, id).equals(range(whole, id));
    }

    private static List<Long> range(Map<String, Order> orders, String id) {
        Order order = requireNonNull(orders.get(id));
        return List.of(Amounts.kilowatts(order.minMw()), Amounts.kilowatts(order.maxMw()));
    }

    private static double up(double power) {
        return Math.ceil(Amounts.power(power));
    }

    private static double down(double power) {
        return Math.floor(Amounts.power(power));
    }
}
