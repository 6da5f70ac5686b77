package org.ballast.model.settings;

/** V4: how an area's imbalance price follows from what was activated. */
public enum PriceMethod {
    /** The dearest unflagged activation in the direction of the need. */
    MARGINAL,
    /** The mean of those activations, weighted by energy. */
    AVERAGE,
    /** Denmark's: the dearer of the marginal mFRR price and the mean aFRR price. */
    DK,
    /** Great Britain's: the dearest 1 MWh that is left once the two stacks are netted. */
    GB
}
