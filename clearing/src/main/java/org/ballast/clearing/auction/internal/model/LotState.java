package org.ballast.clearing.auction.internal.model;

/** What a model has left to decide about a lot. */
public enum LotState {
    /** Rejected, and left out of the model. */
    OFF,
    FREE,
    /** Accepted, to an extent that is still open. */
    ON,
    /** Accepted in full. */
    FULL
}
