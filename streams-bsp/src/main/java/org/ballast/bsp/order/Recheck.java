package org.ballast.bsp.order;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ballast.model.amount.Amounts;
import org.ballast.model.gate.Gate;
import org.ballast.model.order.Limit;
import org.ballast.model.order.Offer;
import org.ballast.model.order.Order;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Grid;
import org.ballast.model.unit.UnitState;
import org.jspecify.annotations.Nullable;

/** B13: cuts an offer to what the unit can still deliver at the TSO gate. */
public final class Recheck {
    private final Draft draft;
    private final List<Limit> newLimits;
    private final Map<String, Order> offered = new HashMap<>();
    private final Map<String, Order> kept = new HashMap<>();

    private Recheck(Offer original, Draft draft) {
        this.draft = draft;
        this.newLimits = new ArrayList<>(draft.reasons().limits());
        newLimits.removeAll(original.limits());
        for (Order order : original.orders()) {
            if (order.status() != Order.Status.WITHDRAWN) {
                offered.put(order.id(), order);
            }
        }
    }

    /**
     * The offer that replaces the original. Every order keeps its place, id and price; a withdrawn one also keeps its
     * volumes, and no coupling names it. The limits are the original's, then one for each change.
     */
    public static Offer recheck(Offer original, UnitState now, Gate tsoGate, Settings settings) {
        return new Recheck(original, BspOrders.draft(now, tsoGate, settings)).replace(original, tsoGate);
    }

    private Offer replace(Offer original, Gate tsoGate) {
        var blocks = new ArrayList<Block>();
        for (Block block : draft.blocks()) {
            List<List<Order>> parts = survivors(block);
            if (!parts.isEmpty()) {
                blocks.add(new Block(block.move(), parts));
                parts.forEach(part -> part.forEach(order -> kept.put(order.id(), order)));
            }
        }
        Grid grid = draft.state().grid();
        var changes = new Reasons(grid::start);
        var orders = new ArrayList<Order>();
        for (Order order : original.orders()) {
            Order left = kept.getOrDefault(order.id(), order.withdrawn());
            orders.add(left);
            if (!left.equals(order)) {
                var move = new Move(order.kind(), order.direction(), grid.floor(order.start()), grid.ceil(order.end()));
                double mw = left.status() == Order.Status.WITHDRAWN ? 0 : left.maxMw();
                changes.record(move, order.maxMw(), mw, new Reason("B13", cause(order)));
            }
        }
        var limits = new ArrayList<>(original.limits());
        limits.addAll(changes.limits());
        return new Offer(
                tsoGate, original.owner(), original.zone(), false, orders, Couplings.of(draft, blocks), limits);
    }

    /** A part stands or falls on all its steps, and the top of a start falls with the start. */
    private List<List<Order>> survivors(Block block) {
        var parts = new ArrayList<List<Order>>();
        for (List<Order> fresh : block.parts()) {
            var part = new ArrayList<Order>();
            for (Order order : fresh) {
                Order both = common(offered.get(order.id()), order);
                if (both != null) {
                    part.add(both);
                }
            }
            if (part.size() == fresh.size()) {
                parts.add(part);
            } else if (fresh.get(0).kind() == Order.Kind.START) {
                break;
            }
        }
        return parts;
    }

    private static @Nullable Order common(@Nullable Order old, Order fresh) {
        if (old == null || !old.zone().equals(fresh.zone())) {
            return null;
        }
        double min = Math.max(old.minMw(), fresh.minMw());
        double max = Math.min(old.maxMw(), fresh.maxMw());
        if (min > max) {
            return null;
        }
        return min == old.minMw() && max == old.maxMw() ? old : old.resized(min, max, Order.Status.REDUCED);
    }

    /** The unit's figures now, and the tightest rule on the order's step that did not bite at the BSP gate. */
    private String cause(Order order) {
        UnitState state = draft.state();
        int step = state.grid().floor(order.start());
        Order.Kind kind = order.kind() == Order.Kind.START_TOP ? Order.Kind.START : order.kind();
        String limit = Double.isFinite(state.maxPower(step)) ? " of " + Amounts.text(state.maxPower(step)) : "";
        return "changed since the BSP gate: now at " + Amounts.text(state.position(step)) + limit + " MW"
                + newLimits.stream()
                        .filter(cut -> cut.direction() == order.direction()
                                && cut.kind() == kind
                                && !cut.start().isAfter(order.start())
                                && cut.end().isAfter(order.start()))
                        .min(Comparator.comparingDouble(Limit::toMw))
                        .map(cut -> "; " + cut.rule() + ": " + cut.detail())
                        .orElse("");
    }
}
