package org.ballast.feeds.pypsa;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.ballast.feeds.intake.Intake;
import org.ballast.model.amount.Amounts;
import org.ballast.model.series.Series;
import org.ballast.model.time.Durations;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitBuilder;
import org.ballast.model.unit.UnitType;

/** Makes units of a network's components, and keeps what they inject. */
final class Fleet {
    private final Snapshots snapshots;
    private final Buses buses;
    private final Intake intake;
    private final Map<String, double[]> balanceByZone = new TreeMap<>();
    private final Map<String, double[]> demandByBus = new HashMap<>();

    private final Map<String, String> busByUnit = new LinkedHashMap<>();

    Fleet(Snapshots snapshots, Buses buses, Intake intake) {
        this.snapshots = snapshots;
        this.buses = buses;
        this.intake = intake;
    }

    /** The sum of the plans in each zone that has a unit. */
    Map<String, double[]> balances() {
        return balanceByZone;
    }

    Map<String, String> busByUnit() {
        return busByUnit;
    }

    double demand(String bus, int snapshot) {
        double[] demand = demandByBus.get(bus);
        return demand == null ? 0 : Math.max(0, demand[snapshot]);
    }

    void generator(Component generator, String bus) {
        double sign = generator.number("sign", 1);
        double capacity = generator.capacity("p_nom");
        double[] lowest =
                scaled(generator.values(sign < 0 ? "p_max_pu" : "p_min_pu", sign < 0 ? 1 : 0), capacity * sign);
        double[] highest =
                scaled(generator.values(sign < 0 ? "p_min_pu" : "p_max_pu", sign < 0 ? 0 : 1), capacity * sign);
        UnitType type = type(generator.row().text("carrier"), least(lowest), most(highest));
        String name = name(generator);
        UnitBuilder unit = builder(generator, name, type, bus);
        double[] plan = scaled(generator.result("p"), sign);
        if (!type.moves()) {
            add(unit, bus, plan);
            return;
        }
        double[] cost = scaled(generator.values("marginal_cost", 0), sign == 0 ? 1 : 1 / sign);
        double ramp = Math.min(
                generator.number("ramp_limit_up", Double.POSITIVE_INFINITY),
                generator.number("ramp_limit_down", Double.POSITIVE_INFINITY));
        if (Double.isFinite(ramp)) {
            unit.ramp(Math.max(
                    Amounts.RESOLUTION,
                    Amounts.power(ramp * capacity * Math.abs(sign) / Durations.minutes(snapshots.length()))));
        }
        if (generator.flag("committable")) {
            unit.startupCost(generator.number("start_up_cost", 0))
                    .minimumTimeOn(snapshots.length().multipliedBy((int) generator.number("min_up_time", 0)))
                    .minimumTimeOff(snapshots.length().multipliedBy((int) generator.number("min_down_time", 0)));
        } else if (type == UnitType.THERMAL && Amounts.power(most(lowest)) > 0) {
            intake.warn("PyPSA", "must run, as it has a minimum and is not committable, but Ballast may stop it", name);
        }
        if (type == UnitType.HYDRO) {
            unit.fragments(List.of(1.0)).spreads(List.of(0.0));
        }
        add(limited(unit.variableCost(Amounts.money(cost[0])), name, lowest, highest, capacity * sign), bus, plan);
        addIfVarying(name, Series.VARIABLE_COST, cost);
        if (type == UnitType.FLEXIBLE_LOAD) {
            intake.add(snapshots.update(name, Series.FORECAST, i -> lowest[i]));
        }
        reportUnused(
                generator,
                "marginal_cost_quadratic",
                "stand_by_cost",
                "shut_down_cost",
                "ramp_limit_start_up",
                "ramp_limit_shut_down",
                "e_sum_max");
    }

    /** A generator that stands for shed load is not moved: the mechanism has its own price for that. */
    private static UnitType type(String carrier, double lowest, double highest) {
        String text = carrier.toLowerCase(Locale.ROOT);
        if (lowest < 0) {
            return highest > 0 ? UnitType.STORAGE : UnitType.FLEXIBLE_LOAD;
        } else if (text.contains("wind")) {
            return UnitType.WIND;
        } else if (text.matches(".*(solar|photovolt|(?<![a-z])pv(?![a-z])).*")) {
            return UnitType.SOLAR;
        } else if (text.matches("ror|run.of.(the.)?river|load|.*shedding|voll")) {
            return UnitType.NON_DISPATCHABLE;
        }
        return text.matches(".*(hydro(?!gen)|reservoir).*") ? UnitType.HYDRO : UnitType.THERMAL;
    }

    void load(Component load, String bus) {
        double[] plan =
                scaled(load.hasSeries("p") ? load.result("p") : load.values("p_set", 0), load.number("sign", -1));
        add(builder(load, name(load), UnitType.LOAD, bus), bus, plan);
        double[] demand = demandByBus.computeIfAbsent(bus, key -> new double[plan.length]);
        Arrays.setAll(demand, i -> demand[i] - plan[i]);
    }

