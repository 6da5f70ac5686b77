package org.ballast.settlement.book;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Activation;
import org.ballast.model.position.Commitment;
import org.ballast.model.settings.DirectSettings;
import org.ballast.model.settings.Settings;
import org.ballast.model.settlement.StepFact;
import org.ballast.model.time.Grid;

/** X1, X2: the terms on which a step's direct activations are settled. Each counts with its mean power over the step, at the step's final price. */
final class DirectTerms {
    private record Side(String zone, int sign) {
        static Side of(Activation activation) {
            return new Side(activation.zone(), activation.mw() > 0 ? 1 : -1);
        }

        double dearer(double one, double other) {
            return sign > 0 ? Math.max(one, other) : Math.min(one, other);
        }
    }

    private final Grid grid;
    private final Map<Side, Double> prices = new HashMap<>();

    /** An order of which nothing stands sets no price. */
    DirectTerms(StepAccount account, Settings settings) {
        this.grid = settings.grid();
        Stream.concat(
                        account.all(StepFact.Delivery.class).flatMap(unit -> unit.commitments().stream()),
                        account.all(StepFact.OutsideBid.class).map(StepFact.OutsideBid::bid))
                .filter(held -> held.activation().direct() && held.standingMw() != 0)
                .map(Commitment::activation)
                .forEach(each -> prices.merge(Side.of(each), each.price(), Side.of(each)::dearer));
        if (!prices.isEmpty() && settings.direct().price() == DirectSettings.Price.DEARER) {
            account.all(StepFact.ScheduledPrice.class)
                    .forEach(scheduled -> prices.replaceAll((side, price) ->
                            side.zone.equals(scheduled.zone()) ? side.dearer(price, scheduled.price()) : price));
        }
    }

    List<Commitment> of(List<Commitment> commitments) {
        return commitments.stream().map(this::of).toList();
    }

    Commitment of(Commitment held) {
        Activation made = held.activation();
        double share = grid.shareFrom(made.start());
        return !made.direct()
                ? held
                : new Commitment(
                        made.delivering(
                                made.start(),
                                Amounts.power(made.mw() * share),
                                prices.getOrDefault(Side.of(made), made.price())),
                        Amounts.power(held.standingMw() * share),
                        held.refused());
    }
}
