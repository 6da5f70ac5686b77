package org.ballast.bsp.order;

import java.time.Duration;
import java.util.List;
import org.ballast.model.amount.Amounts;
import org.ballast.model.order.Direction;
import org.ballast.model.order.Order;
import org.ballast.model.time.Grid;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitState;
import org.ballast.model.unit.UnitState.Mode;
import org.jspecify.annotations.Nullable;

/** B9 and B10: the starts and stops of a thermal unit. */
final class Commitment {
    private final Draft draft;
    private final UnitState state;
    private final Unit unit;
    private final Grid grid;
    private final Reasons reasons;
    private final Headroom headroom;
    private final StablePower stable;

    Commitment(Draft draft, Headroom headroom, StablePower stable) {
        this.draft = draft;
        this.state = draft.state();
        this.unit = state.unit();
        this.grid = state.grid();
        this.reasons = draft.reasons();
        this.headroom = headroom;
        this.stable = stable;
    }

    void start(Move move) {
        double low = 0;
        double high = Double.POSITIVE_INFINITY;
        double withheld = 0;
        double capacity = Double.POSITIVE_INFINITY;
        for (int step = move.from(); step < move.to(); step++) {
            low = Math.max(low, state.minPower(step) + headroom.withheld(Direction.DOWN, step));
            high = Math.min(high, state.maxPower(step) - headroom.withheld(Direction.UP, step));
            withheld = Math.max(withheld, headroom.withheld(Direction.UP, step));
            capacity = Math.min(capacity, Math.max(0, state.maxPower(step)));
        }
        Reason refusal = startRefusal(move);
        if (refusal != null) {
            reasons.remove(move, capacity, refusal);
            return;
        }
        high = reasons.cut(move, capacity, high, new Reason("B1", "# MW of reserves are withheld", withheld));
        boolean joinsBoth = runsBefore(move) && runsAfter(move);
        double limit = Math.min(
                runsBefore(move) ? Double.POSITIVE_INFINITY : state.switchLimit(move.from(), move.from()),
                runsAfter(move) ? Double.POSITIVE_INFINITY : state.switchLimit(move.to() - 1, move.to()));
        high = reasons.cut(move, high, limit, Headroom.switchReason(limit));
        for (int neighbour : new int[] {move.from() - 1, move.to()}) {
            if (state.mode(neighbour) == Mode.RUNNING) {
                double ramp = state.rampPerStep(Math.max(neighbour, move.from()));
                double level = state.position(neighbour);
                // L4 may leave the neighbour's level out of reach, and then the block runs a ramp below it.
                low = Math.max(low, joinsBoth || level > limit ? level - ramp : level);
                high = reasons.cut(move, high, level + ramp, new Reason("B9", "ramp of # MW a step", ramp));
            }
        }
        low = Amounts.power(low);
        if (stable.isShort(move)) {
            double level = state.position(runsBefore(move) ? move.from() - 1 : move.to());
            if (!(runsBefore(move) || runsAfter(move)) || level < low || level > high) {
                reasons.remove(move, high, stable.tooShort());
                return;
            }
            low = level;
            high = reasons.cut(move, high, level, stable.tooShort());
        }
        var prices = new PriceCurve(draft, move);
        high = draft.priced(move, prices, high);
        if (low > high) {
            reasons.remove(move, high, new Reason("B9", "it cannot reach the # MW at which it would have to run", low));
        } else {
            offerStart(move, prices, low, high);
        }
    }

    private void offerStart(Move move, PriceCurve prices, double low, double high) {
        int added = startsAddedByRunning(move);
        if (added == 0 && prices.between(0, high).size() == 1) {
            if (draft.isLargeEnough(move, high)) {
                double price = prices.mean(0, high);
                draft.add(move, List.of(draft.part(move, Order.Kind.START, 0, step -> low, step -> high, price)));
            }
        } else if (draft.isLargeEnough(move, low)) {
            double price = prices.mean(0, low) + added * unit.startupCost() / (low * move.length() * grid.hours());
            List<List<Order>> parts = draft.divisibleParts(move, Order.Kind.START_TOP, prices.between(low, high));
            parts.add(0, draft.part(move, Order.Kind.START, 0, step -> low, step -> low, price));
            draft.add(move, parts);
        }
    }

