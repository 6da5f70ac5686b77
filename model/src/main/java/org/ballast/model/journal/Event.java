package org.ballast.model.journal;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.BestOffers;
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
     * @param checkOnly whether the gate was missed, or its decision is copied, so that only R1-R3 run at it
     * @param needs X1: at a direct gate, the signed MW that each area is to cover
     */
    record Marker(Gate gate, @Nullable Instant deadline, int partitions, boolean checkOnly, List<StepValue> needs)
            implements Event {
        public Marker(Gate gate, @Nullable Instant deadline, int partitions, boolean checkOnly) {
            this(gate, deadline, partitions, checkOnly, List.of());
        }

        public Marker(Gate gate, @Nullable Instant deadline, int partitions) {
            this(gate, deadline, partitions, false);
        }
    }

    /**
     * P1: released activations, either all of one unit or all of outside orders.
     *
     * @param repeated whether they have moved their unit already, under a release that did not keep them for settlement
     * @param sentAt X3: when they were sent, in market time; null if that is not known, and no answer is awaited
     */
    record Activated(
            List<Activation> activations,
            boolean repeated,
            @Nullable Instant sentAt) implements Event {
        private static final int OUTSIDE_BATCH = 300;

        public Activated(List<Activation> activations) {
            this(activations, false, null);
        }

        public Activated(List<Activation> activations, boolean repeated) {
            this(activations, repeated, null);
        }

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

    /** P4: what a released auction did to borders and to zones' balances, and the prices that V4 takes from it. A figure that starts within a step holds for the rest of it (X1).
     *
     * @param scheduledMfrr whether X2 takes its prices
     */
    record Exchanged(
            List<StepValue> flows,
            List<StepValue> balanceShifts,
            List<StepValue> prices,
            List<BestOffers> bestOffers,
            boolean scheduledMfrr)
            implements Event {
        public Exchanged(List<StepValue> flows, List<StepValue> balanceShifts) {
            this(flows, balanceShifts, List.of(), List.of(), false);
        }
    }
}
