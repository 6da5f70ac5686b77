package org.ballast.bm.mechanism.internal.ahead;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.ballast.model.amount.Amounts;
import org.ballast.model.need.Prospect;
import org.ballast.model.order.Direction;
import org.ballast.model.unit.Prices;

/** What many units and the neighbours offer one way on one step, cheapest first. A cost is per MWh, and negative if it earns. */
final class SupplyCurve {

    record Band(double mw, double cost) {}

    private static final double CLOSE = 0.05;

    private final List<Band> bands;
    private final double[] reached;

    private SupplyCurve(List<Band> bands) {
        this.bands = bands;
        reached = new double[bands.size()];
        for (int i = 0; i < reached.length; i++) {
            reached[i] = (i == 0 ? 0 : reached[i - 1]) + bands.get(i).mw;
        }
    }

    /** What these units give with no looking ahead, and what the markets can exchange (L3). */
    static SupplyCurve of(Horizon horizon, List<UnitOptions> units, Direction way, int i) {
        var curve = new Builder(way);
        units.forEach(unit -> unit.offer(way, i, curve));
        Prospect step = horizon.step(i);
        double exchanged = way == Direction.UP ? step.importMw() : step.exportMw();
        if (exchanged > 0) {
            curve.bands.add(new Band(exchanged, way == Direction.UP ? step.importPrice() : -step.exportPrice()));
        }
        curve.bands.sort(Comparator.comparingDouble(Band::cost));
        return new SupplyCurve(curve.bands);
    }

    static final class Builder {
        private final Direction way;
        private final List<Band> bands = new ArrayList<>();

        private Builder(Direction way) {
            this.way = way;
        }

        /** Adds the first MW of a unit's bands. A band that is cheaper than a nearer one cannot be had for less. */
        void add(List<Prices.Band> crossed, double mw, double surcharge) {
            double left = mw;
            double cost = Double.NEGATIVE_INFINITY;
            for (int i = 0; i < crossed.size() && left > Amounts.TOLERANCE; i++) {
                cost = Math.max(cost, way.sign() * crossed.get(i).price() + surcharge);
                bands.add(new Band(Math.min(left, crossed.get(i).mw()), cost));
                left -= crossed.get(i).mw();
            }
        }
    }

    /** The cost of the last of so many MW; infinite if there are not enough. */
    double marginal(double mw) {
        int found = Arrays.binarySearch(reached, mw - Amounts.RESOLUTION);
        int band = found < 0 ? -found - 1 : found;
        return band < bands.size() ? bands.get(band).cost : Double.POSITIVE_INFINITY;
    }

    /** The first MW in few bands: neighbours are merged at their mean while their costs are close. */
    List<Band> coarsened(double mw) {
        var merged = new ArrayList<Band>();
        double lowest = 0;
        for (int i = 0; i < bands.size() && reached[i] - bands.get(i).mw < mw; i++) {
            Band band = bands.get(i);
            if (merged.isEmpty() || band.cost - lowest > 1 + CLOSE * Math.abs(lowest)) {
                lowest = band.cost;
                merged.add(band);
            } else {
                Band last = merged.remove(merged.size() - 1);
                merged.add(
                        new Band(last.mw + band.mw, (last.mw * last.cost + band.mw * band.cost) / (last.mw + band.mw)));
            }
        }
        return merged;
    }
}
