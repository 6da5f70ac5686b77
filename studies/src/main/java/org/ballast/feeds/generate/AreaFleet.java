package org.ballast.feeds.generate;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.ballast.model.amount.Amounts;
import org.ballast.model.input.Input;
import org.ballast.model.name.Labels;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitBuilder;
import org.ballast.model.unit.UnitType;
import org.ballast.model.unit.WaterValues;

/** The units of one generated area, planned against its day-ahead price. Its loads take whatever is not exported. */
final class AreaFleet {
    private enum Role {
        LOAD,
        COMBINED_CYCLE,
        GAS_TURBINE,
        COAL,
        ENGINE,
        NUCLEAR,
        WIND,
        SOLAR,
        HYDRO,
        BATTERY,
        PUMPED,
        VEHICLES,
        FLEXIBLE,
        RIVER
    }

    /** Roles are dealt in this order, again and again, so that a small area is viable and a large one has them all. */
    private static final List<Role> MIX = Stream.of(
                    ("load combined_cycle wind hydro gas_turbine solar battery coal flexible river "
                                    + "pumped vehicles combined_cycle engine wind gas_turbine solar coal hydro wind "
                                    + "combined_cycle gas_turbine battery solar wind nuclear combined_cycle engine hydro coal "
                                    + "wind solar gas_turbine combined_cycle river flexible hydro wind gas_turbine combined_cycle")
                            .split(" ", -1))
            .map(label -> Labels.find(Role.class, label).orElseThrow())
            .toList();

    private static final double[] DAILY_PRICE = {
        56, 52, 50, 49, 51, 57, 70, 84, 90, 86, 80, 76, 73, 72, 75, 80, 89, 98, 100, 94, 84, 75, 67, 60
    };
    private static final double TRIPS_PER_DAY = 0.03;
    private static final double LEAST_LOAD_MW = 100;
    private static final int UNITS_PER_PORTFOLIO = 12;

    private final String area;
    private final Hours hours;
    private final Dice dice;
    private final Forecasts forecasts;
    private final double[] prices;
    private final double[] windiness;
    private final long[] supplyKw;
    private final List<Unit> loads = new ArrayList<>();
    private final List<Input> inputs = new ArrayList<>();
    private boolean tripDue;

    /** @param tripDue whether a plant must trip here, however few there are */
    AreaFleet(String area, int size, boolean tripDue, Hours hours, Dice dice) {
        this.area = area;
        this.hours = hours;
        this.dice = dice;
        this.tripDue = tripDue;
        forecasts = new Forecasts(hours, dice);
        double[] wind = dice.drift(hours.count(), 0.97);
        windiness = hours.values(hour -> Math.max(0.05, Math.min(0.9, 0.4 + 0.2 * wind[hour])));
        prices = hours.values(hour -> Amounts.money(DAILY_PRICE[hour % Hours.PER_DAY] - 2 * wind[hour]));
        supplyKw = new long[hours.count()];
        inputs.add(hours.declare(area, Series.DAY_AHEAD_PRICE, hour -> prices[hour]));
        for (int i = 0; i < size; i++) {
            add(MIX.get(i % MIX.size()), i);
        }
    }

    /** The least that its units, loads aside, supply in any hour. */
    double leastSupplyMw() {
        return Math.max(0, Amounts.megawatts(Arrays.stream(supplyKw).min().orElseThrow()));
    }

    /** Gives the loads their plans, so that the plans alone leave no need, and returns everything. */
    List<Input> close(double exportMw) {
        double[] demand = hours.values(hour -> Math.max(LEAST_LOAD_MW, Amounts.megawatts(supplyKw[hour]) - exportMw));
        for (Unit load : loads) {
            double[] plan = hours.values(hour -> -demand[hour] / loads.size());
            plan(load, plan);
            inputs.addAll(forecasts.revise(load, plan, 0.015, load.equals(loads.get(0))));
        }
        inputs.add(hours.declare(area, Series.BALANCE, hour -> Amounts.megawatts(supplyKw[hour])));
        return inputs;
    }

