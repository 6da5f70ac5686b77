package org.ballast.feeds.elexon;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Timeline;
import org.ballast.model.series.Update;
import org.ballast.model.unit.UnitType;

/** All that some files say of one Balancing Mechanism unit. */
final class BmUnit {
    /** The shape of Elexon's ids and of the grid operator's. */
    static final Pattern ID =
            Pattern.compile("[TEIM2CV]_[A-Z0-9_-]{3,}|(?i:[TEIM2CV]_[\\w-]{3,}\\d\\w?|[A-Z0-9]{4,5}-\\d[A-Z0-9]{0,2})");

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

    /** What tables give of its other series. */
    final List<Update> others = new ArrayList<>();

    String gridId = "";
    String eic = "";
    String fuel = "";
    String party = "";

    BmUnit(String id) {
        this.id = id;
    }

    /** Takes over what was gathered under another of its names. */
    void absorb(BmUnit alias) {
        plans.addAll(alias.plans);
        exportLimits.addAll(alias.exportLimits);
        importLimits.addAll(alias.importLimits);
        acceptances.addAll(alias.acceptances);
        pairs.addAll(alias.pairs);
        dynamics.addAll(alias.dynamics);
        others.addAll(alias.others);
        eic = eic.isEmpty() ? alias.eic : eic;
        fuel = fuel.isEmpty() ? alias.fuel : fuel;
        party = party.isEmpty() ? alias.party : party;
    }

    /** Whether more is known of it than the registry says. */
    boolean hasData() {
        return Stream.of(plans, exportLimits, importLimits, pairs, dynamics, others)
                .anyMatch(list -> !list.isEmpty());
    }

    /** The spans in which it offers any volume. */
    List<Segment> offered() {
        return pairs.stream()
                .map(Pair::width)
                .filter(width -> width.value() > 0 || width.endValue() > 0)
                .toList();
    }

    /** The least of 0 and of its plans; with no import limit, also of what it was told or offered to go down to. */
    double lowestLevel() {
        if (!importLimits.isEmpty()) {
            return lowest(plans);
        }
        Timeline plan = timeline(plans);
        Map<List<Instant>, Double> widths = pairs.stream()
                .filter(pair -> pair.number() < 0)
                .distinct()
                .map(Pair::width)
                .collect(Collectors.toMap(
                        width -> List.of(width.start(), width.end()),
                        width -> Math.min(width.value(), width.endValue()),
                        Double::sum));
        // Pairs are declared for a whole period, wide enough for its highest plan.
        return widths.entrySet().stream()
                .flatMapToDouble(width -> plan
                        .overlapping(
                                width.getKey().get(0).toEpochMilli(),
                                width.getKey().get(1).toEpochMilli())
                        .stream()
                        .mapToDouble(piece -> Math.max(piece.value(), piece.endValue()) - width.getValue())
                        .max()
                        .stream())
                .reduce(Math.min(lowest(plans), lowest(acceptances)), Math::min);
    }

    /** Levels as they stand once the last of them is known. */
    static Timeline timeline(List<Level> levels) {
        var timeline = new Timeline();
        levels.stream()
                .sorted(Comparator.comparing(Level::sequence))
                .forEachOrdered(level -> timeline.apply(
                        new Update("", Series.PLAN, level.notifiedAt(), 0, List.of(level.segment())),
                        level.notifiedAt()));
        return timeline;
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
            default -> lowest(importLimits) < 0 || lowestLevel() < 0 ? UnitType.STORAGE : UnitType.THERMAL;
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
