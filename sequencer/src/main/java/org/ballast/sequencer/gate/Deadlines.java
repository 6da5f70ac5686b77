package org.ballast.sequencer.gate;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.Timetable;
import org.ballast.model.settings.Settings;

/** Guarantee 6: by when, in market time, a live gate must be done. */
public final class Deadlines {
    /** What a step is allowed on top of its solver's time limit. */
    public static final Duration MARGIN = Duration.ofSeconds(10);

    /** X1: a direct order that is sent later than this has lost too much of its lead, and is worked out anew. */
    private static final Duration DIRECT = Duration.ofSeconds(30);

    private static final Duration MOMENT = Duration.ofSeconds(1);

    private Deadlines() {}

    /** How long a run of the mechanism may take. Its lead must be no shorter, or it could instruct the past. */
    public static Duration ofMechanism(Settings settings) {
        return settings.mechanism().timeLimit().plus(MARGIN);
    }

    /** Settings fit for live service: gates never end, and the mechanism has time to decide before its frame. */
    public static Settings live(Settings wanted) {
        var given = new TreeMap<>(wanted.given());
        given.keySet().removeAll(List.of("from", "to"));
        if (wanted.processes().contains(BalancingProcess.BM)
                && wanted.mechanism().lead().compareTo(ofMechanism(wanted)) < 0) {
            given.put("bm.lead", List.of(ofMechanism(wanted).toString()));
        }
        return Settings.parse(given);
    }

    /** A decision also ends early enough to leave the next one its time limit, but always gets the margin. */
    public static Instant of(Gate gate, Timetable timetable, Settings settings) {
        Instant own = own(gate, settings);
        if (!gate.isDecision() && gate.kind() != Gate.Kind.TRIGGER) {
            return own;
        }
        Instant forNext = nextDecision(gate, timetable)
                .map(later -> own(later, settings).minus(settings.timeLimit(later.process())))
                .orElse(own);
        return Collections.min(
                List.of(own, Collections.max(List.of(forNext, gate.time().plus(MARGIN)))));
    }

    /**
     * How long a gate may be held for the input that was sent before it: half of its time, since the stages have yet to
     * work through the last of that input and then solve. A BSP gate does not hold up the next decision for more than a moment.
     */
    public static Duration forWaitingInput(Gate gate, Timetable timetable, Instant now, Duration left) {
        Duration own = left.dividedBy(2);
        return gate.isDecision()
                ? own
                : nextDecision(gate, timetable)
                        .map(next -> Collections.min(List.of(
                                own, Collections.max(List.of(MOMENT, Duration.between(now, next.time()))))))
                        .orElse(own);
    }

    private static Optional<Gate> nextDecision(Gate gate, Timetable timetable) {
        Optional<Gate> next = timetable.after(gate);
        while (next.isPresent() && !next.get().isDecision()) {
            next = timetable.after(next.get());
        }
        return next;
    }

    private static Instant own(Gate gate, Settings settings) {
        return switch (gate.kind()) {
            case MECHANISM -> gate.time().plus(ofMechanism(settings));
            case TRIGGER, DIRECT -> gate.time().plus(DIRECT);
            default -> gate.execution();
        };
    }
}
