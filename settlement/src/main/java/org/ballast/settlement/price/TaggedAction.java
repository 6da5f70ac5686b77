package org.ballast.settlement.price;

/**
 * What is left of an action as {@code gb} works through its steps. Volumes are signed, like the action's.
 *
 * @param afterDeMinimisMwh after step 1
 * @param afterArbitrageMwh after step 2
 * @param stillFlagged after step 3
 * @param afterNettingMwh after step 4
 * @param finalPrice after step 5; NaN if it needs a replacement price and there is none
 * @param pricedMwh its part of the 1 MWh of step 6
 */
public record TaggedAction(
        PriceAction action,
        double afterDeMinimisMwh,
        double afterArbitrageMwh,
        boolean stillFlagged,
        double afterNettingMwh,
        double finalPrice,
        double pricedMwh) {}
