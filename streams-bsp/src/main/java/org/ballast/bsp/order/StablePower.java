package org.ballast.bsp.order;

import java.time.Duration;
import org.ballast.model.unit.UnitState;
import org.jspecify.annotations.Nullable;

/** B11: what a minimum stable time asks of a block. */
final class StablePower {
    private final UnitState state;
    private final Duration time;
    private final int steps;

    StablePower(UnitState state) {
        this.state = state;
        this.time = state.unit().minimumTimeStable();
        this.steps = state.grid().steps(time);
    }

    boolean binds() {
        return steps > 1;
    }

    boolean isShort(Move move) {
        return move.length() < steps;
    }

    Reason tooShort() {
        return new Reason("B11", "a block under the stable time of # min can only extend a neighbour's level", time);
    }

    /** Why the block can have no order at all, or null. */
    @Nullable
    Reason refusal(Move move) {
        if (!binds()) {
            return null;
        }
        for (int step = move.from() + 1; step < move.to(); step++) {
            if (state.position(step) != state.position(step - 1)) {
                return new Reason("B11", "no block over which its power is not flat");
            }
        }
        return lasts(move.from() - 1, -1) && lasts(move.to(), 1)
                ? null
                : new Reason("B11", "no block that leaves a neighbour's level under the stable time of # min", time);
    }

    private boolean lasts(int neighbour, int outwards) {
        if (state.mode(neighbour) != UnitState.Mode.RUNNING) {
            return true;
        }
        for (int i = 1; i < steps; i++) {
            int step = neighbour + i * outwards;
            if (state.position(step) != state.position(neighbour) || state.mode(step) != UnitState.Mode.RUNNING) {
                return false;
            }
        }
        return true;
    }
}
