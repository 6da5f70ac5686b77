package org.ballast.model.decision;

import java.time.Instant;
import org.ballast.model.amount.Amounts;
import org.jspecify.annotations.Nullable;

/**
 * L6: an area's room on one step, as a run of the mechanism found it before deciding.
 *
 * @param needMw T1; positive when short
 * @param upMw how far the units that are running could rise by then
 * @param downMw how far they could fall without stopping
 * @param startableMw what starts, and stops called off, could still bring
 * @param orderBy the last moment at which all those units can still be ordered to run on the step; null if there is none
 * @param importMw L3: what the markets still to run could bring in
 * @param exportMw what they could take away
 */
public record Margin(
        Instant start,
        double needMw,
        double upMw,
        double downMw,
        double startableMw,
        @Nullable Instant orderBy,
        double importMw,
        double exportMw) {

    /** How a need stands against the margins, from the best to the worst. */
    public enum Alert {
        NONE,
        /** Only a start or a stop can meet it. */
        BEYOND_RUNNING,
        /** Even every start leaves the area short. */
        BEYOND_STARTABLE
    }

    /** The MW of shortage or surplus that neither running units nor neighbours can take. */
    public double beyondRunningMw() {
        return Amounts.power(Math.max(0, Math.max(needMw - upMw - importMw, -needMw - downMw - exportMw)));
    }

    /** The MW of shortage that starts cannot cover either. */
    public double beyondStartableMw() {
        return Amounts.power(Math.max(0, needMw - upMw - importMw - startableMw));
    }

    public Alert alert() {
        return beyondStartableMw() > 0
                ? Alert.BEYOND_STARTABLE
                : beyondRunningMw() > 0 ? Alert.BEYOND_RUNNING : Alert.NONE;
    }
}
