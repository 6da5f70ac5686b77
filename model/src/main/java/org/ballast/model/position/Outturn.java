package org.ballast.model.position;

/**
 * V1, V3: how a unit ended a step, in MW.
 *
 * @param plan as declared; its base where it has none
 * @param reference its final base
 * @param actual its meter reading, and its final position for the time that no reading covers
 */
public record Outturn(double plan, double reference, double actual) {}
