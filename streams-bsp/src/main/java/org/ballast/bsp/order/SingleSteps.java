package org.ballast.bsp.order;

import org.ballast.model.order.Direction;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitState;

/** B2-B6: the orders of every unit that is not thermal, one step at a time. */
final class SingleSteps {
    private final Draft draft;
    private final UnitState state;
    private final Unit unit;
    private final Reasons reasons;
    private final Headroom headroom;

    SingleSteps(Draft draft) {
        this.draft = draft;
        this.state = draft.state();
        this.unit = state.unit();
        this.reasons = draft.reasons();
        this.headroom = new Headroom(draft);
    }

    void offer() {
        for (Direction direction : Direction.values()) {
            double[] margins = state.hasEnergyLimits() ? margins(direction) : null;
            for (int step = draft.from(); step < draft.to(); step++) {
                Move move = Move.plain(direction, step, step + 1);
                double mw = headroom.onStep(direction, step);
                if (unit.type().hasReservoir()) {
                    mw = withinMode(move, headroom.ramped(move, mw));
                }
                if (margins != null) {
                    mw = withinReservoir(move, mw, margins[step - draft.from()]);
                }
                draft.offerDivisible(move, mw);
            }
        }
    }

    /** B4: for each step of the frame, the least MWh to the limit from there to the horizon. */
    private double[] margins(Direction direction) {
        double[] margins = new double[draft.to() - draft.from()];
        double least = Double.POSITIVE_INFINITY;
        for (int step = Math.max(state.horizon(), draft.to()) - 1; step >= draft.from(); step--) {
            double level = state.storedEnergy(step);
            least = Math.min(
                    least, direction == Direction.UP ? level - state.minEnergy(step) : state.maxEnergy(step) - level);
            if (step < draft.to()) {
                margins[step - draft.from()] = Math.max(0, least);
            }
        }
        return margins;
    }

    /** B4: the move that uses this step's share of the margin, at one efficiency up to 0 MW and the other past it. */
    private double withinReservoir(Move move, double mw, double margin) {
        if (Double.isNaN(margin)) {
            return reasons.cut(move, mw, 0, new Reason("S6", "it has energy limits but no declared level"));
        }
        double steps = draft.to() - draft.from() - 1 + draft.gate().share(state.grid(), draft.from());
        int sign = move.direction().sign();
        double position = state.position(move.from());
        double hours = state.grid().hours();
        double stored = unit.energyStored(position, hours) - sign * margin / steps;
        double power = unit.powerStoring(stored, hours);
        var reason = new Reason("B4", "its share of a margin of # MWh to the energy limit", margin);
        return reasons.cut(move, mw, sign * (power - position), reason);
    }

    /** B5: up to 0 from either mode, and from rest only a mode whose opposite is far enough away. */
    private double withinMode(Move move, double mw) {
        int rest = state.restSteps();
        int sign = move.direction().sign();
        double position = state.position(move.from());
        boolean opposed = false;
        for (int step = move.from() - rest; rest > 0 && step <= move.from() + rest; step++) {
            opposed |= sign * state.position(step) < 0;
        }
        if (!opposed || sign * position > 0) {
            return mw;
        }
        var reason = new Reason("B5", "it rests # min between pumping and generating", unit.transitionTime());
        return reasons.cut(move, mw, Math.abs(position), reason);
    }
}
