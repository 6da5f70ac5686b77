package org.ballast.feeds.intake;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.ballast.model.settings.Area;
import org.ballast.model.settings.Border;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Grid;
import org.ballast.model.unit.Unit;
import org.jspecify.annotations.Nullable;

/** The units, zones and borders that a feed's codes are matched against, by EIC code, alias or name. */
public final class Roster {
    private final @Nullable Settings settings;
    private final boolean addsUnits;
    private final SortedMap<String, Unit> units = new TreeMap<>();
    private final Map<String, String> unitByFittedName = new HashMap<>();
    private final Map<String, Set<String>> unitsByEic = new HashMap<>();
    private final NavigableMap<String, String> unitByAlias = new TreeMap<>();
    private final Map<String, Set<String>> aliasesByUnit = new HashMap<>();
    private final List<Border> borders = new ArrayList<>();
    private final Map<String, String> zoneByCode = new HashMap<>();
    private final SortedSet<String> zones = new TreeSet<>();
    private Supplier<? extends Collection<String>> findOrders = List::of;
    private @Nullable List<String> orders;

    /**
     * Knows the zones of the settings and these units.
     *
     * @param settings null to take every zone that a feed names
     * @param addsUnits whether a unit that is not known is defined from what the feed says of it
     */
    public Roster(@Nullable Settings settings, Collection<Unit> units, boolean addsUnits) {
        this.settings = settings;
        this.addsUnits = addsUnits;
        units.forEach(this::define);
        if (settings != null) {
            zones.addAll(settings.zones());
            borders.addAll(settings.borders());
            zones.forEach(zone -> zoneByCode.put(Codes.fit(zone, Codes.AREA_LENGTH), zone));
            for (Area area : settings.areas()) {
                zoneByCode.putIfAbsent(area.name(), area.zones().get(0));
                zoneByCode.putIfAbsent(area.eic(), area.zones().get(0));
            }
        }
    }

    /** Knows nothing, and takes every unit and zone that a feed names. */
    public static Roster open() {
        return new Roster(null, List.of(), true);
    }

    public Optional<Settings> settings() {
        return Optional.ofNullable(settings);
    }

    /** The steps of the settings, or else quarter hours. */
    public Grid grid() {
        return settings == null ? new Grid(Duration.ofMinutes(15)) : settings.grid();
    }

    /** Says where to find the ids of the outside orders that a response may name. They are asked for once, if at all. */
    public Roster withOrders(Supplier<? extends Collection<String>> ids) {
        findOrders = ids;
        return this;
    }

    public List<String> orders() {
        if (orders == null) {
            orders = List.copyOf(new TreeSet<>(findOrders.get()));
        }
        return orders;
    }

    public boolean addsUnits() {
        return addsUnits;
    }

    public List<String> zones() {
        return List.copyOf(zones);
    }

    public Collection<Unit> units() {
        return Collections.unmodifiableCollection(units.values());
    }

    /** The zone that a code stands for. With no settings, a code that is not known becomes a zone. */
    public Optional<String> zone(String code) {
        Optional<String> known = knownZone(code);
        if (known.isPresent() || code.isEmpty() || settings != null) {
            return known;
        }
        // A dot would split the key of the zone's settings.
        String zone = code.replace('.', '_');
        zones.add(zone);
        return Optional.of(zone);
    }

    /** The zone with this name or code, else with its bidding zone's other name, else with either in another case. */
    public Optional<String> knownZone(String code) {
        List<String> names = Stream.concat(Stream.of(code), BiddingZones.otherName(code).stream())
                .filter(name -> !name.isEmpty())
                .toList();
        return names.stream()
                .map(name -> zones.contains(name) ? name : zoneByCode.get(name))
                .filter(Objects::nonNull)
                .findFirst()
                .or(() -> Optional.of(zones.stream()
                                .filter(zone -> names.stream().anyMatch(zone::equalsIgnoreCase))
                                .toList())
                        .filter(alike -> alike.size() == 1)
                        .map(alike -> alike.get(0)));
    }

    public List<Border> borders() {
        return List.copyOf(borders);
    }

    /** The only border between two zones, whichever way it runs. With no settings, it is made if there is none. */
    public Optional<Border> border(String from, String to) {
        List<Border> between = borders.stream()
                .filter(border -> Set.of(from, to).equals(Set.of(border.from(), border.to())))
                .toList();
        if (between.isEmpty() && settings == null) {
            borders.add(new Border(from + "-" + to, from, to));
            return border(from, to);
        }
        return between.size() == 1 ? Optional.of(between.get(0)) : Optional.empty();
    }

    /** The unit that some codes stand for. An EIC code outranks a name, and a name outranks an alias. */
    public Optional<Unit> unit(List<String> codes) {
        return Stream.<Function<String, @Nullable String>>of(
                        this::onlyUnitWithEic,
                        code -> units.containsKey(code) ? code : unitByFittedName.get(code),
                        unitByAlias::get)
                .flatMap(lookup -> codes.stream().map(lookup))
                .filter(Objects::nonNull)
                .flatMap(name -> named(name).stream())
                .findFirst();
    }

    public Optional<Unit> named(String name) {
        return Optional.ofNullable(units.get(name));
    }

    /** Notes another code by which a feed knows a unit. */
    public void alias(String code, String unit) {
        if (!code.isEmpty() && !code.equals(unit)) {
            unitByAlias.put(code, unit);
            aliasesByUnit.computeIfAbsent(unit, name -> new HashSet<>()).add(code);
        }
    }

    /** The unit's name for each alias. */
    public SortedMap<String, String> aliases() {
        return Collections.unmodifiableSortedMap(unitByAlias);
    }

    /** A unit's EIC code and aliases. */
    Stream<String> codes(Unit unit) {
        return Stream.concat(Stream.of(unit.eic()), aliasesByUnit.getOrDefault(unit.name(), Set.of()).stream())
                .filter(code -> !code.isEmpty());
    }

    private @Nullable String onlyUnitWithEic(String code) {
        Set<String> names = unitsByEic.getOrDefault(code, Set.of());
        return names.size() == 1 ? names.iterator().next() : null;
    }

    void define(Unit unit) {
        Unit old = units.put(unit.name(), unit);
        if (old != null && !old.eic().isEmpty()) {
            requireNonNull(unitsByEic.get(old.eic())).remove(old.name());
        }
        unitByFittedName.put(Codes.fit(unit.name(), Codes.ID_LENGTH), unit.name());
        if (!unit.eic().isEmpty()) {
            unitsByEic.computeIfAbsent(unit.eic(), code -> new HashSet<>()).add(unit.name());
        }
    }
}
