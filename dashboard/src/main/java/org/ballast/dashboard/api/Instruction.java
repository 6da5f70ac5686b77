package org.ballast.dashboard.api;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.ballast.dashboard.follow.Answers;
import org.ballast.dashboard.owner.Sight;
import org.ballast.dashboard.summary.Costs;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.Cut;
import org.ballast.model.gate.Gate;
import org.ballast.model.name.Labels;
import org.jspecify.annotations.Nullable;

/**
 * An activation, with what it costs as decided and what cuts have left of it.
 *
 * @param gate the id of its frame
 * @param cost its energy, its start-up cost and its make-whole payment
 * @param cutBecause the cause of its last cut; empty if it stands whole
 * @param answer null if none was asked for
 */
record Instruction(
        @JsonUnwrapped Activation activation,
        String id,
        String gate,
        double mwh,
        double forEnergy,
        double cost,
        double standingMw,
        String cutBecause,
        boolean direct,
        Answers.@Nullable Reply answer) {

    static final Table<Instruction> TABLE = new Table<Instruction>()
            .facet("unit", each -> each.activation.unit())
            .facet("zone", each -> each.activation.zone())
            .facet("process", each -> Labels.of(each.activation.process()))
            .facet("purpose", each -> Labels.of(each.activation.purpose()))
            .facet("answer", each -> each.answer == null ? "" : Labels.of(each.answer.status()))
            .column("start", each -> each.activation.start())
            .column("mw", each -> each.activation.mw())
            .column("price", each -> each.activation.price())
            .column("cost", Instruction::cost);

    /** Those that stand, whole or in part, and those that their provider has refused, by their start and unit. */
    static List<Instruction> current(List<Instruction> all) {
        return all.stream()
                .filter(each -> each.standingMw != 0
                        || (each.answer != null && each.answer.status() == Answers.Status.UNAVAILABLE))
                .sorted(Comparator.comparing((Instruction each) -> each.activation.start())
                        .thenComparing(each -> each.activation.unit()))
                .toList();
    }

    static double total(List<Instruction> instructions) {
        return Amounts.money(
                instructions.stream().mapToDouble(Instruction::cost).sum());
    }

    static List<Instruction> of(List<Activation> activations, List<Cut> cuts, Answers answers, Sight sight) {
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
                            activation.madeFor(activation.purpose(), sight.activationReason(activation.reason())),
                            id,
                            Gate.frameId(activation.process(), activation.frameStart()),
                            Amounts.power(Costs.mwh(activation)),
                            costs.energy(),
                            costs.total(),
                            cut == null ? activation.mw() : cut.toMw(),
                            cut == null ? "" : cut.detail(),
                            activation.direct(),
                            answers.to(id).orElse(null));
                })
                .toList();
    }
}
