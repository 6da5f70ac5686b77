package org.ballast.feeds.study;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.TreeMap;
import org.ballast.feeds.result.ResultReader.ActivationRow;
import org.ballast.feeds.study.Decision.Place;
import org.ballast.model.decision.Activation;
import org.ballast.model.gate.Gate;
import org.ballast.model.position.Commitment;

/** The activations released so far, and what the cuts have left of each. */
final class Instructions {
    /** One row of activations.csv. */
    static final class Instruction {
        final ActivationRow row;
        final Instant releasedAt;

        /** D4 counts from here. */
        final Instant resultsAt;

        final String zone;
        double standingMw;
        boolean refused;

        private Instruction(ActivationRow row, Gate gate, String zone) {
            this.row = row;
            this.zone = zone;
            this.releasedAt = gate.time();
            this.resultsAt = gate.execution();
            this.standingMw = row.mw();
        }

        boolean direct() {
            return Gate.isDirect(row.process(), row.frameStart());
        }

        /** As much of it as the ledger and the answers read. */
        Activation activation() {
            return new Activation(
                    row.process(),
                    row.frameStart(),
                    row.unit(),
                    zone,
                    row.start(),
                    row.end(),
                    row.mw(),
                    row.price(),
                    outsideOrder(row));
        }

        Commitment commitment() {
            return new Commitment(activation(), standingMw, refused);
        }

        String frameId() {
            return Gate.frameId(row.process(), row.frameStart());
        }
    }

    private final SortedMap<Place, List<Instruction>> ofUnits = new TreeMap<>();
    private final SortedMap<Place, List<Instruction>> ofStrangers = new TreeMap<>();
    private final Map<String, NavigableMap<Integer, Double>> unapplied = new HashMap<>();

    /** @param known whether it names a unit that was defined at its gate */
    void release(Place place, ActivationRow row, Gate gate, String zone, boolean known) {
        (known ? ofUnits : ofStrangers)
                .computeIfAbsent(place, unused -> new ArrayList<>())
                .add(new Instruction(row, gate, zone));
    }

    /** Those of one known unit on one step, in the order of their gates. */
    List<Instruction> at(Place place) {
        return ofUnits.getOrDefault(place, List.of());
    }

    SortedMap<Place, List<Instruction>> ofUnits() {
        return ofUnits;
    }

    /** R4: those of outside bids that name no known unit. */
    SortedMap<Place, List<Instruction>> ofStrangers() {
        return ofStrangers;
    }

    /** By step, the MW of a known unit's outside bids that release 0.1.0 accepted without moving the unit. */
    NavigableMap<Integer, Double> unapplied(String unit) {
        return unapplied.computeIfAbsent(unit, unused -> new TreeMap<>());
    }

    static double standingMw(List<Instruction> instructions) {
        return instructions.stream().mapToDouble(each -> each.standingMw).sum();
    }

    /** The id of the outside order that an activation fills; empty if it fills none. */
    static String outsideOrder(ActivationRow row) {
        return Activation.unitOf(row.id()).isPresent()
                ? ""
                : row.id().substring(row.id().indexOf('~') + 1);
    }
}
