package org.ballast.model.decision;

import java.time.Instant;

/** A figure for one zone, border or area on the step that begins at {@code start}. */
public record StepValue(String subject, Instant start, double value) {}
