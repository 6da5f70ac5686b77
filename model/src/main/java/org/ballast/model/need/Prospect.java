package org.ballast.model.need;

import java.time.Instant;

/**
 * L1, L3: what an area expects on a step after the mechanism's frame. Prices are the neighbours' mean, per MWh.
 *
 * @param needMw T1, as it is now forecast
 * @param promisedMw what neighbours count on getting from the area; negative if they count on it to take their surplus
 * @param importMw what the markets still to run could bring in
 * @param exportMw what they could take away
 */
public record Prospect(
        Instant start,
        double needMw,
        double promisedMw,
        double importMw,
        double importPrice,
        double exportMw,
        double exportPrice) {

    /** For an area that no market joins to another. */
    public static Prospect alone(Instant start, double needMw) {
        return new Prospect(start, needMw, 0, 0, 0, 0, 0);
    }
}
