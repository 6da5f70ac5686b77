package org.ballast.model.need;

import java.util.List;

/**
 * T4: C(q) from one simulated mechanism run.
 *
 * @param hourlyCosts one for each step of the frame, negative for a revenue; empty if the simulation failed
 */
public record SimulatedCost(double quantityMw, List<Double> hourlyCosts) {}
