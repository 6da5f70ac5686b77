package org.ballast.bsp.order;

import java.util.ArrayList;
import java.util.List;
import org.ballast.model.amount.Amounts;
import org.ballast.model.unit.Prices;

/** B2, B6, B8: what a move costs by its size. Where a block's steps differ, it has the mean of their prices. */
final class PriceCurve {
    private final List<List<Prices.Band>> steps = new ArrayList<>();
    private final int from;

    PriceCurve(Draft draft, Move move) {
        this.from = move.from();
        for (int step = move.from(); step < move.to(); step++) {
            steps.add(draft.bands(step, move.direction()));
        }
    }

    /** The largest move that has a price on every step. */
    double reach() {
        double least = Double.POSITIVE_INFINITY;
        for (int i = 0; i < steps.size(); i++) {
            least = Math.min(least, reach(from + i));
        }
        return least;
    }

    double reach(int step) {
        double total = 0;
        for (Prices.Band band : steps.get(step - from)) {
            total += band.mw();
        }
        return Amounts.power(total);
    }

    /** The part of the move from one size to another, cut where the first step's bands end. */
    List<Prices.Band> between(double low, double high) {
        var bands = new ArrayList<Prices.Band>();
        double edge = 0;
        for (Prices.Band band : steps.get(0)) {
            double start = Math.max(low, edge);
            edge = Amounts.power(edge + band.mw());
            double end = Math.min(high, edge);
            if (start < end) {
                bands.add(new Prices.Band(band.fragment(), Amounts.power(end - start), mean(start, end)));
            }
        }
        return bands;
    }

    double mean(double low, double high) {
        double total = 0;
        for (int i = 0; i < steps.size(); i++) {
            total += hourlyCost(from + i, low, high);
        }
        return total / steps.size() / (high - low);
    }

    double hourlyCost(int step, double low, double high) {
        double cost = 0;
        double edge = 0;
        for (Prices.Band band : steps.get(step - from)) {
            cost += band.price() * Math.max(0, Math.min(high, edge + band.mw()) - Math.max(low, edge));
            edge += band.mw();
        }
        return cost;
    }
}
