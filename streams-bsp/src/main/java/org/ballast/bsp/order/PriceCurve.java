package org.ballast.bsp.order;

import java.util.ArrayList;
import java.util.List;
import org.ballast.model.amount.Amounts;
import org.ballast.model.unit.Prices;

/** B2, B6, B8: what a move costs by its size. Where a block's steps differ, it has the mean of their prices. */
final class PriceCurve {
    private final Draft draft;
    private final Move move;

    PriceCurve(Draft draft, Move move) {
        this.draft = draft;
        this.move = move;
    }

    private List<Prices.Band> bands(int step) {
        return draft.bands(step, move.direction());
    }

    /** The largest move that has a price on every step. */
    double reach() {
        double least = Double.POSITIVE_INFINITY;
        for (int step = move.from(); step < move.to(); step++) {
            least = Math.min(least, reach(step));
        }
        return least;
    }

    double reach(int step) {
        double total = 0;
        List<Prices.Band> bands = bands(step);
        for (int i = 0; i < bands.size(); i++) {
            Prices.Band band = bands.get(i);
            total += band.mw();
        }
        return Amounts.power(total);
    }

    /** The part of the move from one size to another, cut where the first step's bands end. */
    List<Prices.Band> between(double low, double high) {
        List<Prices.Band> first = bands(move.from());
        var bands = new ArrayList<Prices.Band>(first.size());
        double edge = 0;
        for (int i = 0; i < first.size(); i++) {
            Prices.Band band = first.get(i);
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
        for (int step = move.from(); step < move.to(); step++) {
            total += hourlyCost(step, low, high);
        }
        return total / move.length() / (high - low);
    }

    double hourlyCost(int step, double low, double high) {
        double cost = 0;
        double edge = 0;
        List<Prices.Band> bands = bands(step);
        for (int i = 0; i < bands.size(); i++) {
            Prices.Band band = bands.get(i);
            cost += band.price() * Math.max(0, Math.min(high, edge + band.mw()) - Math.max(low, edge));
            edge += band.mw();
        }
        return cost;
    }
}
