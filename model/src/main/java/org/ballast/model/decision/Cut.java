package org.ballast.model.decision;

import java.time.Instant;

/**
 * R5: what a re-check changed on one step. A breach that no cut can mend is reported as a cut of nothing, under the
 * rule that it breaks.
 *
 * @param time that of the gate at which it was made
 * @param subject the unit, or under R3 the border
 * @param activation the id of the activation; empty where a plan, a position or a border's flow is concerned
 * @param fromMw signed: the activation, plan, position or flow as it stood
 * @param rule R1, R2 or R3; or D1 to D7 for a breach that stays
 * @param detail the cause in words, with its figures
 * @param positionMw where this gate's cuts leave the unit, or the border's flow
 * @param gate its id, since several gates can close at one time
 */
public record Cut(
        Instant time,
        String subject,
        Instant start,
        String activation,
        double fromMw,
        double toMw,
        String rule,
        String detail,
        double positionMw,
        String gate) {

    /** Whether it reports a breach that an outage or a forecast error forces, and changes nothing. */
    public boolean forced() {
        return rule.startsWith("D");
    }
}
