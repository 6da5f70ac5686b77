package org.ballast.clearing.auction.internal.model;

import java.util.ArrayList;
import java.util.List;
import org.ballast.optimizer.Model;
import org.ballast.optimizer.Row;
import org.ballast.optimizer.Sum;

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

    /** An order in the model, by its index. Every row reads these, so they are worked out once. */
    private record Term(int bid, Sum volume) {}

    /** The same for a stand-in: the orders that it replaces, and for each 1 if it goes the same way, or else -1. */
    private record Replaced(int step, int variable, int[] bids, int[] ways) {}

    /** Returns the numbers of the rows. */
    static int[] add(
            Model model,
            Market market,
            LotRows lots,
            List<WelfareModel.StandIn> standIns,
            List<Integer> variables,
            double[] duals) {
        int[] numbers = new int[market.gridRows.size()];
        if (numbers.length == 0) {
            return numbers;
        }
        var terms = new ArrayList<Term>();
        for (OrderLot lot : lots.present) {
            for (Bid bid : lot.bids) {
                terms.add(new Term(bid.index, lots.volume(lot, bid)));
            }
        }
        var replaced = new ArrayList<Replaced>();
        for (WelfareModel.StandIn standIn : standIns) {
            replaced.add(new Replaced(
                    market.network.step(standIn.node()),
                    variables.get(replaced.size()),
                    standIn.replaced().stream().mapToInt(bid -> bid.index).toArray(),
                    standIn.replaced().stream()
                            .mapToInt(bid -> standIn.sign() * bid.sign)
                            .toArray()));
        }
        for (int i = 0; i < numbers.length; i++) {
            GridRow limit = market.gridRows.get(i);
            Row row = model.row("grid", limit.name, limit.step);
            for (Term term : terms) {
                if (limit.effect(term.bid) != 0) {
                    row.plus(limit.effect(term.bid), term.volume);
                }
            }
            if (!replaced.isEmpty()) {
                row.plus(shift(model, limit, replaced, duals[i]));
            }
            numbers[i] = row.atMost(limit.roomMw);
        }
        return numbers;
    }

    private static int shift(Model model, GridRow limit, List<Replaced> standIns, double dual) {
        int shift =
                model.continuous("shift", limit.name, limit.step, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
        model.setCost(shift, dual);
        Row above = model.row("shiftAbove", limit.name, limit.step).plus(shift);
        Row below = model.row("shiftBelow", limit.name, limit.step).plus(shift);
        for (Replaced standIn : standIns) {
            if (standIn.step == limit.step) {
                double least = Double.POSITIVE_INFINITY;
                double greatest = Double.NEGATIVE_INFINITY;
                for (int i = 0; i < standIn.bids.length; i++) {
                    double effect = standIn.ways[i] * limit.effect(standIn.bids[i]);
                    least = Math.min(least, effect);
                    greatest = Math.max(greatest, effect);
                }
                above.minus(least, standIn.variable);
                below.minus(greatest, standIn.variable);
            }
        }
        above.atLeast(0);
        below.atMost(0);
        return shift;
    }
}
