package org.ballast.sequencer.journal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import org.ballast.avro.ActivationRecord;
import org.ballast.avro.ClosingRecord;
import org.ballast.avro.OrderResultsRecord;
import org.ballast.avro.ProposalRecord;
import org.ballast.model.decision.AuctionResult;
import org.ballast.model.decision.MechanismResult;
import org.ballast.model.decision.Solve;
import org.ballast.model.gate.Gate;
import org.ballast.model.journal.Event;
import org.ballast.model.settings.Area;
import org.ballast.model.settings.Settings;
import org.ballast.schemas.mapping.GateMapping;
import org.ballast.schemas.mapping.ResultMapping;
import org.ballast.schemas.topic.Topics;

/** One open decision: it gathers the solvers' proposals, and releases those that are whole and in time. */
final class Step {
    private final Gate gate;
    private final Set<String> awaited;
    private final Map<String, List<ProposalRecord>> parts = new HashMap<>();
    private final SortedMap<String, List<ProposalRecord>> whole = new TreeMap<>();

    Step(Gate gate, Settings settings) {
        this.gate = gate;
        boolean auction =
                gate.kind() == Gate.Kind.TSO && settings.market(gate.process()).clear();
        this.awaited = new TreeSet<>(
                auction
                        ? List.of("")
                        : settings.areas().stream().map(Area::name).toList());
    }

    /** Answers to earlier gates, and a second answer from a solver that restarted, are passed over. */
    void add(ProposalRecord part) {
        if (!awaited.contains(part.getArea())
                || !GateMapping.gate(part.getGate()).equals(gate)) {
            return;
        }
        List<ProposalRecord> proposal = parts.computeIfAbsent(part.getArea(), unused -> new ArrayList<>());
        proposal.add(part);
        ClosingRecord closing = part.getClosing();
        if (closing != null) {
            parts.remove(part.getArea());
            if (closing.getActivations()
                            == proposal.stream()
                                    .mapToInt(each -> each.getActivations().size())
                                    .sum()
                    && closing.getOutcomes()
                            == proposal.stream()
                                    .mapToInt(each -> each.getOutcomes().size())
                                    .sum()) {
                whole.put(part.getArea(), proposal);
                awaited.remove(part.getArea());
            }
        }
    }

    boolean answered() {
        return awaited.isEmpty();
    }

    /** Gives up even the answers that have come: it is too late to act on them. */
    void expire() {
        awaited.addAll(whole.keySet());
        whole.clear();
    }

    /** Journals and publishes each whole proposal, and returns how each solve ended. */
    SortedMap<String, Solve> release(JournalWriter writer, Figures figures) {
        var solves = new TreeMap<String, Solve>();
        awaited.forEach(area -> solves.put(area, Solve.failed("no answer came before the deadline")));
        whole.forEach((area, proposal) -> {
            List<ActivationRecord> activations = proposal.stream()
                    .flatMap(part -> part.getActivations().stream())
                    .toList();
            Event.Activated.of(
                            activations.stream().map(ResultMapping::activation).toList())
                    .forEach(event -> writer.append(gate.time(), event));
            activations.forEach(activation -> writer.publish(Topics.ACTIVATIONS, activation.getUnit(), activation));
            figures.add("activations_total", activations.size());
            proposal.stream()
                    .filter(part -> !part.getOutcomes().isEmpty())
                    .forEach(part -> writer.publish(
                            Topics.ORDER_RESULTS,
                            gate.frameId(),
                            new OrderResultsRecord(part.getGate(), part.getOutcomes())));
            ClosingRecord closing = proposal.get(proposal.size() - 1).getClosing();
            if (closing.getAuction() != null) {
                AuctionResult result = ResultMapping.auction(closing.getAuction(), List.of(), List.of());
                writer.append(gate.time(), new Event.Exchanged(result.flows(), result.balanceShifts()));
                writer.publish(Topics.CLEARING_RESULTS, gate.frameId(), closing.getAuction());
                solves.put(area, result.solve());
            } else if (closing.getMechanism() != null) {
                MechanismResult result = ResultMapping.mechanism(closing.getMechanism(), List.of());
                writer.publish(Topics.MECHANISM_RESULTS, area, closing.getMechanism());
                figures.count(result);
                solves.put(area, result.solve());
            }
        });
        figures.add("solves_at_time_limit_total", (double) solves.values().stream()
                .filter(solve -> solve.status() == Solve.Status.FEASIBLE)
                .count());
        return solves;
    }
}
