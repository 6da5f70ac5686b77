package org.ballast.model.position;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.ballast.model.amount.Amounts;
import org.ballast.model.series.Profile;
import org.ballast.model.series.Series;
import org.ballast.model.series.Timelines;
import org.ballast.model.settings.Area;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Grid;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitState;
import org.ballast.model.unit.UnitType;
import org.ballast.model.unit.WaterValues;

/** S3-S5: a unit's base and position on the steps [from, to). */
final class PowerWindow {
    private final Unit unit;
    private final Timelines timelines;
    private final Grid grid;
    private final boolean followsForecast;
    private final int from;
    private final double[] uncut;
    private final double[] beforeStoreCuts;
    private final UnitState state;
    private final StepEntries entries;

    PowerWindow(Unit definition, Timelines timelines, StepEntries entries, Settings settings, int from, int to) {
        this.unit = definition.waterValues().points().isEmpty()
                ? definition
                : definition.toBuilder().waterValues(WaterValues.NONE).build();
        this.timelines = timelines;
        this.entries = entries;
        this.grid = settings.grid();
        this.followsForecast = unit.type().followsForecast()
                && settings.areaOfZone(unit.zone()).map(Area::useForecasts).orElse(true);
        this.from = from;
        this.uncut = declaredBase(from, to);
        Profile declared = Profile.of(from, uncut);
        double[] planned = new double[to - from];
        int heldFrom = planHeldFrom(settings);
        double nearest = Double.isNaN(uncut[0]) ? baseBefore(from) : 0;
        for (int i = 0; i < uncut.length; i++) {
            if (unit.isRetired(grid, from + i)) {
                nearest = 0;
            } else if (!Double.isNaN(uncut[i])) {
                planned[i] = 1;
                nearest = uncut[i];
            } else if (from + i >= heldFrom) {
                planned[i] = 1;
            }
            uncut[i] = nearest;
        }

        var limits = new UnitState(
                unit,
                grid,
                from,
                to,
                to,
                Profile.NONE,
                Profile.NONE,
                Profile.NONE,
                Profile.NONE,
                Profile.ZERO,
                Profile.ZERO,
                declaredSeries(to, declared));
        double[] bases = new double[to - from];
        for (int i = 0; i < bases.length; i++) {
            bases[i] = cut(limits, from + i, uncut[i]);
        }
        this.beforeStoreCuts = bases.clone();
        double[] positions = bases.clone();
        double[] byRr = new double[to - from];
        double[] byMfrr = new double[to - from];
        entries.between(from, to).forEach((step, entry) -> {
            int i = step - from;
            bases[i] = entry.planCut().apply(bases[i]);
            boolean storeCut = bases[i] != beforeStoreCuts[i];
            uncut[i] = storeCut ? bases[i] : uncut[i];
            positions[i] = bases[i];
            Layer layer = entry.layer();
            if (layer != null) {
                double wanted = activated(limits, step, layer);
                double limited = cut(limits, step, wanted);
                // An empty store takes a unit below its least power, and then its base is the limit on that side.
                positions[i] = storeCut
                        ? Math.min(Math.max(limited, bases[i]), Math.max(Math.min(limited, bases[i]), wanted))
                        : limited;
                byRr[i] = layer.byRr();
                byMfrr[i] = layer.byMfrr();
            }
        });
        this.state = new UnitState(
                unit,
                grid,
                from,
                to,
                to,
                Profile.of(from, bases),
                Profile.of(from, positions),
                Profile.of(from, planned),
                Profile.NONE,
                Profile.of(from, byRr),
                Profile.of(from, byMfrr),
                limits.series());
    }

    /**
     * L1: after the end of a run that looks ahead, the base that a thermal unit borrows (S5) counts as its plan. Otherwise
     * it could not be started on the last steps, nor raised by more than it can ramp back at once.
     */
    private int planHeldFrom(Settings settings) {
        Instant end = settings.to();
        return end != null
                        && unit.type() == UnitType.THERMAL
                        && timelines.has(Series.PLAN)
                        && !settings.mechanism().lookAhead().isZero()
                ? grid.ceil(end)
                : Integer.MAX_VALUE;
    }

    /** The state, without stored energy. */
    UnitState state() {
        return state;
    }

    /** R2: the base as it would be if the store allowed it. */
    double baseBeforeStoreCut(int step) {
        return beforeStoreCuts[step - from];
    }

