package org.ballast.schemas.mapping;

import static org.ballast.schemas.mapping.Fields.each;

import java.util.ArrayList;
import java.util.List;
import org.ballast.avro.AuctionRecord;
import org.ballast.avro.ClosingRecord;
import org.ballast.avro.GateRecord;
import org.ballast.avro.ProposalRecord;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.AuctionResult;
import org.ballast.model.decision.MechanismResult;
import org.ballast.model.decision.OrderOutcome;
import org.ballast.model.gate.Gate;
import org.ballast.model.journal.Batches;
import org.jspecify.annotations.Nullable;

/** Cuts a solver's answer into records of bounded size, the last of which counts them all. */
public final class Proposals {
    private static final int BATCH = 1000;

    private Proposals() {}

    public static List<ProposalRecord> of(AuctionResult result) {
        return parts(result.gate(), "", result.activations(), result.outcomes(), ResultMapping.record(result), null);
    }

    public static List<ProposalRecord> of(MechanismResult result) {
        return parts(result.gate(), result.area(), result.activations(), List.of(), null, result);
    }

    /** Says that an area has dealt with a gate at which nothing is decided. */
    public static ProposalRecord receipt(Gate gate, String area) {
        return found(gate, area, 0);
    }

    /** X1: says the same of a trigger, with the signed MW that the area is to cover directly. */
    public static ProposalRecord found(Gate gate, String area, double mw) {
        return new ProposalRecord(
                GateMapping.record(gate),
                area,
                List.of(),
                List.of(),
                new ClosingRecord(0, 0, null, null, List.of(), mw));
    }

    private static List<ProposalRecord> parts(
            Gate gate,
            String area,
            List<Activation> activations,
            List<OrderOutcome> outcomes,
            @Nullable AuctionRecord auction,
            @Nullable MechanismResult mechanism) {
        GateRecord at = GateMapping.record(gate);
        var parts = new ArrayList<ProposalRecord>();
        Batches.of(activations, BATCH)
                .forEach(batch ->
                        parts.add(new ProposalRecord(at, area, each(batch, ResultMapping::record), List.of(), null)));
        Batches.of(outcomes, BATCH)
                .forEach(batch ->
                        parts.add(new ProposalRecord(at, area, List.of(), each(batch, ResultMapping::record), null)));
        parts.add(new ProposalRecord(
                at,
                area,
                List.of(),
                List.of(),
                new ClosingRecord(
                        activations.size(),
                        outcomes.size(),
                        auction,
                        mechanism == null ? null : ResultMapping.record(mechanism),
                        mechanism == null ? List.of() : each(mechanism.margins(), LookAheadMapping::record),
                        0.0)));
        return parts;
    }
}
