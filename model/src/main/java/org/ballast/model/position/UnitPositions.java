package org.ballast.model.position;

import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.ballast.model.amount.Amounts;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitState;
import org.ballast.model.unit.UnitType;

/** P1-P3: where a unit stands on consecutive steps. */
public record UnitPositions(String unit, UnitType type, String zone, String portfolio, List<Step> steps) {
    /** One step. A limit that the unit lacks is infinite, and a level that is not known is NaN. */
    public record Step(Instant start, double baseMw, double positionMw, double minMw, double maxMw, double storedMwh) {
        /** What activations add to the base, once both are cut to the unit's limits. */
        public double activatedMw() {
            return Amounts.power(positionMw - baseMw);
        }
    }

    public static UnitPositions of(UnitState state, int from, int to) {
        Unit unit = state.unit();
        return new UnitPositions(
                unit.name(),
                unit.type(),
                unit.zone(),
                unit.portfolio(),
                IntStream.range(from, to)
                        .mapToObj(step -> new Step(
                                state.grid().start(step),
                                state.base(step),
                                state.position(step),
                                state.minPower(step),
                                unit.type().isWeatherDriven()
                                        ? Math.min(state.maxPower(step), state.forecast(step))
                                        : state.maxPower(step),
                                Amounts.power(state.storedEnergy(step))))
                        .toList());
    }
}
