package org.ballast.model.decision;

import java.time.Instant;

/** P4: the MW that a border has left on a step. The range includes 0. */
public record Capacity(String border, Instant start, double minFlow, double maxFlow) {}
