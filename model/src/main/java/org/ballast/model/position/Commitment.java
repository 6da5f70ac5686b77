package org.ballast.model.position;

import org.ballast.model.decision.Activation;

/**
 * An activation as it now stands.
 *
 * @param standingMw signed: what cuts have left of it
 * @param refused X3: whether its provider is unavailable for it, so that the unit is not asked again for its step
 */
public record Commitment(Activation activation, double standingMw, boolean refused) {
    public Commitment(Activation activation, double standingMw) {
        this(activation, standingMw, false);
    }
}
