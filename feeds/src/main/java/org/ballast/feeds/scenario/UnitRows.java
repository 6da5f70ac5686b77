package org.ballast.feeds.scenario;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ballast.feeds.table.Row;
import org.ballast.model.admission.GridRules;
import org.ballast.model.admission.InputRules;
import org.ballast.model.admission.Limits;
import org.ballast.model.amount.Amounts;
import org.ballast.model.grid.BusShares;
import org.ballast.model.input.Input;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitType;
import org.ballast.model.unit.WaterValues;

/** Units and their water values. A unit may be listed again with a later issue time. */
final class UnitRows {
    private final Settings settings;
    private final KnownNames buses;
    private final List<Unit> units = new ArrayList<>();
    private final KnownNames names = new KnownNames("unit");
    private final Map<List<Object>, Long> lines = new HashMap<>();
    private final Map<String, List<WaterValues.Point>> waterValues = new HashMap<>();

    UnitRows(Settings settings, KnownNames buses) {
        this.buses = buses;
        this.settings = settings;
    }

    KnownNames names() {
        return names;
    }

    void unit(Row row) {
        Unit unit = Unit.builder(row.required("name"), row.choice("type", UnitType.class), row.required("zone"))
                .portfolio(row.text("portfolio"))
                .fuel(row.text("fuel"))
                .eic(row.text("eic"))
                .bus(row.text("bus"))
                .issuedAt(row.time("issued_at", Input.OUTSET))
                .retiredAt(row.has("retired_at") ? row.time("retired_at") : null)
                .minPower(row.number("min_power", Double.NEGATIVE_INFINITY))
                .maxPower(row.number("max_power", Double.POSITIVE_INFINITY))
                .ramp(row.number("ramp", 0))
                .variableCost(row.number("variable_cost", Double.NaN))
                .startupCost(row.number("startup_cost", 0))
                .notice(row.duration("notice"))
                .startupTime(row.duration("startup_time"))
                .shutdownTime(row.duration("shutdown_time"))
                .minimumTimeOn(row.duration("min_on"))
                .minimumTimeOff(row.duration("min_off"))
                .minimumTimeStable(row.duration("min_stable"))
                .transitionTime(row.duration("transition_time"))
                .minEnergy(row.number("min_energy", Double.NEGATIVE_INFINITY))
                .maxEnergy(row.number("max_energy", Double.POSITIVE_INFINITY))
                .chargeEfficiency(row.number("charge_efficiency", 1))
                .dischargeEfficiency(row.number("discharge_efficiency", 1))
                .curtailment(row.number("curtailment", 1))
                .fragments(row.numbers("fragments"))
                .spreads(row.numbers("spreads"))
                .build();
        row.faults(InputRules.check(unit, settings));
        if (row.isSound() && BusShares.parse(unit.bus()).keySet().stream().anyMatch(buses::lacks)) {
            row.faults(GridRules.checkBus(unit.name(), unit.bus(), buses.all()).stream()
                    .toList());
        }
        Long earlier = lines.putIfAbsent(List.of(unit.name(), unit.issuedAt()), row.line());
        if (earlier != null) {
            row.fault("name", "'" + unit.name() + "' is already on line " + earlier);
        }
        if (names.add(unit.name()) == Limits.UNITS + 1) {
            row.fault("name", "is past the limit of " + Limits.UNITS + " units");
        }
        if (row.isSound()) {
            units.add(unit);
        }
    }

    void waterValue(Row row) {
        String unit = row.required("unit");
        names.check(row, "unit", unit);
        var point = new WaterValues.Point(row.time("time"), bounded(row, "energy"), bounded(row, "value"));
        if (!row.isSound()) {
            return;
        }
        Long earlier = lines.putIfAbsent(List.of(unit, point.time(), point.energy()), row.line());
        if (earlier != null) {
            row.fault("energy", "line " + earlier + " already gives a value for this unit, time and energy");
        }
        List<WaterValues.Point> points = waterValues.computeIfAbsent(unit, name -> new ArrayList<>());
        points.add(point);
        if (points.size() == Limits.WATER_VALUES_PER_UNIT + 1) {
            row.fault("unit", "has more than the limit of " + Limits.WATER_VALUES_PER_UNIT + " water values");
        }
    }

    private static double bounded(Row row, String column) {
        double value = row.number(column);
        if (Math.abs(value) > Limits.MAGNITUDE) {
            row.fault(column, value + " is past the limit of " + Amounts.text(Limits.MAGNITUDE));
        }
        return value;
    }

    List<Unit> units() {
        return units.stream()
                .map(unit -> unit.toBuilder()
                        .waterValues(new WaterValues(waterValues.getOrDefault(unit.name(), List.of())))
                        .build())
                .toList();
    }
}
