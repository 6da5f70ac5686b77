package org.ballast.model.journal;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.StepValue;
import org.ballast.model.gate.Gate;
import org.ballast.model.input.Input;
import org.ballast.model.settings.Settings;
import org.jspecify.annotations.Nullable;

/** What the journal records. */
public sealed interface Event {
    /** The settings in force from here on. */
    record Configured(Settings settings) implements Event {}

    /** Input that passed the checks. */
    record Admitted(Input input) implements Event {}

    /**
     * Closes a gate.
     *
     * @param deadline the wall-clock time after which an answer is useless; null in a run or a replay
     * @param partitions how many partitions carry this marker
     */
    record Marker(Gate gate, @Nullable Instant deadline, int partitions) implements Event {}

    /** P1: released activations, either all of one unit or all of outside orders. */
    record Activated(List<Activation> activations) implements Event {
        private static final int OUTSIDE_BATCH = 1000;

        /** Groups a decision's activations into events. */
        public static List<Activated> of(List<Activation> activations) {
            var byUnit = new TreeMap<String, List<Activation>>();
            var outside = new ArrayList<Activation>();
            for (Activation activation : activations) {
                (activation.outside() ? outside : byUnit.computeIfAbsent(activation.unit(), unit -> new ArrayList<>()))
                        .add(activation);
            }
            return Stream.concat(byUnit.values().stream(), Batches.of(outside, OUTSIDE_BATCH).stream())
                    .map(Activated::new)
                    .toList();
        }
    }

    /** P4: what a released auction did to borders and to zones' balances. */
    record Exchanged(List<StepValue> flows, List<StepValue> balanceShifts) implements Event {}
}
