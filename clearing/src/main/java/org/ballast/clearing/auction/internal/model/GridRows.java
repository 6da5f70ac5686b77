package org.ballast.clearing.auction.internal.model;

import java.util.List;
import org.ballast.optimizer.Model;
import org.ballast.optimizer.Row;

/**
 * D8, G4: the market's {@link GridRow}s in a model. Orders that stand-ins replace may shift a row too, as far as their
 * effects allow, and at the row's own dual, so that the model stays a relaxation.
 *
 * <pre>{@code
 * sum of effect(order) * volume(order) + shift <= room
 * sum of least(standIn) * standIn <= shift <= sum of greatest(standIn) * standIn
 * }</pre>
 */
final class GridRows {
    private GridRows() {}

    /** Returns the numbers of the rows. */
    static int[] add(
            Model model,
            Market market,
            LotRows lots,
            List<WelfareModel.StandIn> standIns,
            List<Integer> variables,
            double[] duals) {
        int[] numbers = new int[market.gridRows.size()];
        for (int i = 0; i < numbers.length; i++) {
            GridRow limit = market.gridRows.get(i);
            Row row = model.row("grid", limit.name, limit.step);
            for (OrderLot lot : lots.present) {
                for (Bid bid : lot.bids) {
                    if (limit.effect(bid) != 0) {
                        row.plus(limit.effect(bid), lots.volume(lot, bid));
                    }
                }
            }
            if (!standIns.isEmpty()) {
                row.plus(shift(model, market, i, standIns, variables, duals[i]));
            }
            numbers[i] = row.atMost(limit.roomMw);
        }
        return numbers;
    }

    private static int shift(
            Model model,
            Market market,
            int place,
            List<WelfareModel.StandIn> standIns,
            List<Integer> variables,
            double dual) {
        GridRow limit = market.gridRows.get(place);
        int shift =
                model.continuous("shift", limit.name, limit.step, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
        model.setCost(shift, dual);
        Row above = model.row("shiftAbove", limit.name, limit.step).plus(shift);
        Row below = model.row("shiftBelow", limit.name, limit.step).plus(shift);
        for (int i = 0; i < standIns.size(); i++) {
            WelfareModel.StandIn standIn = standIns.get(i);
            if (market.network.step(standIn.node()) == limit.step) {
                var effects = standIn.replaced().stream()
                        .mapToDouble(bid -> standIn.sign() * bid.sign * limit.effect(bid))
                        .summaryStatistics();
                above.minus(effects.getMin(), variables.get(i));
                below.minus(effects.getMax(), variables.get(i));
            }
        }
        above.atLeast(0);
        below.atMost(0);
        return shift;
    }
}
