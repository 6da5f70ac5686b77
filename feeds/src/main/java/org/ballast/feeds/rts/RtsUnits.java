package org.ballast.feeds.rts;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.ballast.feeds.table.Columns;
import org.ballast.feeds.table.Row;
import org.ballast.model.amount.Amounts;
import org.ballast.model.time.Durations;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitBuilder;
import org.ballast.model.unit.UnitType;

/** Turns the rows of {@code gen.csv} into units. */
final class RtsUnits {
    private static final int HEAT_RATE_SEGMENTS = 4;
    private static final Columns COLUMNS = Columns.atLeast(
            "GEN UID",
            "Bus ID",
            "Unit Type",
            "Fuel",
            "PMax MW",
            "PMin MW",
            "Min Down Time Hr",
            "Min Up Time Hr",
            "Ramp Rate MW/Min",
            "Start Heat Cold MBTU",
            "Fuel Price $/MMBTU",
            "Output_pct_0",
            "HR_avg_0");

    private record Store(double capacityMwh, double initialMwh) {}

    private final List<Unit> units = new ArrayList<>();
    private final Map<String, Store> stores = new HashMap<>();

    RtsUnits(RtsFiles files, RtsNetwork network) {
        files.read(
                "storage.csv", Columns.atLeast("GEN UID", "Max Volume GWh", "Initial Volume GWh", "position"), row -> {
                    if (row.text("position").equalsIgnoreCase("head")) {
                        stores.put(
                                row.text("GEN UID"),
                                new Store(
                                        Amounts.power(1000 * row.number("Max Volume GWh")),
                                        Amounts.power(1000 * row.number("Initial Volume GWh"))));
                    }
                });
        files.read("gen.csv", COLUMNS, row -> type(row).ifPresent(type -> add(row, type, network.area(row, "Bus ID"))));
    }

    List<Unit> units() {
        return units;
    }

    double initialEnergy(Unit store) {
        return requireNonNull(stores.get(store.name())).initialMwh;
    }

    /** Synchronous condensers give no power, and the solution has no plan for the solar-thermal plant. */
    private static Optional<UnitType> type(Row row) {
        return Optional.ofNullable(
                switch (row.text("Unit Type")) {
                    case "CT", "CC", "STEAM", "NUCLEAR" -> UnitType.THERMAL;
                    case "HYDRO", "ROR" -> UnitType.HYDRO;
                    case "STORAGE" -> UnitType.STORAGE;
                    case "WIND" -> UnitType.WIND;
                    case "PV" -> UnitType.SOLAR;
                    case "RTPV" -> UnitType.NON_DISPATCHABLE;
                    case "SYNC_COND", "CSP" -> null;
                    default -> {
                        row.fault("Unit Type", "'" + row.text("Unit Type") + "' is no unit type of RTS-GMLC");
                        yield null;
                    }
                });
    }

    private void add(Row row, UnitType type, String area) {
        String fuel = row.text("Fuel").toLowerCase(Locale.ROOT).replaceFirst("^ng$", "gas");
        UnitBuilder unit = Unit.builder(row.required("GEN UID"), type, area)
                .portfolio(area + "-" + fuel)
                .fuel(fuel)
                .bus(row.text("Bus ID"))
                .maxPower(row.number("PMax MW"));
        switch (type) {
            case THERMAL -> thermal(row, unit);
            case STORAGE -> storage(row, unit);
            // Water that is not turbined is lost, so it has no value and no spread.
            case HYDRO -> unit.variableCost(0).fragments(List.of(1.0)).spreads(List.of(0.0));
            default -> unit.variableCost(0);
        }
        units.add(unit.build());
    }

    private static void thermal(Row row, UnitBuilder unit) {
        double fuelPrice = row.number("Fuel Price $/MMBTU");
        unit.minPower(row.number("PMin MW"))
                .ramp(row.number("Ramp Rate MW/Min"))
                .variableCost(Amounts.money(fuelPrice * heatRate(row) / 1000 + row.number("VOM", 0)))
                .startupCost(Amounts.money(
                        fuelPrice * row.number("Start Heat Cold MBTU") + row.number("Non Fuel Start Cost $", 0)))
                .minimumTimeOn(Durations.ofMinutes(60 * row.number("Min Up Time Hr")))
                .minimumTimeOff(Durations.ofMinutes(60 * row.number("Min Down Time Hr")))
                .startupTime(startupTime(row));
    }

    /** BTU per kWh for one more MW between Pmin and Pmax; the average at Pmin for a unit that gives no such figure. */
    private static double heatRate(Row row) {
        double heat = 0;
        double span = 0;
        for (int i = 1;
                i <= HEAT_RATE_SEGMENTS
                        && row.has("HR_incr_" + i)
                        && !row.text("HR_incr_" + i).equals("NA");
                i++) {
            double width = row.number("Output_pct_" + i) - row.number("Output_pct_" + (i - 1));
            heat += width * row.number("HR_incr_" + i);
            span += width;
        }
        return heat > 0 ? heat / span : row.number("HR_avg_0");
    }

    /** The "Start Time" columns say how soon a stopped unit cools, not how long it takes to start. */
    private static Duration startupTime(Row row) {
        return switch (row.text("Unit Type")) {
            case "CT" -> Duration.ofMinutes(5);
            case "CC" -> Duration.ofHours(1);
            case "STEAM" -> Duration.ofHours(row.text("Fuel").equals("Coal") ? 4 : 2);
            default -> Duration.ofHours(12);
        };
    }

    private void storage(Row row, UnitBuilder unit) {
        Store store = stores.get(row.text("GEN UID"));
        if (store == null) {
            row.fault("GEN UID", "has no head reservoir in storage.csv");
            return;
        }
        double efficiency = Amounts.power(Math.sqrt(row.number("Storage Roundtrip Efficiency") / 100));
        unit.minPower(-row.number("Pump Load MW"))
                .minEnergy(0)
                .maxEnergy(store.capacityMwh)
                .chargeEfficiency(efficiency)
                .dischargeEfficiency(efficiency);
    }
}
