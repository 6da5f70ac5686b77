package org.ballast.feeds.cim;

import org.ballast.feeds.intake.Codes;
import org.ballast.model.settings.Area;
import org.ballast.model.settings.Settings;

/**
 * An identifier in a document.
 *
 * @param scheme A01 for EIC and A10 for GS1. There is none for plain names, so they go under that of the common grid model, A02.
 */
record Code(String text, String scheme) {
    /** The party that Ballast is. */
    static final Code OWN = party("BALLAST");

    private static final int PARTY_LENGTH = 16;

    static Code party(String name) {
        return new Code(
                Codes.fit(name, PARTY_LENGTH),
                name.matches("\\d\\dX[A-Z0-9-]{13}") ? "A01" : name.matches("\\d{13}") ? "A10" : "A02");
    }

    static Code zone(String zone, Settings settings) {
        String eic = settings.areaOfZone(zone)
                .filter(area -> area.zones().get(0).equals(zone))
                .map(Area::eic)
                .orElse("");
        return of(eic, zone, Codes.AREA_LENGTH);
    }

    static Code unit(String name, String eic) {
        return of(eic, name, Codes.ID_LENGTH);
    }

    private static Code of(String eic, String name, int length) {
        return !eic.isEmpty() && Codes.fit(eic, length).equals(eic)
                ? new Code(eic, "A01")
                : new Code(Codes.fit(name, length), "A02");
    }
}
