package org.ballast.model.settlement;

import org.ballast.model.amount.Amounts;
import org.ballast.model.gate.BalancingProcess;

/**
 * V1, V2: what one activation delivered and earned. Energy is signed, and money is positive when the TSO pays.
 *
 * @param activation its id
 * @param cutMwh the part of it that re-checks took back
 */
public record Payment(
        String activation,
        BalancingProcess process,
        double price,
        double instructedMwh,
        double cutMwh,
        double deliveredMwh,
        double forEnergy,
        double startupCost,
        double makeWhole) {

    public double total() {
        return Amounts.money(forEnergy + startupCost + makeWhole);
    }
}
