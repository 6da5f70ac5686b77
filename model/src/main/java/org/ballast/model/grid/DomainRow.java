package org.ballast.model.grid;

import java.time.Instant;
import java.util.SortedMap;

/**
 * G4: on one step, the sum over zones of factor times change of net position is at most the margin.
 *
 * @param marginMw what earlier auctions have left of it; never negative
 * @param factors by zone; 0 for one that is not listed
 */
public record DomainRow(String name, Instant start, double marginMw, SortedMap<String, Double> factors)
        implements GridFact {
    /** The name under which a zone's net position in the domain stands among the flows of borders. */
    public static String netPositionOf(String zone) {
        return "domain:" + zone;
    }
}
