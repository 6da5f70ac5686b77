package org.ballast.sequencer.gate;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.SortedMap;
import java.util.stream.Collectors;
import org.ballast.model.decision.Solve;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.GateOutcome;

/** Says how a decision ended. */
public final class Outcomes {
    private Outcomes() {}

    /**
     * The outcome of a gate whose solves are known.
     *
     * @param solves by area, or under the empty name for an auction; none if nothing was to be decided
     */
    public static GateOutcome of(Gate gate, SortedMap<String, Solve> solves, Duration took, Duration allowed) {
        String failures = solves.entrySet().stream()
                .filter(entry -> entry.getValue().status() == Solve.Status.FAILED)
                .map(entry -> (entry.getKey().isEmpty() ? "" : entry.getKey() + ": ")
                        + entry.getValue().detail())
                .collect(Collectors.joining("; "));
        boolean failed = solves.values().stream().anyMatch(solve -> solve.status() == Solve.Status.FAILED);
        return new GateOutcome(
                gate,
                failed
                        ? GateOutcome.Status.FAILED
                        : solves.isEmpty() ? GateOutcome.Status.CLOSED : GateOutcome.Status.DECIDED,
                failures,
                took,
                allowed);
    }

    public static GateOutcome closed(Gate gate) {
        return of(gate, Collections.emptySortedMap(), Duration.ZERO, Duration.ZERO);
    }

    /** A gate of no length that sorts after every other gate of its time. */
    public static Gate end(Instant time) {
        return new Gate(Gate.Kind.END, BalancingProcess.BM, time, time, time, time, time);
    }

    /** A live release's outcome, once the time is known by which its readers could see it. */
    public static GateOutcome confirmed(GateOutcome released, Duration took) {
        Duration late = took.minus(released.allowed());
        if (late.isNegative()) {
            return new GateOutcome(released.gate(), released.status(), released.detail(), took, released.allowed());
        }
        Gate gate = released.gate();
        return noting(
                new GateOutcome(
                        gate,
                        released.status() == GateOutcome.Status.DECIDED ? GateOutcome.Status.LATE : released.status(),
                        released.detail(),
                        took,
                        released.allowed()),
                "its release was confirmed " + late.toMillis() + " ms after the deadline, so delivery from "
                        + gate.start() + " may have begun before it");
    }

    public static GateOutcome noting(GateOutcome outcome, String note) {
        String detail =
                outcome.detail().isEmpty() || note.isEmpty() ? outcome.detail() + note : outcome.detail() + "; " + note;
        return new GateOutcome(outcome.gate(), outcome.status(), detail, outcome.took(), outcome.allowed());
    }
}
