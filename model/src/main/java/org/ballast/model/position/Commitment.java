package org.ballast.model.position;

import org.ballast.model.decision.Activation;

/**
 * An activation as it now stands.
 *
 * @param standingMw signed: what cuts have left of it
 */
public record Commitment(Activation activation, double standingMw) {}
