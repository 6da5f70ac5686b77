package org.ballast.feeds.cim;

import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Activation;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.settings.Settings;

/**
 * An order to activate, in Activation 6.2: A40 if it is direct, and else A39.
 *
 * @param order the frame's id, which a response repeats; empty if the series are not named so that they can be answered
 */
record ActivationDocument(
        String mrid,
        BalancingProcess process,
        Instant frameStart,
        Code receiver,
        Instant made,
        String order,
        List<Instruction> instructions) {

    /** One time series: a move at one power. */
    record Instruction(String mrid, Code resource, Code zone, Instant start, Instant end, double mw, boolean forGrid) {
        /** Steps that follow each other at one power and for one purpose are one instruction. */
        static List<Instruction> of(List<Activation> activations, Settings settings, Function<Activation, String> eic) {
            var instructions = new ArrayList<Instruction>();
            Activation last = null;
            for (Activation move : activations.stream()
                    .sorted(Comparator.comparing(Activation::unit)
                            .thenComparing(Activation::outsideOrder)
                            .thenComparing(Activation::start))
                    .toList()) {
                Instruction begun =
                        last != null && continues(move, last) ? instructions.remove(instructions.size() - 1) : null;
                boolean nameless = !move.movesUnit() && move.unit().equals(move.outsideOrder());
                instructions.add(new Instruction(
                        begun == null ? SeriesNames.of(move) : begun.mrid,
                        nameless ? Code.unit("", "") : Code.unit(move.unit(), eic.apply(move)),
                        Code.zone(move.zone(), settings),
                        begun == null ? move.start() : begun.start,
                        move.end(),
                        move.mw(),
                        move.purpose() == Activation.Purpose.GRID));
                last = move;
            }
            return instructions;
        }

        private static boolean continues(Activation move, Activation last) {
            return move.unit().equals(last.unit())
                    && move.outsideOrder().equals(last.outsideOrder())
                    && move.start().equals(last.end())
                    && move.mw() == last.mw()
                    && move.purpose() == last.purpose();
        }
    }

    void write(Path file) {
        DocumentWriter.write(file, "Activation_MarketDocument", "451-7:activationdocument:6:2", out -> {
            out.header(mrid, Gate.isDirect(process, frameStart) ? "A40" : "A39", process, "A04", receiver, "A46", made);
            out.interval(
                    "activation_Time_Period.timeInterval",
                    Collections.min(
                            instructions.stream().map(Instruction::start).toList()),
                    Collections.max(instructions.stream().map(Instruction::end).toList()));
            out.party("subject", receiver, "A46");
            out.field("order_MarketDocument.mRID", order);
            out.field("order_MarketDocument.revisionNumber", order.isEmpty() ? "" : "1");
            instructions.forEach(instruction -> out.group("TimeSeries", () -> series(out, instruction)));
        });
    }

    private void series(DocumentWriter out, Instruction instruction) {
        out.field("mRID", instruction.mrid);
        out.field("resourceProvider_MarketParticipant.mRID", receiver);
        out.field(
                "businessType",
                switch (process) {
                    case RR -> "A98";
                    case MFRR -> "A97";
                    case BM -> "A10";
                });
        out.field("acquiring_Domain.mRID", instruction.zone);
        out.field("connecting_Domain.mRID", instruction.zone);
        out.field("measurement_Unit.name", "MAW");
        out.field("flowDirection.direction", instruction.mw > 0 ? "A01" : "A02");
        out.field("marketObjectStatus.status", "A10");
        out.field("registeredResource.mRID", instruction.resource);
        out.period(
                instruction.start,
                instruction.end,
                () -> out.field("quantity", Amounts.text(Math.abs(instruction.mw))));
        out.reason(instruction.forGrid ? "B22" : "B49", "");
        if (!instruction.start.equals(instruction.start.truncatedTo(ChronoUnit.MINUTES))) {
            out.reason("A95", "Delivery starts at " + instruction.start);
        }
    }
}
