package org.ballast.dashboard.api;

import java.time.Instant;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.GateOutcome;

/**
 * The wall time that a decision took.
 *
 * @param allowedSeconds NaN if it had no deadline
 */
record Timing(String id, BalancingProcess process, Instant time, double tookSeconds, double allowedSeconds) {
    static Timing of(GateOutcome outcome) {
        return new Timing(
                outcome.gate().frameId(),
                outcome.gate().process(),
                outcome.gate().time(),
                outcome.took().toMillis() / 1000.0,
                outcome.allowed().isZero() ? Double.NaN : outcome.allowed().toMillis() / 1000.0);
    }
}
