package org.ballast.model.decision;

import java.time.Instant;
import java.util.List;
import org.ballast.model.gate.Gate;

/** M6: one run of the Balancing Mechanism in one area. The activations include those of the tail. */
public record MechanismResult(Gate gate, String area, Solve solve, List<Step> steps, List<Activation> activations)
        implements Proposal {
    /** One step of the frame. The tail's cost falls on the last. */
    public record Step(Instant start, double needMw, double unservedMwh, double spilledMwh, double cost) {}
}
