package org.ballast.bsp.order;

import static java.util.Objects.requireNonNull;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.ballast.model.amount.Amounts;
import org.ballast.model.gate.Gate;
import org.ballast.model.order.Direction;
import org.ballast.model.order.Order;
import org.ballast.model.unit.UnitState;
import org.ballast.model.unit.UnitState.Mode;

/** B7, B8 and B11: walks a thermal unit's blocks, and offers the plain moves of those on which it runs. */
final class ThermalBlocks {
    /** Orders grow with the cube of the frame, so blocks stay short enough that each move has no more than these. */
    private static final int MOST_ORDERS = 400;

    private final Draft draft;
    private final UnitState state;
    private final Reasons reasons;
    private final Headroom headroom;
    private final StablePower stable;
    private final Commitment commitment;
    private final int longest;

    /** B1, by direction and by step of the frame; 0 where the unit is not running. */
    private final Map<Direction, double[]> rooms = new EnumMap<>(Direction.class);

    ThermalBlocks(Draft draft, boolean blocks) {
        this.draft = draft;
        this.state = draft.state();
        this.reasons = draft.reasons();
        this.headroom = new Headroom(draft);
        this.stable = new StablePower(state);
        this.commitment = new Commitment(draft, headroom, stable);
        this.longest = blocks ? longestBlock() : 1;
        for (Direction direction : Direction.values()) {
            double[] room = new double[draft.to() - draft.from()];
            for (int step = draft.from(); step < draft.to(); step++) {
                room[step - draft.from()] = state.mode(step) == Mode.RUNNING ? headroom.onStep(direction, step) : 0;
            }
            rooms.put(direction, room);
        }
    }

    private int longestBlock() {
        int steps = draft.to() - draft.from();
        int orders = steps;
        for (int length = 2; length <= steps; length++) {
            orders += length * (steps - length + 1);
            if (orders > MOST_ORDERS) {
                var reason = new Reason("B7", "in so long a frame, no block has more than # steps", length - 1);
                for (Direction direction : Direction.values()) {
                    reasons.remove(Move.plain(direction, draft.from(), draft.to()), 0, reason);
                }
                return length - 1;
            }
        }
        return steps;
    }

    /** X1: a direct activation is one block over its whole frame. */
    void offer() {
        if (draft.gate().kind() == Gate.Kind.DIRECT) {
            offer(draft.from(), draft.to());
            return;
        }
        for (int length = 1; length <= longest; length++) {
            for (int from = draft.from(); from + length <= draft.to(); from++) {
                offer(from, from + length);
            }
        }
    }

    private void offer(int from, int to) {
        if (isAll(Mode.RUNNING, from, to)) {
            plain(Move.plain(Direction.UP, from, to));
            plain(Move.plain(Direction.DOWN, from, to));
            commitment.stop(new Move(Order.Kind.STOP, Direction.DOWN, from, to));
        } else if (isAll(Mode.OFF, from, to)) {
            commitment.start(new Move(Order.Kind.START, Direction.UP, from, to));
        } else {
            var reason = new Reason("B7", "no block where it is neither running throughout nor off throughout");
            reasons.remove(Move.plain(Direction.UP, from, to), 0, reason);
            reasons.remove(Move.plain(Direction.DOWN, from, to), 0, reason);
        }
    }

    private boolean isAll(Mode mode, int from, int to) {
        for (int step = from; step < to; step++) {
            if (state.mode(step) != mode) {
                return false;
            }
        }
        return true;
    }

    private void plain(Move move) {
        double[] room = requireNonNull(rooms.get(move.direction()));
        double mw = Double.POSITIVE_INFINITY;
        for (int step = move.from(); step < move.to(); step++) {
            mw = Math.min(mw, room[step - draft.from()]);
        }
        mw = headroom.ramped(move, mw);
        if (mw == 0) {
            return;
        }
        Reason unstable = stable.refusal(move);
        if (unstable != null) {
            reasons.remove(move, mw, unstable);
        } else if (stable.isShort(move)) {
            extendNeighbour(move, mw);
        } else {
            draft.offerDivisible(move, mw);
        }
    }

    /** B11: a short block may only take the level of the one neighbour that differs from it. */
    private void extendNeighbour(Move move, double mw) {
        double position = state.position(move.from());
        boolean beforeDiffers = state.position(move.from() - 1) != position;
        boolean afterDiffers = state.position(move.to()) != position;
        int neighbour = beforeDiffers ? move.from() - 1 : move.to();
        int other = beforeDiffers ? move.to() : move.from() - 1;
        double shift = Amounts.power(move.direction().sign() * (state.position(neighbour) - position));
        if (beforeDiffers == afterDiffers
                || state.mode(neighbour) != Mode.RUNNING
                || state.mode(other) != Mode.RUNNING
                || shift < 0
                || shift > mw) {
            reasons.remove(move, mw, stable.tooShort());
            return;
        }
        reasons.cut(move, mw, shift, stable.tooShort());
        var prices = new PriceCurve(draft, move);
        if (draft.priced(move, prices, shift) == shift && draft.isLargeEnough(move, shift)) {
            double price = prices.mean(0, shift);
            draft.add(move, List.of(draft.part(move, move.kind(), 0, step -> shift, step -> shift, price)));
        }
    }
}
