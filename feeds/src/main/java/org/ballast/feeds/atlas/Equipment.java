package org.ballast.feeds.atlas;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ballast.feeds.intake.Intake;
import org.ballast.feeds.table.Row;
import org.ballast.model.admission.Limits;
import org.ballast.model.name.Labels;
import org.ballast.model.series.Series;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitBuilder;
import org.ballast.model.unit.UnitType;
import org.ballast.model.unit.WaterValues;

/** Makes a unit, with its series, of one piece of equipment. */
final class Equipment {
    static final List<String> TYPES =
            List.of("thermal", "hydro", "storage", "wind", "solar", "load", "other_non_dispatchable");

    private static final Duration WATER_VALUE_MARGIN = Duration.ofDays(10);

    private final AtlasObject object;
    private final UnitType type;
    private final UnitBuilder unit;
    private final Intake intake;
    private final Map<Series, Values> series = new EnumMap<>(Series.class);

    Equipment(String kind, AtlasObject object, String zone, Settings early, Intake intake) {
        this.object = object;
        this.intake = intake;
        this.type = switch (kind) {
            case "load" -> object.word("load_type").equals("powertogas") ? UnitType.FLEXIBLE_LOAD : UnitType.LOAD;
            case "other_non_dispatchable" -> UnitType.NON_DISPATCHABLE;
            default -> Labels.find(UnitType.class, kind).orElseThrow();
        };
        this.unit = Unit.builder(object.name(), type, zone)
                .portfolio(object.text("portfolio"))
                .notice(object.duration("setup_delay"))
                .ramp(object.number("maximum_gradient", 0));
        series.put(Series.PLAN, object.values("power"));
        Series.RESERVES.forEach(reserve -> series.put(reserve, object.values(Labels.of(reserve) + "_procured")));
        unit.minPower(standing(Series.MIN_POWER, object.values("minimum_power")).least(Double.NEGATIVE_INFINITY))
                .maxPower(standing(Series.MAX_POWER, object.values("maximum_power"))
                        .most(Double.POSITIVE_INFINITY))
                .variableCost(standing(Series.VARIABLE_COST, object.values("variable_cost"))
                        .most(Double.NaN));
        switch (type) {
            case THERMAL -> thermal();
            case HYDRO -> hydro(early);
            case STORAGE -> storage();
            default -> forecast();
        }
    }

    Unit unit() {
        return unit.build();
    }

    Map<Series, Values> series() {
        return series;
    }

    private void thermal() {
        unit.startupCost(single("startup_cost", "its highest").most(0))
                .startupTime(object.duration("startup_duration"))
                .shutdownTime(object.duration("shutdown_duration"))
                .minimumTimeOn(object.duration("minimum_time_on"))
                .minimumTimeOff(object.duration("minimum_time_off"))
                .minimumTimeStable(object.duration("minimum_stable_power_duration"));
    }

    private void hydro(Settings early) {
        reservoir(object.values("minimum_energy"), object.values("maximum_energy"));
        Row row = object.row("fragment_volumes", "fragment_prices");
        unit.fragments(row.numbers("fragment_volumes")).spreads(row.numbers("fragment_prices"));
        if (!object.text("storage_marginal_value").equalsIgnoreCase("scenario_matrix")) {
            series.put(Series.WATER_VALUE, object.values("storage_marginal_value"));
            return;
        }
        var byTime = new TreeMap<Instant, List<WaterValues.Point>>();
        object.columns("storage_marginal_value").forEach((level, values) -> {
            if (!level.matches("\\d{1,9}(\\.\\d+)?")) {
                row.fault("storage_marginal_value", "in its matrix, the heading '" + level + "' is no stored energy");
                return;
            }
            values.forEach((time, value) -> byTime.computeIfAbsent(time, key -> new ArrayList<>())
                    .add(new WaterValues.Point(time, Double.parseDouble(level), value)));
        });
        // Values are interpolated, so the nearest time on each side of the period stays.
        Optional.ofNullable(early.from())
                .map(from -> byTime.floorKey(from.minus(WATER_VALUE_MARGIN)))
                .ifPresent(first -> byTime.headMap(first).clear());
        Optional.ofNullable(early.to())
                .map(to -> byTime.ceilingKey(to.plus(WATER_VALUE_MARGIN)))
                .ifPresent(last -> byTime.tailMap(last, false).clear());
        List<List<WaterValues.Point>> rows = List.copyOf(byTime.values());
        int fitting = Math.max(
                1,
                Limits.WATER_VALUES_PER_UNIT
                        / rows.stream().mapToInt(List::size).max().orElse(1));
        int every = (rows.size() + fitting - 1) / fitting;
        if (every > 1) {
            intake.warn(
                    "ATLAS",
                    "has more water values than a unit takes, so only one time in " + every
                            + " is kept (--from and --to narrow them)",
                    object.name());
        }
        unit.waterValues(new WaterValues(IntStream.range(0, rows.size())
                .filter(i -> i % every == 0)
                .mapToObj(rows::get)
                .flatMap(List::stream)
                .toList()));
    }

    private void storage() {
        Values capacity = object.values("maximum_energy");
        Values share = object.values("minimum_state_of_charge");
        reservoir(share.isGiven() ? capacity.times(share) : capacity.times(0), capacity);
        unit.chargeEfficiency(object.number("charge_efficiency", 1))
                .dischargeEfficiency(object.number("discharge_efficiency", 1));
        switch (object.word("storage_type")) {
            case "pumpedhydraulicstorage" -> unit.transitionTime(object.duration("transition_duration"));
            case "electricvehicle" ->
                series.put(
                        Series.TRIP_ENERGY, object.values("displacement_energy").growth());
            case "battery", "" -> {}
            default -> object.row().fault("storage_type", "is not Battery, PumpedHydraulicStorage or ElectricVehicle");
        }
    }

    private void reservoir(Values least, Values most) {
        unit.minEnergy(standing(Series.MIN_ENERGY, least).least(Double.NEGATIVE_INFINITY))
                .maxEnergy(standing(Series.MAX_ENERGY, most).most(Double.POSITIVE_INFINITY));
        series.put(Series.STORED_ENERGY, object.values("stored_energy"));
    }

    /** ATLAS counts the base load, wind and solar at their forecast, and the rest at their plan. */
    private void forecast() {
        String load = object.word("load_type");
        if (!List.of("", "baseload", "powertogas", "othernondispatchableload").contains(load)) {
            object.row().fault("load_type", "is not BaseLoad, PowerToGas or OtherNonDispatchableLoad");
        }
        boolean atPlan = type == UnitType.NON_DISPATCHABLE || load.equals("othernondispatchableload");
        if (!atPlan || !requireNonNull(series.get(Series.PLAN)).isGiven()) {
            series.put(Series.FORECAST, object.values("maximum_power_forecast"));
        }
        if (type.isWeatherDriven()) {
            unit.curtailment(single("maximum_curtailment_ratio", "its lowest").least(1));
        }
    }

    /** A value that never changes is standing data alone. */
    private Values standing(Series name, Values values) {
        if (values.varies()) {
            series.put(name, values);
        }
        return values;
    }

    private Values single(String field, String kept) {
        Values values = object.values(field);
        if (values.varies()) {
            intake.warn("ATLAS", field + " changes with time, and " + kept + " value is kept", object.name());
        }
        return values;
    }
}
