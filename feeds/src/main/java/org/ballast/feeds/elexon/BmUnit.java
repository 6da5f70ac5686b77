package org.ballast.feeds.elexon;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.ballast.model.series.Segment;
import org.ballast.model.unit.UnitType;

/** All that some files say of one Balancing Mechanism unit. */
final class BmUnit {
    /** A level as it was notified. */
    record Level(Segment segment, long sequence, Instant notifiedAt) {}

    /** A bid-offer pair: a band of so many MW, above the plan for a positive number and below it for a negative one. */
    record Pair(int number, Segment width, double bid, double offer) {}

    /** Dynamic data, which holds until it is declared again. */
    record Dynamic(String dataset, Instant from, double value) {}

    final String id;
    final List<Level> plans = new ArrayList<>();
    final List<Level> exportLimits = new ArrayList<>();
    final List<Level> importLimits = new ArrayList<>();
    final List<Level> acceptances = new ArrayList<>();
    final List<Pair> pairs = new ArrayList<>();
    final List<Dynamic> dynamics = new ArrayList<>();

    String gridId = "";
    String eic = "";
    String fuel = "";
    String party = "";

    BmUnit(String id) {
        this.id = id;
    }

    /** Whether more is known of it than the registry says. */
    boolean hasData() {
        return Stream.of(plans, exportLimits, importLimits, pairs, dynamics).anyMatch(list -> !list.isEmpty());
    }

    /** The spans in which it offers any volume. */
    List<Segment> offered() {
        return pairs.stream()
                .map(Pair::width)
                .filter(width -> width.value() > 0 || width.endValue() > 0)
                .toList();
    }

    /** The least of its plans and of 0. */
    double lowestPlan() {
        return lowest(plans);
    }

    /** Only a unit that offers volume can move. One whose fuel is not known is a store if it can import. */
    UnitType type() {
        if (offered().isEmpty()) {
            return UnitType.NON_DISPATCHABLE;
        }
        return switch (fuel.toUpperCase(Locale.ROOT)) {
            case "WIND" -> UnitType.WIND;
            case "SOLAR" -> UnitType.SOLAR;
            case "PS" -> UnitType.STORAGE;
            case "NPSHYD" -> UnitType.HYDRO;
            case "CCGT", "OCGT", "COAL", "OIL", "NUCLEAR", "BIOMASS" -> UnitType.THERMAL;
            default -> lowest(importLimits) < 0 || lowestPlan() < 0 ? UnitType.STORAGE : UnitType.THERMAL;
        };
    }

    /** Whether its id is that of a power station, not of a supplier's customers or an interconnector's user. */
    boolean isStation() {
        return id.matches("[TEM]_.*");
    }

    private static double lowest(List<Level> levels) {
        return levels.stream()
                .mapToDouble(level ->
                        Math.min(level.segment().value(), level.segment().endValue()))
                .reduce(0, Math::min);
    }
}
