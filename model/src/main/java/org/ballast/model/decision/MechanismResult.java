package org.ballast.model.decision;

import java.time.Instant;
import java.util.List;
import org.ballast.model.gate.Gate;

/**
 * M6: one run of the Balancing Mechanism in one area. The activations include those after the frame.
 *
 * @param margins L6, on the frame and the horizon; none unless it looks ahead
 */
public record MechanismResult(
        Gate gate, String area, Solve solve, List<Step> steps, List<Activation> activations, List<Margin> margins)
        implements Proposal {

    /** G3: ends the detail of a run that added to a line more than it had room for. */
    public static final String GAVE_WAY = "D8 gave way.";

    public MechanismResult(Gate gate, String area, Solve solve, List<Step> steps, List<Activation> activations) {
        this(gate, area, solve, steps, activations, List.of());
    }

    public MechanismResult with(List<Margin> found) {
        return new MechanismResult(gate, area, solve, steps, activations, found);
    }

    /** One step of the frame. The tail's cost falls on the last. */
    public record Step(Instant start, double needMw, double unservedMwh, double spilledMwh, double cost) {}
}
