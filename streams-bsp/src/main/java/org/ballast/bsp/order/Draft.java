package org.ballast.bsp.order;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.ballast.model.amount.Amounts;
import org.ballast.model.bidding.OrderIds;
import org.ballast.model.gate.Gate;
import org.ballast.model.order.Direction;
import org.ballast.model.order.Order;
import org.ballast.model.settings.MarketSettings;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Grid;
import org.ballast.model.unit.Prices;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitState;
import org.ballast.model.unit.UnitType;
import org.jspecify.annotations.Nullable;

/**
 * An offer in the making. It names the orders, caps their prices and drops those under the minimum quantity.
 *
 * <p>An id reads {@code coal:r18yk4.u0-3f2.1}: the unit and the frame; the move
 * (up, down, start, top of a start, or x for a stop); the block's first and last step in the frame; the fragment, if
 * any; and the step, if the block has several.
 */
final class Draft {
    private final UnitState state;
    private final Gate gate;
    private final MarketSettings market;
    private final double minQuantity;
    private final int from;
    private final int to;
    private final String prefix;
    private final Instant[] times;
    private final Reasons reasons;

    /** By step and direction, once they have been asked for. */
    private final List<@Nullable List<Prices.Band>> bands;

    private final List<Block> blocks = new ArrayList<>();
    private final List<Order> orders = new ArrayList<>();

    Draft(UnitState state, Gate gate, Settings settings) {
        Grid grid = state.grid();
        this.state = state;
        this.gate = gate;
        this.market = settings.market(gate.process());
        this.minQuantity = Math.max(settings.minQuantity(), Amounts.RESOLUTION);
        this.from = grid.floor(gate.start());
        this.to = grid.ceil(gate.end());
        this.prefix = OrderIds.prefix(state.unit().name(), gate, grid);
        this.times = new Instant[to - from + 1];
        for (int i = 0; i < times.length; i++) {
            times[i] = shared(grid.start(from + i), gate);
        }
        this.reasons = new Reasons(this::time);
        this.bands = new ArrayList<>(Collections.nCopies(2 * (to - from), null));
    }

    /** The orders of all units then keep fewer instants alive. */
    private static Instant shared(Instant time, Gate gate) {
        return time.equals(gate.start()) ? gate.start() : time.equals(gate.end()) ? gate.end() : time;
    }

    private Instant time(int step) {
        return step >= from && step <= to ? times[step - from] : state.grid().start(step);
    }

    UnitState state() {
        return state;
    }

    Gate gate() {
        return gate;
    }

    /** The frame's first step. */
    int from() {
        return from;
    }

    /** The step after the frame. */
    int to() {
        return to;
    }

    /** What the ids of this unit's orders and couplings begin with. */
    String prefix() {
        return prefix;
    }

    Reasons reasons() {
        return reasons;
    }

    /** Those of all its blocks. */
    List<Order> orders() {
        return orders;
    }

    List<Block> blocks() {
        return blocks;
    }

    /** The prices of a step of the frame, which every block over it shares. */
    List<Prices.Band> bands(int step, Direction direction) {
        int place = 2 * (step - from) + (direction == Direction.UP ? 0 : 1);
        List<Prices.Band> known = bands.get(place);
        if (known == null) {
            known = Prices.bands(state, step, direction);
            bands.set(place, known);
        }
        return known;
    }

    /** Whether a volume reaches the minimum quantity. If not, its loss is recorded. */
    boolean isLargeEnough(Move move, double mw) {
        if (mw > 0 && mw < minQuantity) {
            reasons.remove(move, mw, new Reason("B14", "under the minimum quantity of # MW", minQuantity));
        }
        return mw >= minQuantity;
    }

    /** Offers a divisible volume, one part for each price band that it crosses. */
    void offerDivisible(Move move, double mw) {
        if (mw > 0) {
            var prices = new PriceCurve(this, move);
            add(move, divisibleParts(move, move.kind(), prices.between(0, priced(move, prices, mw))));
        }
    }

    /** What is left of a volume where the unit has a price and a limit. */
    double priced(Move move, PriceCurve prices, double mw) {
        if (prices.reach() == 0) {
            reasons.remove(move, mw, new Reason("B2", "no cost, water value, declared price or day-ahead price"));
            return 0;
        }
        double left = reasons.cut(move, mw, prices.reach(), new Reason("B2", "its price bands end there"));
        if (Double.isInfinite(left)) {
            reasons.remove(move, 0, new Reason("B1", "no finite limit is declared on this side"));
            return 0;
        }
        return left;
    }

    List<List<Order>> divisibleParts(Move move, Order.Kind kind, List<Prices.Band> bands) {
        var parts = new ArrayList<List<Order>>(bands.size());
        for (Prices.Band band : bands) {
            if (isLargeEnough(move, band.mw())) {
                parts.add(part(move, kind, band.fragment(), step -> 0, step -> band.mw(), band.price()));
            }
        }
        return parts;
    }

    /** One order for each step of the move. */
    List<Order> part(
            Move move, Order.Kind kind, int fragment, IntToDoubleFunction min, IntToDoubleFunction max, double price) {
        Unit unit = state.unit();
        String block = name(move, move.kind());
        String stem = kind == move.kind() ? block : name(move, kind);
        if (fragment != 0) {
            stem = stem + 'f' + fragment;
        }
        var part = new ArrayList<Order>(move.length());
        for (int step = move.from(); step < move.to(); step++) {
            part.add(new Order(
                    move.length() == 1 ? stem : stem + '.' + (step - from),
                    Order.Party.BSP,
                    unit.name(),
                    unit.zone(),
                    move.direction(),
                    kind,
                    unit.type() == UnitType.THERMAL ? block : "",
                    fragment,
                    time(step),
                    time(step + 1),
                    min.applyAsDouble(step),
                    max.applyAsDouble(step),
                    market.capped(price),
                    Order.Status.OFFERED,
                    false));
        }
        return part;
    }

    void add(Move move, List<List<Order>> parts) {
        if (!parts.isEmpty()) {
            blocks.add(new Block(move, parts));
            for (List<Order> part : parts) {
                for (Order order : part) {
                    orders.add(order);
                }
            }
        }
    }

    private String name(Move move, Order.Kind kind) {
        char letter = switch (kind) {
            case PLAIN -> move.direction() == Direction.UP ? 'u' : 'd';
            case START -> 's';
            case START_TOP -> 't';
            case STOP -> 'x';
        };
        return move.length() == 1
                ? prefix + letter + (move.from() - from)
                : prefix + letter + (move.from() - from) + '-' + (move.to() - 1 - from);
    }
}
