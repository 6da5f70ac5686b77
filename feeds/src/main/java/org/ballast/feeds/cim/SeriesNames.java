package org.ballast.feeds.cim;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.ballast.feeds.intake.Codes;
import org.ballast.model.decision.Activation;
import org.ballast.model.gate.Gate;

/**
 * The mRIDs of an activation document's time series. One that fills an outside order has that order's id. Any other has
 * its start and its unit, so that the frame's id and the mRID together spell the id of its first activation.
 */
final class SeriesNames {
    private static final Pattern OF_UNIT = Pattern.compile("(?s)\\d{8}T\\d{4,9}Z\\.(.+)");

    /** What is left of an mRID beside the longest time. */
    private static final int UNIT_LENGTH = Codes.ID_LENGTH - "20300107T110430123Z.".length();

    private SeriesNames() {}

    static String of(Activation first) {
        return first.outside() ? ofOrder(first.outsideOrder()) : Gate.stamp(first.start()) + "." + ofUnit(first.unit());
    }

    /** An id that looks like the name of a unit's series is given a digest, as one with a space before it is. */
    static String ofOrder(String id) {
        return Codes.fit(OF_UNIT.matcher(id).matches() ? " " + id.replace('.', '_') : id, Codes.ID_LENGTH);
    }

    static String ofUnit(String name) {
        return Codes.fit(name, UNIT_LENGTH);
    }

    /** The code of the unit in an mRID, if it is that of a unit's series. */
    static Optional<String> unitIn(String mrid) {
        Matcher parts = OF_UNIT.matcher(mrid);
        return parts.matches() ? Optional.of(parts.group(1)) : Optional.empty();
    }
}