    private void add(Role role, int index) {
        String name = area + "_" + Labels.of(role) + "_" + (index + 1);
        Function<UnitType, UnitBuilder> as =
                type -> Unit.builder(name, type, area).portfolio(area + "_bsp_" + (index / UNITS_PER_PORTFOLIO + 1));
        switch (role) {
            case LOAD -> loads.add(as.apply(UnitType.LOAD).build());
            case NUCLEAR, COAL, COMBINED_CYCLE, GAS_TURBINE, ENGINE ->
                thermal(ThermalKind.valueOf(role.name()).draw(as.apply(UnitType.THERMAL), dice));
            case WIND -> weather(as.apply(UnitType.WIND).fuel("wind"), 0.15, hour -> windiness[hour]);
            case SOLAR -> weather(as.apply(UnitType.SOLAR).fuel("solar"), 0.1, AreaFleet::sunshine);
            case RIVER -> weather(as.apply(UnitType.NON_DISPATCHABLE).fuel("water"), 0.02, hour -> 0.5);
            case HYDRO -> hydro(as.apply(UnitType.HYDRO).fuel("water"));
            case BATTERY -> store(as.apply(UnitType.STORAGE).fuel("battery"), dice.whole(20, 100), 2, 0.95);
            case PUMPED ->
                store(
                        as.apply(UnitType.STORAGE).fuel("water").transitionTime(Duration.ofMinutes(15)),
                        dice.whole(100, 300),
                        8,
                        0.88);
            case VEHICLES -> vehicles(as.apply(UnitType.STORAGE).fuel("vehicles"));
            case FLEXIBLE -> flexible(as.apply(UnitType.FLEXIBLE_LOAD));
        }
    }

    private void plan(Unit unit, double[] plan) {
        inputs.add(unit);
        declare(unit, Series.PLAN, hour -> plan[hour]);
        Arrays.setAll(supplyKw, hour -> supplyKw[hour] + Amounts.kilowatts(plan[hour]));
    }

    private void declare(Unit unit, Series series, IntToDoubleFunction value) {
        inputs.add(hours.declare(unit.name(), series, value));
    }

    private void thermal(Unit unit) {
        boolean baseLoad = unit.variableCost() < 45;
        double reserve = baseLoad ? Math.rint(0.03 * unit.maxPower()) : 0;
        double[] plan = ThermalKind.plan(unit, prices, reserve);
        plan(unit, plan);
        if (baseLoad) {
            declare(unit, Series.AFRR_UP, hour -> reserve);
            declare(unit, Series.AFRR_DOWN, hour -> reserve);
        }
        for (int day = hours.periodStart(); day < hours.periodEnd(); day += Hours.PER_DAY) {
            int hour = day + (tripDue ? 18 : dice.whole(0, Hours.PER_DAY - 1));
            if (plan[hour] > 0 && (tripDue || dice.chance(TRIPS_PER_DAY))) {
                tripDue = false;
                Instant trip = hours.start(hour).plus(Duration.ofMinutes(15L * dice.whole(0, 3)));
                var outage = new Segment(trip, hours.start(hour + dice.whole(2, 6)), 0);
                Instant warning = trip.minus(Duration.ofMinutes(dice.whole(1, 30)));
                inputs.add(new Update(unit.name(), Series.MAX_POWER, warning, 0, List.of(outage)));
            }
        }
    }

    private void weather(UnitBuilder builder, double error, IntToDoubleFunction share) {
        Unit unit = builder.maxPower(dice.whole(30, 250))
                .variableCost(Amounts.money(dice.between(-10, 3)))
                .build();
        double site = dice.between(0.85, 1.1);
        double[] plan = hours.values(hour -> Math.rint(10 * unit.maxPower() * site * share.applyAsDouble(hour)) / 10);
        plan(unit, plan);
        inputs.addAll(forecasts.revise(unit, plan, error, false));
    }