    private @Nullable Reason startRefusal(Move move) {
        Reason refusal = refusal(move, "B9");
        if (refusal != null) {
            return refusal;
        }
        if (!runsBefore(move) && headroom.isWithin(unit.startupTime(), move.from())) {
            return new Reason("B9", "no start inside the start-up time of # min", unit.startupTime());
        }
        if (!leaves(move, Mode.OFF, unit.minimumTimeOff())) {
            return new Reason("B9", "no start that leaves it off for under # min", unit.minimumTimeOff());
        }
        if (startsAddedByRunning(move) > 0 && move.length() < grid.steps(unit.minimumTimeOn())) {
            return new Reason("B9", "no start for less than its minimum time on of # min", unit.minimumTimeOn());
        }
        return null;
    }

    void stop(Move move) {
        var prices = new PriceCurve(draft, move);
        double least = Double.POSITIVE_INFINITY;
        double total = 0;
        double cost = 0;
        Reason refusal = null;
        for (int step = move.from(); step < move.to(); step++) {
            if (state.minPower(step) < Amounts.TOLERANCE) {
                return; // It counts as running at 0, where its plain order already takes it.
            }
            double position = state.position(step);
            least = Math.min(least, position);
            total += position;
            cost += prices.hourlyCost(step, 0, position);
            if (state.holdsReserve(step)) {
                refusal = new Reason("B10", "no stop while it holds a reserve");
            } else if (prices.reach(step) < position) {
                refusal = new Reason("B10", "its price bands do not reach 0 MW");
            }
        }
        refusal = refusal == null ? stopRefusal(move) : refusal;
        if (refusal != null) {
            reasons.remove(move, least, refusal);
        } else if (draft.isLargeEnough(move, least)) {
            double price = (cost + startsAddedByRunning(move) * unit.startupCost() / grid.hours()) / total;
            draft.add(move, List.of(draft.part(move, Order.Kind.STOP, 0, state::position, state::position, price)));
        }
    }

    private @Nullable Reason stopRefusal(Move move) {
        Reason refusal = refusal(move, "B10");
        if (refusal != null) {
            return refusal;
        }
        if (!leaves(move, Mode.RUNNING, unit.minimumTimeOn())) {
            return new Reason("B10", "no stop that leaves it running for under # min", unit.minimumTimeOn());
        }
        for (int neighbour : new int[] {move.from() - 1, move.to()}) {
            double limit = state.switchLimit(neighbour, Math.max(neighbour, move.from()));
            if (state.mode(neighbour) == Mode.RUNNING && state.position(neighbour) > limit) {
                return Headroom.switchReason(limit);
            }
        }
        boolean restarts = runsBefore(move) && runsAfter(move);
        if (restarts && unit.startupTime().compareTo(grid.step()) > 0) {
            return new Reason("B10", "no stop and restart with a start-up time of # min", unit.startupTime());
        }
        if (restarts && move.length() < grid.steps(unit.minimumTimeOff())) {
            return new Reason("B10", "no stop for less than its minimum time off of # min", unit.minimumTimeOff());
        }
        return null;
    }

    /** What refuses a start and a stop alike. */
    private @Nullable Reason refusal(Move move, String rule) {
        for (int step = move.from(); step < move.to(); step++) {
            Reason frozen = headroom.frozen(step);
            if (frozen != null) {
                return frozen;
            }
        }
        if (state.mode(move.from() - 1) == Mode.IN_PHASE || state.mode(move.to()) == Mode.IN_PHASE) {
            return new Reason(rule, "no block next to a start or stop phase");
        }
        return stable.refusal(move);
    }

    /** Whether each neighbour that is in this mode stays in it long enough, counted outwards from the block. */
    private boolean leaves(Move move, Mode mode, Duration least) {
        boolean before = state.mode(move.from() - 1) == mode;
        boolean after = state.mode(move.to()) == mode;
        for (int i = grid.steps(least) - 1; i > 0; i--) {
            if ((before && state.mode(move.from() - 1 - i) != mode) || (after && state.mode(move.to() + i) != mode)) {
                return false;
            }
        }
        return true;
    }

    /** Running on the block takes one more start between off neighbours, and one fewer between running ones. */
    private int startsAddedByRunning(Move move) {
        return 1 - (runsBefore(move) ? 1 : 0) - (runsAfter(move) ? 1 : 0);
    }

    private boolean runsBefore(Move move) {
        return state.mode(move.from() - 1) == Mode.RUNNING;
    }

    private boolean runsAfter(Move move) {
        return state.mode(move.to()) == Mode.RUNNING;
    }
}
