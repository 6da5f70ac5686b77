package org.ballast.feeds.intake;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.ballast.model.name.Labels;
import org.ballast.model.settings.Area;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitType;

/**
 * Finds the units and zones that a file's codes stand for.
 *
 * @param place what warnings call the file
 */
public record Subjects(Intake intake, String place) {
    private static final Pattern EIC = Pattern.compile("\\d\\d[A-Z][A-Z0-9-]{13}");

    public Optional<String> zone(String code) {
        Optional<String> zone = intake.roster().zone(code);
        if (zone.isEmpty()) {
            intake.unmatched(place, "zone", code.isEmpty() ? "(none given)" : code);
        }
        return zone;
    }

    /** The unit with this code; else the one with this name, unless it has another code or lies in another area. */
    public Optional<Unit> known(String code, String name, String zoneCode) {
        Roster roster = intake.roster();
        Optional<Unit> unit = roster.unit(List.of(code))
                .or(() -> roster.unit(List.of(name))
                        .filter(namesake -> code.isEmpty()
                                || roster.codes(namesake)
                                        .allMatch(other -> other.equals(code) || isEic(other) != isEic(code)))
                        .filter(namesake -> roster.knownZone(zoneCode)
                                .map(zone -> area(zone).equals(area(namesake.zone())))
                                .orElse(true)));
        unit.filter(found -> !found.eic().equals(code)).ifPresent(found -> roster.alias(code, found.name()));
        return unit;
    }

    /**
     * A known unit, or a new one where that is allowed. Documents give no costs, so a new unit is never moved. It has
     * its name, followed by its code if another unit has that name.
     */
    public Optional<Unit> unit(String code, String name, String zoneCode, double maxPower) {
        Optional<Unit> known = known(code, name, zoneCode);
        String qualified = name + " (" + (code.isEmpty() ? zoneCode : code) + ")";
        String free = name.isEmpty() ? code : intake.roster().named(name).isEmpty() ? name : qualified;
        if (known.isPresent() || intake.roster().named(free).isPresent()) {
            return known.or(() -> intake.roster().named(free));
        } else if (free.isEmpty() || !intake.roster().addsUnits()) {
            intake.unmatched(
                    place,
                    "unit",
                    free.isEmpty()
                            ? "(none given)"
                            : free.equals(name) && !code.isEmpty() ? name + " or " + code : free);
            return Optional.empty();
        }
        return zone(zoneCode).map(zone -> {
            intake.roster().alias(isEic(code) ? "" : code, free);
            return define(Unit.builder(free, UnitType.NON_DISPATCHABLE, zone)
                    .eic(isEic(code) ? code : "")
                    .maxPower(maxPower)
                    .build());
        });
    }

    private static boolean isEic(String code) {
        return EIC.matcher(code).matches();
    }

    private String area(String zone) {
        return intake.roster()
                .settings()
                .flatMap(settings -> settings.areaOfZone(zone))
                .map(Area::name)
                .orElse(zone);
    }

    /** The unit that a zone's total belongs to: its only one of that type, or the one named as in "north wind". */
    public Optional<Unit> total(String zone, UnitType type) {
        String name = zone + " " + Labels.of(type);
        List<Unit> units = intake.roster().units().stream()
                .filter(unit -> unit.zone().equals(zone) && unit.type() == type)
                .toList();
        Optional<Unit> known =
                units.size() == 1 ? Optional.of(units.get(0)) : intake.roster().named(name);
        if (known.isPresent()) {
            return known;
        } else if (units.isEmpty() && intake.roster().addsUnits()) {
            return Optional.of(
                    define(Unit.builder(name, type, zone).curtailment(0).build()));
        } else if (units.isEmpty()) {
            intake.unmatched(place, "unit", name);
        } else {
            intake.warn(
                    place,
                    "left out, as a zone's total cannot be shared among its units; name the one that takes it",
                    name);
        }
        return Optional.empty();
    }

    private Unit define(Unit unit) {
        intake.add(unit);
        intake.warn(place, "defined with no costs, so never activated", unit.name());
        return unit;
    }
}
