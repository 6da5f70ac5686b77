package org.ballast.model.position;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Activation;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.time.Grid;
import org.ballast.model.unit.Unit;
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

    /** X1: the MW by which the step's mean power falls short of what is instructed, since some of it begins late. */
    double idleMw(Grid grid) {
        double idle = 0;
        for (Commitment held : commitments) {
            idle += held.standingMw() * (1 - grid.shareFrom(held.activation().start()));
        }
        return idle;
    }

    /** X1: whether some of what stands begins within the step. */
    public boolean beginsLate(Grid grid) {
        return commitments.stream()
                .anyMatch(held -> !grid.isBoundary(held.activation().start()));
    }

    /**
     * S6, X1: the MWh that a position stores over the last share of the step. Each stretch between two starts counts at its
     * own power, since a store that turns from producing to consuming within the step has the losses of both.
     */
    public double energyStored(Unit unit, double position, Grid grid, double share) {
        if (commitments.isEmpty()) {
            return share * unit.energyStored(position, grid.hours());
        }
        var lateMw = new TreeMap<Double, Double>();
        commitments.forEach(
                held -> lateMw.merge(grid.shareFrom(held.activation().start()), held.standingMw(), Double::sum));
        double power = position;
        double counted = 0;
        double stored = 0;
        for (Map.Entry<Double, Double> late : lateMw.headMap(share).entrySet()) {
            stored += (late.getKey() - counted) * unit.energyStored(power, grid.hours());
            counted = late.getKey();
            power -= late.getValue();
        }
        return stored + (share - counted) * unit.energyStored(power, grid.hours());
    }

    /** R1: its commitments once signed MW are taken from those in that direction, the latest first. */
    public List<Commitment> commitmentsLess(double mw) {
        var left = new ArrayList<>(commitments);
        double rest = mw;
        for (int i = left.size() - 1; i >= 0 && rest != 0; i--) {
            Commitment held = left.get(i);
            double taken = Amounts.offset(-held.standingMw(), rest);
            if (taken != 0) {
                left.set(i, new Commitment(held.activation(), Amounts.power(held.standingMw() - taken)));
                rest = Amounts.power(rest - taken);
            }
        }
        return left;
    }

    boolean isRefused() {
        return commitments.stream().anyMatch(Commitment::refused);
    }

    StepEntry with(@Nullable Layer next) {
        return new StepEntry(next, planCut, commitments);
    }

    /** An activation that it holds already is not added again. Its reason is left out, since nothing reads it here. */
    StepEntry committed(Activation activation) {
        for (Commitment held : commitments) {
            if (held.activation().id().equals(activation.id())) {
                return this;
            }
        }
        var added = new Commitment(activation.madeFor(activation.purpose(), ""), activation.mw());
        return new StepEntry(
                layer,
                planCut,
                Stream.concat(commitments.stream(), Stream.of(added)).toList());
    }
}
