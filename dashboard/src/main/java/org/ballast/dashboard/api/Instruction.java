package org.ballast.dashboard.api;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.ballast.dashboard.summary.Costs;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.Cut;
import org.ballast.model.gate.Gate;
import org.ballast.model.name.Labels;

/**
 * An activation, with what it costs as decided and what cuts have left of it.
 *
 * @param gate the id of its frame
 * @param cost its energy, its start-up cost and its make-whole payment
 * @param cutBecause the cause of its last cut; empty if it stands whole
 */
record Instruction(
        @JsonUnwrapped Activation activation,
        String id,
        String gate,
        double mwh,
        double forEnergy,
        double cost,
        double standingMw,
        String cutBecause) {

    static final Table<Instruction> TABLE = new Table<Instruction>()
            .facet("unit", each -> each.activation.unit())
            .facet("zone", each -> each.activation.zone())
            .facet("process", each -> Labels.of(each.activation.process()))
            .facet("purpose", each -> Labels.of(each.activation.purpose()))
            .column("start", each -> each.activation.start())
            .column("mw", each -> each.activation.mw())
            .column("price", each -> each.activation.price())
            .column("cost", Instruction::cost);

    static double total(List<Instruction> instructions) {
        return Amounts.money(
                instructions.stream().mapToDouble(Instruction::cost).sum());
    }

    static List<Instruction> of(List<Activation> activations, List<Cut> cuts) {
        // A cut is never undone, so the last is the one that leaves least.
        Map<String, Cut> last = cuts.stream()
                .filter(cut -> !cut.forced())
                .collect(Collectors.toMap(
                        Cut::activation,
                        cut -> cut,
                        (one, other) -> Math.abs(one.toMw()) < Math.abs(other.toMw()) ? one : other));
        return activations.stream()
                .map(activation -> {
                    String id = activation.id();
                    Cut cut = last.get(id);
                    Costs costs = Costs.of(activation);
                    return new Instruction(
                            activation,
                            id,
                            Gate.frameId(activation.process(), activation.frameStart()),
                            Amounts.power(Costs.mwh(activation)),
                            costs.energy(),
                            costs.total(),
                            cut == null ? activation.mw() : cut.toMw(),
                            cut == null ? "" : cut.detail());
                })
                .toList();
    }
}
