package org.ballast.settlement.book;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Activation;
import org.ballast.model.position.Commitment;
import org.ballast.model.settlement.Payment;

/** V1, V2: what each of a unit's activations delivered on one step, and what it is paid. */
final class DeliveredEnergy {
    private DeliveredEnergy() {}

    /**
     * Cuts count first. What the unit still does not show of the net move is taken from the activations in that
     * direction, the dearest for the TSO first, and of equally dear ones the latest.
     *
     * @param shownMw its actual power less its reference
     */
    static List<Payment> payments(List<Commitment> commitments, double shownMw, double hours) {
        double[] delivered =
                commitments.stream().mapToDouble(Commitment::standingMw).toArray();
        double net = Amounts.power(Arrays.stream(delivered).sum());
        double sign = Math.signum(net);
        double missing = Amounts.power(sign * (net - netMw(commitments, shownMw)));
        List<Integer> dearestFirst = IntStream.range(0, delivered.length)
                .boxed()
                .filter(i -> sign * delivered[i] > 0)
                .sorted(Comparator.<Integer>comparingDouble(
                                i -> sign * commitments.get(i).activation().price())
                        .thenComparing(Comparator.naturalOrder())
                        .reversed())
                .toList();
        for (int i : dearestFirst) {
            double taken = Math.min(missing, sign * delivered[i]);
            delivered[i] = Amounts.power(delivered[i] - sign * taken);
            missing -= taken;
        }
        return IntStream.range(0, delivered.length)
                .mapToObj(i -> payment(commitments.get(i), delivered[i], hours))
                .toList();
    }

    /** A start is earned by delivering any of the step on which it happens, and a make-whole payment pro rata. */
    private static Payment payment(Commitment commitment, double deliveredMw, double hours) {
        Activation activation = commitment.activation();
        return new Payment(
                activation.id(),
                activation.process(),
                activation.price(),
                Amounts.power(activation.mw() * hours),
                Amounts.power((activation.mw() - commitment.standingMw()) * hours),
                Amounts.power(deliveredMw * hours),
                Amounts.money(deliveredMw * hours * activation.price()),
                deliveredMw == 0 ? 0 : activation.startupCost(),
                deliveredMw == 0 ? 0 : Amounts.money(activation.makeWhole() * deliveredMw / activation.mw()));
    }

    /** The net move that counts as delivered. More than stands is imbalance. */
    static double netMw(List<Commitment> commitments, double shownMw) {
        double standing =
                commitments.stream().mapToDouble(Commitment::standingMw).sum();
        return Math.max(Math.min(0, standing), Math.min(Math.max(0, standing), shownMw));
    }

    /** The part of the net instructed move that is not delivered, in MWh. */
    static double shortfall(List<Commitment> commitments, double shownMw, double hours) {
        double instructed =
                commitments.stream().mapToDouble(held -> held.activation().mw()).sum();
        double sign = Math.signum(Amounts.power(instructed));
        return Amounts.power(Math.max(0, sign * instructed - sign * netMw(commitments, shownMw)) * hours);
    }
}
