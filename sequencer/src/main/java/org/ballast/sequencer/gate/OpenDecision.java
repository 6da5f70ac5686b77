package org.ballast.sequencer.gate;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.ballast.model.decision.AuctionResult;
import org.ballast.model.decision.Proposal;
import org.ballast.model.decision.Solve;
import org.ballast.model.decision.StepValue;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.Timetable;
import org.ballast.model.journal.Event;
import org.ballast.model.settings.Area;
import org.ballast.model.settings.Settings;

/**
 * A gate that waits for its answers, and what releasing them does. Both engines call this. An auction answers for all
 * areas at once; at any other gate each area answers for itself.
 */
public final class OpenDecision {
    private final Gate gate;
    private final SortedMap<String, Double> directNeeds = new TreeMap<>();
    private final SortedSet<String> awaited = new TreeSet<>();
    private final SortedMap<String, Optional<Proposal>> answers = new TreeMap<>();

    public OpenDecision(Gate gate, Settings settings) {
        this.gate = gate;
        awaited.addAll(
                settings.clears(gate)
                        ? List.of("")
                        : settings.areas().stream().map(Area::name).toList());
        if (gate.kind() == Gate.Kind.END) {
            awaited.add(Proposal.SETTLEMENT);
        }
    }

    /** Whether a gate holds back everything after it until it is answered. */
    public static boolean opensAt(Gate gate) {
        return gate.isDecision() || gate.kind() == Gate.Kind.END || gate.kind() == Gate.Kind.TRIGGER;
    }

    /** False of an earlier gate, and of a second answer from a solver that restarted. */
    public boolean awaits(Gate of, String area) {
        return of.equals(gate) && awaited.contains(area);
    }

    public void propose(Proposal proposal) {
        awaited.remove(proposal.area());
        answers.put(proposal.area(), Optional.of(proposal));
    }

    /** Takes word that an area has nothing to propose. */
    public void acknowledge(String area) {
        awaited.remove(area);
        answers.put(area, Optional.empty());
    }

    /** X1: takes an area's word on a trigger, with the signed MW that it is to cover directly. */
    public void found(String area, double mw) {
        acknowledge(area);
        if (mw != 0) {
            directNeeds.put(area, mw);
        }
    }

    /** X1: the marker that follows a trigger at once, if every area has answered and any has a need. */
    public Optional<Event.Marker> direct(Settings settings, int partitions) {
        return directNeeds.isEmpty() || !answered()
                ? Optional.empty()
                : Optional.of(new Event.Marker(
                        Timetable.directGate(settings, gate.frameStart()),
                        null,
                        partitions,
                        false,
                        directNeeds.entrySet().stream()
                                .map(need -> new StepValue(need.getKey(), gate.start(), need.getValue()))
                                .toList()));
    }

    /** Whether releasing it would send any activation. */
    public boolean activates() {
        return answers.values().stream()
                .flatMap(Optional::stream)
                .anyMatch(proposal -> !proposal.activations().isEmpty());
    }

    public boolean answered() {
        return awaited.isEmpty();
    }

    /** Whether releasing it would publish any result. */
    public boolean proposes() {
        return answers.values().stream().anyMatch(Optional::isPresent);
    }

    /** Gives up even the answers that have come: it is too late to act on them. */
    public void expire() {
        awaited.addAll(answers.keySet());
        answers.clear();
    }

    /** P1, P4: journals and publishes each proposal, by area, and returns how each solve ended. */
    public SortedMap<String, Solve> release(Instant sentAt, Consumer<Event> journal, Consumer<Proposal> publish) {
        var solves = new TreeMap<String, Solve>();
        awaited.forEach(area -> solves.put(area, Solve.failed("no answer came before the deadline")));
        answers.values().stream().flatMap(Optional::stream).forEach(proposal -> {
            Event.Activated.of(proposal.activations())
                    .forEach(event -> journal.accept(new Event.Activated(event.activations(), false, sentAt)));
            if (proposal instanceof AuctionResult auction) {
                journal.accept(new Event.Exchanged(
                        auction.flows(),
                        auction.balanceShifts(),
                        auction.prices(),
                        auction.bestOffers(),
                        gate.kind() == Gate.Kind.TSO && gate.process() == BalancingProcess.MFRR));
            }
            publish.accept(proposal);
            solves.put(proposal.area(), proposal.solve());
        });
        return solves;
    }
}
