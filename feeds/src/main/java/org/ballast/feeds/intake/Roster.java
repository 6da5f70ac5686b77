package org.ballast.feeds.intake;

import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.ballast.model.settings.Area;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.Unit;
import org.jspecify.annotations.Nullable;

/** The units and zones that a feed's codes are matched against, by name or by EIC code. */
public final class Roster {
    private final @Nullable Settings settings;
    private final boolean addsUnits;
    private final SortedMap<String, Unit> units = new TreeMap<>();
    private final Map<String, String> unitByCode = new HashMap<>();
    private final Map<String, String> zoneByCode = new HashMap<>();
    private final SortedSet<String> zones = new TreeSet<>();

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

    public boolean addsUnits() {
        return addsUnits;
    }

    public List<String> zones() {
        return List.copyOf(zones);
    }

    public Collection<Unit> units() {
        return Collections.unmodifiableCollection(units.values());
    }

    public Optional<String> zone(String code) {
        if (code.isEmpty()) {
            return Optional.empty();
        }
        if (settings == null) {
            // A dot would split the key of the zone's settings.
            String zone = code.replace('.', '_');
            zones.add(zone);
            return Optional.of(zone);
        }
        return zones.contains(code) ? Optional.of(code) : Optional.ofNullable(zoneByCode.get(code));
    }

    /** The unit that the first known code stands for. */
    public Optional<Unit> unit(List<String> codes) {
        return codes.stream()
                .filter(code -> !code.isEmpty())
                .map(code -> units.get(units.containsKey(code) ? code : unitByCode.getOrDefault(code, "")))
                .filter(Objects::nonNull)
                .findFirst();
    }

    void define(Unit unit) {
        units.put(unit.name(), unit);
        unitByCode.put(Codes.fit(unit.name(), Codes.ID_LENGTH), unit.name());
        unitByCode.putIfAbsent(unit.eic(), unit.name());
    }
}
