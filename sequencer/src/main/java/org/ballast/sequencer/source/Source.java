package org.ballast.sequencer.source;

import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import org.ballast.model.gate.Gate;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Times;
import org.ballast.schemas.registry.Pause;
import org.ballast.sequencer.gate.Outcomes;
import org.jspecify.annotations.Nullable;

/** Where arrivals come from. Live service and replay differ only in this and in the clock. */
public interface Source extends AutoCloseable {
    /** Opens a source where an earlier one left off. */
    interface Opener {
        /**
         * Opens it.
         *
         * @param place what {@link #place} last gave; empty at first
         * @param settings those in force; null at first
         */
        Source open(Map<String, Long> place, @Nullable Settings settings);
    }

    /** The time of the next arrival, or null if there is none now. Times never decrease, and the first brings settings. */
    @Nullable
    Instant nextTime();

    Arrival take();

    /** Waits up to so long for more to arrive. */
    default void poll(Duration wait) {
        Pause.of(wait);
    }

    /**
     * From now until {@link #endCatchUp}, what was sent before a gate and is not yet taken comes first, and arrives at the
     * gate's time.
     *
     * @param ago the wall time since the gate
     * @param patience how long it may take to learn what that is
     * @return whether it has learnt it; if not, only what it had read by the gate counts
     */
    default boolean catchUp(Instant gate, Duration ago, Duration patience) {
        return true;
    }

    /** Whether more of that input is to be had by polling. */
    default boolean isBehind() {
        return false;
    }

    /** Returns an upper bound on the records that were sent before the gate and are still not taken. */
    default long endCatchUp() {
        return 0;
    }

    /** Its place after the last arrival taken. */
    Map<String, Long> place();

    /** No gate after this one closes, and nothing that arrives after it counts. */
    default Gate lastGate() {
        return Outcomes.end(Times.LATEST);
    }

    /** X1: whether the triggers of direct activation are among its arrivals, so that none is to be worked out. */
    default boolean bringsTriggers() {
        return false;
    }

    /** X3: when a gate's activations were sent, if it knows. */
    default Optional<Instant> sentAt(Gate gate) {
        return Optional.empty();
    }

    /** Records that wait to be read. */
    default long lag() {
        return 0;
    }

    /** What holds it up, if anything does. */
    default Optional<String> trouble() {
        return Optional.empty();
    }

    @Override
    void close();
}
