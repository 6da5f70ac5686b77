package org.ballast.model.decision;

/**
 * What an auction made of an order.
 *
 * @param makeWhole money paid to cover a loss at the clearing prices (C3)
 * @param detail names the coupling, order or fault behind the reason; may be empty
 */
public record OrderOutcome(String order, double acceptedMw, Reason reason, double makeWhole, String detail) {
    /** Why it got that volume. */
    public enum Reason {
        ACCEPTED,
        PARTLY_ACCEPTED,
        OUT_OF_THE_MONEY,
        EXCLUDED,
        TOO_LARGE,
        BORDER_FULL,
        /** Nothing on the other side could match it. */
        NO_COUNTERPART,
        /** Its parent, or the rest of its block, was not worth accepting. */
        COUPLED,
        WITHDRAWN,
        INVALID,
        AUCTION_FAILED,
        /** D8, G4: it was passed over for the line, or the row of the flow-based domain, that the detail names. */
        LINE_FULL
    }
}
