package org.ballast.model.position;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.ballast.model.amount.Amounts;
import org.ballast.model.series.Series;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitState;
import org.ballast.model.unit.UnitType;

/** P1-P3: where a unit stands on consecutive steps. */
public record UnitPositions(String unit, UnitType type, String zone, String portfolio, List<Step> steps) {
    /**
     * One step. A limit that the unit lacks is infinite, and a level that is not known is NaN.
     *
     * @param planMw its plan as declared, before any limit cuts it; NaN if it has none
     * @param outageMw how far a declared {@code max_power} lies below that of its standing data
     */
    public record Step(
            Instant start,
            double baseMw,
            double positionMw,
            double minMw,
            double maxMw,
            double storedMwh,
            double planMw,
            double outageMw) {
        public Step(Instant start, double baseMw, double positionMw, double minMw, double maxMw, double storedMwh) {
            this(start, baseMw, positionMw, minMw, maxMw, storedMwh, Double.NaN, 0);
        }

        /** What activations add to the base, once both are cut to the unit's limits. */
        public double activatedMw() {
            return Amounts.power(positionMw - baseMw);
        }
    }

    /** Without the plan as declared, which a state does not hold. */
    public static UnitPositions of(UnitState state, int from, int to) {
        return of(state, from, to, step -> Double.NaN);
    }

    public static UnitPositions of(UnitLedger ledger, Settings settings, int from, int to) {
        UnitState state = ledger.covering(settings, from, to);
        if (!ledger.timelines().has(Series.PLAN)) {
            return of(state, from, to);
        }
        double[] plans = ledger.declaredPlans(settings.grid(), from, to);
        return of(state, from, to, step -> Amounts.power(plans[step - from]));
    }

    private static UnitPositions of(UnitState state, int from, int to, IntToDoubleFunction plans) {
        Unit unit = state.unit();
        var steps = new ArrayList<Step>(Math.max(0, to - from));
        for (int step = from; step < to; step++) {
            steps.add(new Step(
                    state.grid().start(step),
                    state.base(step),
                    state.position(step),
                    state.minPower(step),
                    unit.type().isWeatherDriven()
                            ? Math.min(state.maxPower(step), state.forecast(step))
                            : state.maxPower(step),
                    Amounts.power(state.storedEnergy(step)),
                    plans.applyAsDouble(step),
                    outageMw(state, step)));
        }
        return new UnitPositions(
                unit.name(), unit.type(), unit.zone(), unit.portfolio(), Collections.unmodifiableList(steps));
    }

    /** A unit that the weather drives is out only by what it loses of its forecast. */
    private static double outageMw(UnitState state, int step) {
        Unit unit = state.unit();
        double possible =
                unit.type().isWeatherDriven() ? Math.min(unit.maxPower(), state.forecast(step)) : unit.maxPower();
        return Double.isFinite(possible) && state.maxPower(step) < unit.maxPower()
                ? Amounts.power(Math.max(0, possible - state.maxPower(step)))
                : 0;
    }
}
