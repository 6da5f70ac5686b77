package org.ballast.model.need;

import java.time.Instant;

/**
 * An area's need on one step; positive when it is short.
 *
 * @param needMw T1
 * @param submittedMw what the TSO asks of this process, after the cap of T2
 */
public record Need(Instant start, double needMw, double submittedMw, int unitsWithoutPlan) {}
