package org.ballast.model.gate;

import java.time.Duration;

/**
 * How a gate ended.
 *
 * @param detail why it failed, was missed or was late, and how much input it had to leave waiting; empty otherwise
 * @param took wall time from its marker to its outcome
 * @param allowed wall time that it had; zero where there is no deadline
 */
public record GateOutcome(Gate gate, Status status, String detail, Duration took, Duration allowed) {
    /** A mechanism run fails if any of its areas does; the other areas' activations stand. */
    public enum Status {
        /** The marker is written and no decision is due. */
        CLOSED,
        DECIDED,
        FAILED,
        MISSED,
        /** Decided and released, but the broker had not confirmed the release by the deadline. */
        LATE
    }
}
