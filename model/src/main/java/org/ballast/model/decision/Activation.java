package org.ballast.model.decision;

import java.time.Instant;
import org.ballast.model.gate.BalancingProcess;

/**
 * An instruction to move on one step.
 *
 * @param unit the unit; for an outside order that names none, the order's id
 * @param mw signed: positive is up
 * @param price per MWh: the clearing price, or in the mechanism the mean price as bid
 * @param outsideOrder the id of the outside order that it fills; empty for Ballast's own units
 */
public record Activation(
        BalancingProcess process,
        Instant frameStart,
        String unit,
        String zone,
        Instant start,
        Instant end,
        double mw,
        double price,
        String outsideOrder) {
    public boolean outside() {
        return !outsideOrder.isEmpty();
    }
}