    void storageUnit(Component store, String bus) {
        double capacity = store.capacity("p_nom");
        double[] lowest = scaled(store.values("p_min_pu", -1), capacity);
        double[] highest = scaled(store.values("p_max_pu", 1), capacity);
        double charge = store.number("efficiency_store", 1);
        boolean pumps = charge > 0 && least(store.values("p_min_pu", -1)) < 0;
        String name = name(store);
        UnitBuilder unit = builder(store, name, pumps ? UnitType.STORAGE : UnitType.HYDRO, bus)
                .minEnergy(0)
                .maxEnergy(Amounts.power(capacity * store.number("max_hours", 1)))
                .chargeEfficiency(pumps ? charge : 1)
                .dischargeEfficiency(store.number("efficiency_dispatch", 1));
        double[] plan = store.result("p");
        if (!store.hasSeries("p")) {
            double[] out = store.result("p_dispatch");
            double[] in = store.result("p_store");
            Arrays.setAll(plan, i -> out[i] - in[i]);
        }
        add(limited(priced(unit, store), name, pumps ? lowest : new double[plan.length], highest, capacity), bus, plan);
        levels(store, name, "state_of_charge", "cyclic_state_of_charge");
    }

    void store(Component store, String bus) {
        double capacity = store.capacity("e_nom");
        double[] lowest = scaled(store.values("e_min_pu", 0), capacity);
        double[] highest = scaled(store.values("e_max_pu", 1), capacity);
        String name = name(store);
        add(
                priced(builder(store, name, UnitType.STORAGE, bus), store)
                        .minEnergy(Amounts.power(least(lowest)))
                        .maxEnergy(Amounts.power(most(highest))),
                bus,
                store.result("p"));
        addIfVarying(name, Series.MIN_ENERGY, lowest);
        addIfVarying(name, Series.MAX_ENERGY, highest);
        levels(store, name, "e", "e_cyclic");
        intake.warn(
                "PyPSA",
                "a store has no limit on its power, so no market is offered it until units.csv gives one",
                name);
    }

    /** The end of a link to heat, gas or the like. What it takes or gives stays as it was planned. */
    void converter(Component link, String bus, double[] taken) {
        String name = name(link);
        add(builder(link, name, UnitType.NON_DISPATCHABLE, bus), bus, scaled(taken, -1));
        intake.warn("PyPSA", "a link to another carrier keeps its plan, and is never activated", name);
    }

    /** A store's marginal cost is that of wear, not the worth of its energy, for which its zone's price is used. */
    private UnitBuilder priced(UnitBuilder unit, Component store) {
        return buses.havePrices() ? unit : unit.variableCost(Amounts.money(store.number("marginal_cost", 0)));
    }

    /** Each level is that at the end of its snapshot. */
    private void levels(Component store, String name, String attribute, String cyclic) {
        double[] levels = store.result(attribute);
        double first = store.flag(cyclic) ? levels[levels.length - 1] : store.number(attribute + "_initial", 0);
        intake.add(snapshots.linear(name, Series.STORED_ENERGY, i -> i == 0 ? first : levels[i - 1], i -> levels[i]));
        reportUnused(store, "standing_loss", "inflow");
    }

    /** Where the upper limit changes with time, the standing one is the capacity. */
    private UnitBuilder limited(UnitBuilder unit, String name, double[] lowest, double[] highest, double capacity) {
        addIfVarying(name, Series.MIN_POWER, lowest);
        addIfVarying(name, Series.MAX_POWER, highest);
        boolean produces = varies(highest) && most(highest) > 0;
        return unit.minPower(Amounts.power(least(lowest)))
                .maxPower(Amounts.power(produces ? Math.max(capacity, most(highest)) : most(highest)));
    }

    private static boolean varies(double[] values) {
        return Amounts.power(least(values)) != Amounts.power(most(values));
    }

    private void addIfVarying(String name, Series series, double[] values) {
        if (varies(values)) {
            intake.add(snapshots.update(name, series, i -> values[i]));
        }
    }

    private void reportUnused(Component component, String... attributes) {
        Stream.of(attributes)
                .filter(attribute -> component.number(attribute, 0) != 0
                        && !(attribute.startsWith("ramp") && component.number(attribute, 1) == 1))
                .forEach(attribute -> intake.warn("PyPSA", "not used: " + attribute + " of", component.name()));
    }

    private String name(Component component) {
        return component.freeName(name -> intake.roster().named(name).isPresent());
    }

    private UnitBuilder builder(Component component, String name, UnitType type, String bus) {
        return Unit.builder(name, type, buses.zone(bus)).fuel(component.row().text("carrier"));
    }

    private void add(UnitBuilder builder, String bus, double[] plan) {
        Unit unit = builder.build();
        intake.add(unit);
        busByUnit.put(unit.name(), bus);
        intake.add(snapshots.update(unit.name(), Series.PLAN, i -> plan[i]));
        double[] balance = balanceByZone.computeIfAbsent(buses.zone(bus), zone -> new double[plan.length]);
        Arrays.setAll(balance, i -> balance[i] + Amounts.power(plan[i]));
    }

    private static double[] scaled(double[] values, double factor) {
        return Arrays.stream(values).map(value -> value * factor).toArray();
    }

    private static double least(double[] values) {
        return Arrays.stream(values).min().orElseThrow();
    }

    private static double most(double[] values) {
        return Arrays.stream(values).max().orElseThrow();
    }
}
