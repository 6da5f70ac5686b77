package org.ballast.model.position;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ballast.model.series.Profile;
import org.ballast.model.series.Series;
import org.ballast.model.unit.UnitState;

/** L5: the levels, at the end of one step, from which a store can follow the rest of its plan within its limits. */
record RestOfPlan(int step, double least, double most) {

    /** A move shifts all later levels alike, so only the tightest margin each way matters. */
    static RestOfPlan of(UnitState plan, Profile levels, int step) {
        double least = plan.minEnergy(step);
        double most = plan.maxEnergy(step);
        for (int later = step + 1; later < plan.to(); later++) {
            double used = levels.at(step) - levels.at(later);
            if (!Double.isNaN(used)) {
                least = Math.max(least, plan.minEnergy(later) + used);
                most = Math.min(most, plan.maxEnergy(later) + used);
            }
        }
        return new RestOfPlan(step, least, most);
    }

    UnitState limiting(UnitState state) {
        return state.with(Series.MIN_ENERGY, limits(state, state::minEnergy, least))
                .with(Series.MAX_ENERGY, limits(state, state::maxEnergy, most));
    }

    private Profile limits(UnitState state, IntToDoubleFunction declared, double limit) {
        return Profile.of(
                state.from(),
                IntStream.rangeClosed(state.from(), step)
                        .mapToDouble(each -> each == step ? limit : declared.applyAsDouble(each))
                        .toArray());
    }
}
