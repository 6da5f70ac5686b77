package org.ballast.model.unit;

import java.time.Duration;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.ballast.model.amount.Amounts;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.order.Direction;
import org.ballast.model.series.Profile;
import org.ballast.model.series.Series;
import org.ballast.model.time.Grid;

/**
 * What is known of a unit at a gate, on the steps [from, to). The window holds all that a rule can read, and every
 * profile is flat beyond it. Powers are on the 0.001 MW lattice.
 *
 * @param horizon the step after the storage horizon (D6)
 * @param bases S3, with gaps filled (S5)
 * @param positions S4
 * @param planned 1 on steps with a declared base, 0 in gaps, and at a gate -1 where its provider is unavailable (X3)
 * @param storedLevels S6, at the end of each step; NaN where no level is known
 * @param activatedByRr the signed MW that RR has activated
 * @param activatedByMfrr the signed MW that mFRR has activated
 * @param series the other series that were declared; where they have no value the standing data applies
 */
public record UnitState(
        Unit unit,
        Grid grid,
        int from,
        int to,
        int horizon,
        Profile bases,
        Profile positions,
        Profile planned,
        Profile storedLevels,
        Profile activatedByRr,
        Profile activatedByMfrr,
        Map<Series, Profile> series,
        UnitRules rules) {

    public UnitState {
        series = DeclaredSeries.of(series);
    }

    /** A state under the paper's rules. */
    public UnitState(
            Unit unit,
            Grid grid,
            int from,
            int to,
            int horizon,
            Profile bases,
            Profile positions,
            Profile planned,
            Profile storedLevels,
            Profile activatedByRr,
            Profile activatedByMfrr,
            Map<Series, Profile> series) {
        this(
                unit,
                grid,
                from,
                to,
                horizon,
                bases,
                positions,
                planned,
                storedLevels,
                activatedByRr,
                activatedByMfrr,
                series,
                UnitRules.PAPER);
    }

    /** How a thermal unit stands on a step. */
    public enum Mode {
        OFF,
        IN_PHASE,
        RUNNING;

        public static Mode of(double power, double minPower) {
            if (power >= minPower - Amounts.TOLERANCE) {
                return RUNNING;
            }
            return power < Amounts.TOLERANCE ? OFF : IN_PHASE;
        }
    }

    public double base(int step) {
        return bases.at(step);
    }

    public double position(int step) {
        return positions.at(step);
    }

    /** S5: nothing is offered or activated on a step without a plan. */
    public boolean hasPlan(int step) {
        return planned.at(step) > 0;
    }

    /** X3: a decision treats such a step as one without a plan. */
    public boolean isRefused(int step) {
        return planned.at(step) < 0;
    }

    /** Why a step has no plan to move from: the rule, and the cause in words. */
    public Map.Entry<String, String> whyUnplanned(int step) {
        return isRefused(step)
                ? Map.entry("X3", "its provider is unavailable")
                : Map.entry("S5", "no plan is declared");
    }

    /** The same state with some steps refused. */
    public UnitState refusing(IntPredicate refused) {
        return new UnitState(
                unit,
                grid,
                from,
                to,
                horizon,
                bases,
                positions,
                Profile.of(
                        from,
                        IntStream.range(from, to)
                                .mapToDouble(step -> refused.test(step) ? -1 : planned.at(step))
                                .toArray()),
                storedLevels,
                activatedByRr,
                activatedByMfrr,
                series,
                rules);
    }

    public Mode mode(int step) {
        return Mode.of(position(step), minPower(step));
    }

    /** A declared series on a step, or NaN. */
    public double declared(Series name, int step) {
        Profile profile = declaredSeries().get(name);
        return profile == null ? Double.NaN : profile.at(step);
    }

    private DeclaredSeries declaredSeries() {
        return (DeclaredSeries) series;
    }

    private double declared(Series name, int step, double otherwise) {
        double value = declared(name, step);
        return Double.isNaN(value) ? otherwise : value;
    }

    /** Pmin: 0 for a generator that gives none, else minus infinity. An outage can leave Pmax below it. */
    public double minPower(int step) {
        double given = declared(Series.MIN_POWER, step, Amounts.power(unit.minPower()));
        return switch (unit.type()) {
            case THERMAL -> Math.max(0, given);
            case HYDRO, WIND, SOLAR -> Double.isInfinite(given) ? 0 : given;
            default -> given;
        };
    }

    /** Pmax, infinite if none is given. */
    public double maxPower(int step) {
        return declared(Series.MAX_POWER, step, Amounts.power(unit.maxPower()));
    }

    /** G: the most that power may change from the step before to this one. Infinite if there is no ramp. */
    public double rampPerStep(int step) {
        double ramp = declared(Series.RAMP, step, unit.ramp());
        return ramp > 0 ? Amounts.powerTowardZero(ramp * grid.minutes()) : Double.POSITIVE_INFINITY;
    }

    /**
     * L4: the most power on the running step next to a start or a stop. Infinite where they are free of the ramp.
     *
     * @param laterStep the later of that step and its neighbour that is not running
     */
    public double switchLimit(int runningStep, int laterStep) {
        return rules.startRamp()
                ? Amounts.power(minPower(runningStep) + rampPerStep(laterStep))
                : Double.POSITIVE_INFINITY;
    }

    /** D1 for the mechanism: one end of the range while running. It may be infinite, and the position beyond it. */
    public double rangeEnd(Direction side, int step) {
        boolean up = side == Direction.UP;
        double end = up ? maxPower(step) : minPower(step);
        if (unit.type().isWeatherDriven()) {
            end = up ? Math.min(end, forecast(step)) : Math.max(end, forecast(step) * (1 - unit.curtailment()));
        } else if (unit.type() == UnitType.FLEXIBLE_LOAD) {
            end = up ? Math.min(end, 0) : Math.max(end, forecast(step));
        }
        return end - side.sign() * withheld(BalancingProcess.BM, side, step);
    }

    /** D7: the steps of rest between pumping and generating; 0 if the rule does not bind the unit. */
    public int restSteps() {
        return unit.type().hasReservoir() && unit.transitionTime().compareTo(grid.step()) >= 0
                ? grid.steps(unit.transitionTime())
                : 0;
    }

    /** M4: how many steps of a phase go with a start (up) or a stop (down) that the mechanism adds. */
    public int phaseSteps(Direction way) {
        Duration time = way == Direction.UP ? unit.startupTime() : unit.shutdownTime();
        return (int) Math.max(0, time.toMillis() / grid.millis() - 1);
    }

    /** M4: whether the phase of a stop that the mechanism added begins on this step. Looking ahead may call it off. */
    public boolean beginsAddedStop(int step) {
        int steps = phaseSteps(Direction.DOWN);
        if (steps == 0
                || unit.type() != UnitType.THERMAL
                || mode(step) != Mode.IN_PHASE
                || mode(step - 1) != Mode.RUNNING) {
            return false;
        }
        double level = minPower(step - 1);
        for (int i = 0; i <= steps; i++) {
            if (position(step + i) != Amounts.power(level * (steps - i) / (steps + 1))
                    || Mode.of(base(step + i), minPower(step + i)) == Mode.IN_PHASE) {
                return false;
            }
        }
        return true;
    }

    /** S3: a unit with no forecast takes its plan as one. */
    public double forecast(int step) {
        return declared(Series.FORECAST, step, base(step));
    }

    /** NaN if none is given. */
    public double variableCost(int step) {
        return declared(Series.VARIABLE_COST, step, unit.variableCost());
    }

    /** S6: MWh at the end of the step, or NaN. */
    public double storedEnergy(int step) {
        return storedLevels.at(step);
    }

    public double minEnergy(int step) {
        return declared(Series.MIN_ENERGY, step, unit.minEnergy());
    }

    public double maxEnergy(int step) {
        return declared(Series.MAX_ENERGY, step, unit.maxEnergy());
    }

    /** Whether D6 binds this unit. */
    public boolean hasEnergyLimits() {
        return unit.type().hasReservoir()
                && (Double.isFinite(unit.minEnergy())
                        || Double.isFinite(unit.maxEnergy())
                        || series.containsKey(Series.MIN_ENERGY)
                        || series.containsKey(Series.MAX_ENERGY));
    }

    /** D1: a thermal unit that holds any reserve is not stopped. */
    public boolean holdsReserve(int step) {
        for (Series reserve : Series.RESERVES) {
            if (declared(reserve, step) > 0) {
                return true;
            }
        }
        return false;
    }

    /** B1, M3: the MW of reserves that a process may not use on one side. */
    public double withheld(BalancingProcess process, Direction side, int step) {
        boolean up = side == Direction.UP;
        double withheld = declared(up ? Series.FCR_UP : Series.FCR_DOWN, step, 0)
                + declared(up ? Series.AFRR_UP : Series.AFRR_DOWN, step, 0);
        return withheld
                + switch (process) {
                    case RR -> unused(up ? Series.MFRR_UP : Series.MFRR_DOWN, activatedByMfrr, side, step);
                    case MFRR -> unused(up ? Series.RR_UP : Series.RR_DOWN, activatedByRr, side, step);
                    case BM -> 0;
                };
    }

    private double unused(Series reserve, Profile activated, Direction side, int step) {
        return Math.max(0, declared(reserve, step, 0) - Math.max(0, side.sign() * activated.at(step)));
    }

    /** The same state with one more declared series. */
    public UnitState with(Series name, Profile profile) {

        return new UnitState(
                unit,
                grid,
                from,
                to,
                horizon,
                bases,
                positions,
                planned,
                storedLevels,
                activatedByRr,
                activatedByMfrr,
                declaredSeries().with(name, profile.slice(from, to)),
                rules);
    }

    /** The same state under other rules. */
    public UnitState under(UnitRules other) {
        return new UnitState(
                unit,
                grid,
                from,
                to,
                horizon,
                bases,
                positions,
                planned,
                storedLevels,
                activatedByRr,
                activatedByMfrr,
                series,
                other);
    }

    /** The same state on a narrower window. */
    public UnitState slice(int start, int end, int storageHorizon) {
        Profile cutBases = bases.slice(start, end);
        return new UnitState(
                unit,
                grid,
                start,
                end,
                storageHorizon,
                cutBases,
                positions.equals(bases) ? cutBases : positions.slice(start, end),
                planned.slice(start, end),
                storedLevels.slice(start, end),
                activatedByRr.slice(start, end),
                activatedByMfrr.slice(start, end),
                declaredSeries().slice(start, end),
                rules);
    }
}
