package org.ballast.bm.mechanism.internal.model;

import java.util.Arrays;
import java.util.List;
import org.ballast.model.amount.Amounts;
import org.ballast.model.order.Direction;
import org.ballast.model.unit.Prices;

/**
 * The bands that a unit crosses as it moves one way on one step, nearest first.
 *
 * @param prices per MWh, as bid
 * @param weights what one MW in each band adds to the objective
 */
public record PriceLadder(double[] widths, double[] prices, double[] weights) {
    static final PriceLadder NONE = new PriceLadder(new double[0], new double[0], new double[0]);

    /** In the tail a band weighs no less than the one before so as to need no binary. */
    static PriceLadder of(List<Prices.Band> bands, double room, Direction direction, Window window, int step) {
        double[] widths = new double[bands.size()];
        double[] prices = new double[bands.size()];
        double[] weights = new double[bands.size()];
        int count = 0;
        for (double left = Amounts.power(room); count < bands.size() && left > 0; count++) {
            double price = bands.get(count).price();
            widths[count] = Math.min(left, bands.get(count).mw());
            prices[count] = price;
            double weight = window.moveWeight(price, direction, step);
            weights[count] = step < window.horizon() || count == 0 ? weight : Math.max(weight, weights[count - 1]);
            left = Amounts.power(left - widths[count]);
        }
        return new PriceLadder(
                Arrays.copyOf(widths, count), Arrays.copyOf(prices, count), Arrays.copyOf(weights, count));
    }

    public int size() {
        return widths.length;
    }

    public double total() {
        double total = 0;
        for (double width : widths) {
            total += width;
        }
        return Amounts.power(total);
    }

    /** Infinite if there is no band. */
    public double leastWeight() {
        double least = Double.POSITIVE_INFINITY;
        for (double weight : weights) {
            least = Math.min(least, weight);
        }
        return least;
    }

    /** Whether the band is cheaper than the one before, so that a solver would take it out of turn. */
    boolean dropsAt(int band) {
        return band > 0 && weights[band] < weights[band - 1];
    }

    public double weight(double mw) {
        return integral(weights, mw);
    }

    /** Money per hour. */
    public double value(double mw) {
        return integral(prices, mw);
    }

    /** The least of {@code weight(mw) - worth * mw} for mw in [from, to]. It lies at an end or where two bands meet. */
    public double leastNet(double from, double to, double worth) {
        double least = Math.min(weight(from) - worth * from, weight(to) - worth * to);
        double edge = 0;
        double net = 0;
        for (int band = 0; band < widths.length; band++) {
            edge += widths[band];
            net += widths[band] * (weights[band] - worth);
            if (edge > from && edge < to) {
                least = Math.min(least, net);
            }
        }
        return least;
    }

    private double integral(double[] rates, double mw) {
        double total = 0;
        double left = mw;
        for (int band = 0; band < widths.length && left > 0; band++) {
            total += rates[band] * Math.min(left, widths[band]);
            left -= widths[band];
        }
        return total;
    }
}