    /** S6: the MWh that the position stores over the last share of a step. */
    double energyStored(int step, double share) {
        return entries.energyStored(step, unit, state.position(step), grid, share);
    }

    double uncutBase(int step) {
        return uncut[step - from];
    }

    private double[] declaredBase(int start, int end) {
        return rounded(followsForecast ? forecasts(start, end) : plans(start, end));
    }

    private double[] plans(int start, int end) {
        return timelines.of(Series.PLAN).averages(grid, start, end, step -> Double.NaN);
    }

    private double[] forecasts(int start, int end) {
        double[] plans = plans(start, end);
        return timelines.has(Series.FORECAST)
                ? timelines.of(Series.FORECAST).averages(grid, start, end, step -> plans[step - start])
                : plans;
    }

    /** S5: the nearest earlier base, else the first one, else 0. */
    private double baseBefore(int step) {
        int earlier = Integer.MIN_VALUE;
        int first = Integer.MAX_VALUE;
        for (Series series : followsForecast ? List.of(Series.PLAN, Series.FORECAST) : List.of(Series.PLAN)) {
            earlier = Math.max(earlier, timelines.of(series).lastStepBefore(grid, step));
            first = Math.min(first, timelines.of(series).firstStep(grid));
        }
        int source = earlier > Integer.MIN_VALUE ? earlier : first;
        return source == Integer.MAX_VALUE ? 0 : declaredBase(source, source + 1)[0];
    }

    private Map<Series, Profile> declaredSeries(int to, Profile declaredBase) {
        var declared = new TreeMap<Series, Profile>();
        timelines.forEach((series, timeline) -> {
            if (series != Series.PLAN
                    && series != Series.STORED_ENERGY
                    && series != Series.METERED
                    && series != Series.FORECAST
                    && timelines.has(series)) {
                double standing = standing(series);
                declared.put(series, profile(series, timeline.averages(grid, from, to, step -> standing)));
            }
        });
        if (timelines.has(Series.FORECAST)) {
            declared.put(
                    Series.FORECAST, followsForecast ? declaredBase : profile(Series.FORECAST, forecasts(from, to)));
        }
        return declared;
    }

    private Profile profile(Series series, double[] values) {
        boolean exact = series.measure() == Series.Measure.RATE || series.measure() == Series.Measure.PRICE;
        return Profile.of(from, exact ? values : rounded(values));
    }

    private static double[] rounded(double[] powers) {
        for (int i = 0; i < powers.length; i++) {
            powers[i] = Amounts.power(powers[i]);
        }
        return powers;
    }

    /** The value of a series over the part of a step that no update covers. */
    private double standing(Series series) {
        return switch (series) {
            case MIN_POWER -> unit.minPower();
            case MAX_POWER -> unit.maxPower();
            case MIN_ENERGY -> unit.minEnergy();
            case MAX_ENERGY -> unit.maxEnergy();
            case VARIABLE_COST -> unit.variableCost();
            case RAMP -> unit.ramp() > 0 ? unit.ramp() : Double.NaN;
            default -> series.measure() == Series.Measure.VOLUME ? 0 : Double.NaN;
        };
    }

    /** S4: under a new base, a thermal step stays stopped or running as its last activation left it. */
    private double activated(UnitState limits, int step, Layer layer) {
        double power = Amounts.power(uncutBase(step) + layer.activated());
        if (unit.type() != UnitType.THERMAL) {
            return power;
        }
        return switch (layer.resultMode()) {
            case OFF -> 0;
            case RUNNING -> Math.max(power, limits.minPower(step));
            case IN_PHASE -> power;
        };
    }

    /** S3. With no limit declared, an activation still cannot turn a generator into a load, or the reverse. */
    private double cut(UnitState limits, int step, double power) {
        if (unit.isRetired(grid, step)) {
            return 0;
        }
        double upper = limits.maxPower(step);
        double lower = limits.minPower(step);
        if (unit.type() == UnitType.THERMAL) {
            lower = 0;
        } else if (unit.type() == UnitType.FLEXIBLE_LOAD) {
            upper = Math.min(upper, Math.max(0, uncutBase(step)));
        } else if (lower == 0
                && Double.isInfinite(unit.minPower())
                && !Double.isFinite(limits.declared(Series.MIN_POWER, step))) {
            lower = Math.min(0, uncutBase(step));
        }
        if (followsForecast && unit.type().isWeatherDriven()) {
            upper = Math.min(upper, uncutBase(step));
        }
        return Math.min(upper, Math.max(lower, power));
    }
}
