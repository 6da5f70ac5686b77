package org.ballast.model.delivery;

import java.util.Map;
import org.ballast.model.amount.Amounts;
import org.ballast.model.unit.UnitState;

/** A unit's power on each step, with or without the moves under test. */
record Trajectory(UnitState state, Map<Integer, Double> moves) {
    double power(int step) {
        Double move = moves.get(step);
        return move == null ? state.position(step) : Amounts.power(state.position(step) + move);
    }

    UnitState.Mode mode(int step) {
        return UnitState.Mode.of(power(step), state.minPower(step));
    }

    boolean running(int step) {
        return mode(step) == UnitState.Mode.RUNNING;
    }
}
