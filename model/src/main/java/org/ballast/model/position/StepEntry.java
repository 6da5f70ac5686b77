package org.ballast.model.position;

import java.util.List;
import java.util.stream.Stream;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Activation;
import org.ballast.model.gate.BalancingProcess;
import org.jspecify.annotations.Nullable;

/**
 * What decisions and cuts have done to one step of a unit.
 *
 * @param layer null where the position is the base
 * @param commitments in the order of their release
 */
public record StepEntry(@Nullable Layer layer, PlanCut planCut, List<Commitment> commitments) {
    public static final StepEntry EMPTY = new StepEntry(null, PlanCut.NONE, List.of());

    /** The net MW that stand. */
    public double standingMw() {
        return Amounts.power(
                commitments.stream().mapToDouble(Commitment::standingMw).sum());
    }

    double standingMw(BalancingProcess process) {
        return Amounts.power(commitments.stream()
                .filter(each -> each.activation().process() == process)
                .mapToDouble(Commitment::standingMw)
                .sum());
    }

    StepEntry with(@Nullable Layer next) {
        return new StepEntry(next, planCut, commitments);
    }

    /** An activation that it holds already is not added again. Its reason is left out, since nothing reads it here. */
    StepEntry committed(Activation activation) {
        String id = activation.id();
        if (commitments.stream().anyMatch(held -> held.activation().id().equals(id))) {
            return this;
        }
        var added = new Commitment(activation.madeFor(activation.purpose(), ""), activation.mw());
        return new StepEntry(
                layer,
                planCut,
                Stream.concat(commitments.stream(), Stream.of(added)).toList());
    }
}