    private static double sunshine(int hour) {
        return Math.max(0, 0.7 * StrictMath.sin(Math.PI * (hour % Hours.PER_DAY - 6.5) / 10));
    }

    /** Its inflow is taken to match its plan, so the declared level is flat. */
    private void hydro(UnitBuilder builder) {
        int size = dice.whole(80, 350);
        double reservoir = 200.0 * size;
        double value = dice.whole(65, 95);
        Unit unit = builder.minPower(0)
                .maxPower(size)
                .ramp(Math.rint(size / 5.0))
                .minEnergy(0)
                .maxEnergy(reservoir)
                .waterValues(new WaterValues(List.of(
                        new WaterValues.Point(hours.first(), 0, value + 25),
                        new WaterValues.Point(hours.first(), reservoir, value - 25))))
                .build();
        // B6: the default fragments are sevenths of Pmax, priced 10 apart around the water value.
        plan(
                unit,
                hours.values(hour ->
                        size * Math.max(0, Math.min(6, Math.floor((prices[hour] - value + 40) / 10))) / 7));
        declare(unit, Series.STORED_ENERGY, hour -> reservoir / 2);
        declare(unit, Series.MFRR_UP, hour -> Math.floor(size / 10.0));
    }

    /** Stores two fifths of its capacity at night, and gives them back at the evening peak. */
    private void store(UnitBuilder builder, int size, int hoursOfStorage, double efficiency) {
        double capacity = (double) size * hoursOfStorage;
        Unit unit = reservoir(builder, capacity, efficiency)
                .minPower(-size)
                .maxPower(size)
                .build();
        double hourly = 0.1 * capacity;
        plan(
                unit,
                hours.values(hour ->
                        during(hour, 1, 5) * -hourly / efficiency + during(hour, 16, 20) * hourly * efficiency));
        level(unit, 0.3 * capacity);
        double middle = dice.whole(68, 82);
        declare(unit, Series.UP_PRICE, hour -> middle + 30);
        declare(unit, Series.DOWN_PRICE, hour -> middle - 30);
    }

    /** Charges at night for the trips of the morning and the evening. */
    private void vehicles(UnitBuilder builder) {
        int size = dice.whole(20, 80);
        double efficiency = 0.9;
        Unit unit = reservoir(builder, 8.0 * size, efficiency)
                .minPower(-size)
                .maxPower(0)
                .build();
        plan(unit, hours.values(hour -> during(hour, 0, 4) * -0.5 * size));
        declare(
                unit,
                Series.TRIP_ENERGY,
                hour -> (during(hour, 7, 9) + during(hour, 17, 19)) * 0.5 * size * efficiency);
        level(unit, 3.0 * size);
        declare(unit, Series.UP_PRICE, hour -> 110);
        declare(unit, Series.DOWN_PRICE, hour -> 35);
    }

    private static UnitBuilder reservoir(UnitBuilder unit, double capacity, double efficiency) {
        return unit.minEnergy(0)
                .maxEnergy(capacity)
                .chargeEfficiency(efficiency)
                .dischargeEfficiency(efficiency);
    }

    /** S6: from the end of the first hour, the level follows the position. */
    private void level(Unit unit, double energy) {
        var first = new Segment(hours.start(0), hours.start(1), Amounts.power(energy));
        inputs.add(new Update(unit.name(), Series.STORED_ENERGY, Input.OUTSET, 0, List.of(first)));
    }

    private void flexible(UnitBuilder builder) {
        int size = dice.whole(20, 120);
        Unit unit = builder.variableCost(dice.whole(180, 400)).build();
        plan(unit, hours.values(hour -> -0.7 * size));
        declare(unit, Series.FORECAST, hour -> -size);
        declare(unit, Series.DOWN_PRICE, hour -> 20);
    }

    private static int during(int hour, int from, int to) {
        return hour % Hours.PER_DAY >= from && hour % Hours.PER_DAY < to ? 1 : 0;
    }
}
