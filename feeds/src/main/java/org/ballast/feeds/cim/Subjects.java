package org.ballast.feeds.cim;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.ballast.feeds.intake.Intake;
import org.ballast.model.name.Labels;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitType;

/** Finds the units and zones that a document's codes stand for. */
record Subjects(Intake intake, Document document) {
    private static final Pattern EIC = Pattern.compile("\\d\\d[A-Z][A-Z0-9-]{13}");

    Optional<String> zone(String code) {
        Optional<String> zone = intake.roster().zone(code);
        if (zone.isEmpty()) {
            intake.unmatched(document.name(), "zone", code.isEmpty() ? "(none given)" : code);
        }
        return zone;
    }

    /**
     * A known unit, or a new one where that is allowed. Documents give no costs, so a new unit is never moved.
     *
     * @param codes the best name first
     */
    Optional<Unit> unit(List<String> codes, String zoneCode, double maxPower) {
        List<String> given = codes.stream().filter(code -> !code.isEmpty()).toList();
        Optional<Unit> known = intake.roster().unit(given);
        if (known.isPresent()) {
            return known;
        } else if (given.isEmpty() || !intake.roster().addsUnits()) {
            intake.unmatched(document.name(), "unit", given.isEmpty() ? "(none given)" : String.join(" or ", given));
            return Optional.empty();
        }
        return zone(zoneCode)
                .map(zone -> define(Unit.builder(given.get(0), UnitType.NON_DISPATCHABLE, zone)
                        .eic(given.stream()
                                .filter(EIC.asMatchPredicate())
                                .findFirst()
                                .orElse(""))
                        .maxPower(maxPower)
                        .build()));
    }

    /** The unit that a zone's total belongs to: its only one of that type, or the one named as in "north wind". */
    Optional<Unit> total(String zone, UnitType type) {
        String name = zone + " " + Labels.of(type);
        List<Unit> units = intake.roster().units().stream()
                .filter(unit -> unit.zone().equals(zone) && unit.type() == type)
                .toList();
        Optional<Unit> known =
                units.size() == 1 ? Optional.of(units.get(0)) : intake.roster().unit(List.of(name));
        if (known.isPresent()) {
            return known;
        } else if (units.isEmpty() && intake.roster().addsUnits()) {
            return Optional.of(
                    define(Unit.builder(name, type, zone).curtailment(0).build()));
        } else if (units.isEmpty()) {
            intake.unmatched(document.name(), "unit", name);
        } else {
            intake.warn(
                    document.name(),
                    "a zone's total cannot be shared among its units; name the one that takes it",
                    name);
        }
        return Optional.empty();
    }

    private Unit define(Unit unit) {
        intake.add(unit);
        intake.warn(document.name(), "defined with no costs, so never activated", unit.name());
        return unit;
    }
}
