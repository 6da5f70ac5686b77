package org.ballast.bsp.order;

import java.time.Duration;
import org.ballast.model.amount.Amounts;
import org.ballast.model.gate.Gate;
import org.ballast.model.order.Direction;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitState;
import org.ballast.model.unit.UnitType;
import org.jspecify.annotations.Nullable;

/** B1 and B3: how far a unit may move within its range, its notice and its ramp. */
final class Headroom {
    private final Draft draft;
    private final UnitState state;
    private final Unit unit;
    private final Reasons reasons;

    Headroom(Draft draft) {
        this.draft = draft;
        this.state = draft.state();
        this.unit = state.unit();
        this.reasons = draft.reasons();
    }

    /** Why nothing at all may move from this step, or null. */
    @Nullable
    Reason frozen(int step) {
        if (!state.hasPlan(step)) {
            var cause = state.whyUnplanned(step);
            return new Reason(cause.getKey(), cause.getValue());
        }
        return isWithin(unit.notice(), step) ? new Reason("B1", "inside the notice of # min", unit.notice()) : null;
    }

    /** D4: whether delivery on the step begins less than so long after the results. */
    boolean isWithin(Duration lead, int step) {
        Gate gate = draft.gate();
        return Math.max(step * state.grid().millis(), gate.start().toEpochMilli())
                        - gate.execution().toEpochMilli()
                < lead.toMillis();
    }

    /** B1: the MW from the position to the end of the range on one step, less the reserves withheld. */
    double onStep(Direction direction, int step) {
        Move move = Move.plain(direction, step, step + 1);
        double room = Amounts.powerTowardZero(direction.sign() * (edge(direction, step) - state.position(step)));
        if (room <= 0) {
            reasons.remove(move, 0, new Reason("B1", "already at the end of its range"));
            return 0;
        }
        Reason frozen = frozen(step);
        if (frozen != null) {
            reasons.remove(move, room, frozen);
            return 0;
        }
        double withheld = withheld(direction, step);
        return reasons.cut(move, room, room - withheld, new Reason("B1", "# MW of reserves are withheld", withheld));
    }

    double withheld(Direction direction, int step) {
        return state.withheld(draft.gate().process(), direction, step);
    }

    private double edge(Direction direction, int step) {
        boolean up = direction == Direction.UP;
        double limit = up ? state.maxPower(step) : state.minPower(step);
        double forecast = state.forecast(step);
        return switch (unit.type()) {
            case WIND, SOLAR -> up ? Math.min(limit, forecast) : Math.max(limit, forecast * (1 - unit.curtailment()));
            case FLEXIBLE_LOAD -> up ? Math.min(limit, 0) : Math.max(limit, forecast);
            default -> limit;
        };
    }

    /** B3: what the ramps into and out of the move leave of a volume. */
    double ramped(Move move, double mw) {
        double left = belowSwitch(move, move.to() - 1, move.to(), belowSwitch(move, move.from(), move.from() - 1, mw));
        double entering = rampRoom(move.direction(), move.from(), move.from() - 1);
        double leaving = rampRoom(move.direction(), move.to() - 1, move.to());
        double ramp = state.rampPerStep(entering <= leaving ? move.from() : move.to());
        return reasons.cut(move, left, Math.min(entering, leaving), new Reason("B3", "ramp of # MW a step", ramp));
    }

    /** L4: what is left of a rise on a thermal unit's first or last running step. */
    private double belowSwitch(Move move, int step, int neighbour, double mw) {
        if (unit.type() != UnitType.THERMAL
                || move.direction() == Direction.DOWN
                || state.mode(neighbour) == UnitState.Mode.RUNNING) {
            return mw;
        }
        double limit = state.switchLimit(step, Math.max(step, neighbour));
        return reasons.cut(move, mw, limit - state.position(step), switchReason(limit));
    }

    static Reason switchReason(double limit) {
        return new Reason("L4", "its first and last running steps are at most # MW", limit);
    }

    /** How far a step may move while the step next to it stays. */
    private double rampRoom(Direction direction, int step, int neighbour) {
        if (unit.type() == UnitType.THERMAL && state.mode(neighbour) != UnitState.Mode.RUNNING) {
            return Double.POSITIVE_INFINITY;
        }
        return state.rampPerStep(Math.max(step, neighbour))
                - direction.sign() * (state.position(step) - state.position(neighbour));
    }
}
