package org.ballast.grid.flow;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import org.ballast.model.amount.Amounts;
import org.ballast.model.grid.GridFact;
import org.ballast.model.grid.Site;
import org.ballast.model.series.Profile;

/**
 * G1: the MW at each bus on one step. What an area's units leave of its exports is taken from its loads, and what the
 * areas together export is taken from all the loads.
 */
final class Injections {
    private final GridState state;
    private final int step;
    private final int buses;
    private final Map<String, GridState.Spread> loads = new HashMap<>();
    private final GridState.Spread allLoads;

    Injections(GridState state, int step) {
        this.state = state;
        this.step = step;
        buses = state.grid.buses().size();
        var byArea = new TreeMap<String, double[]>();
        state.areas.forEach(area -> byArea.put(area, new double[buses]));
        for (GridState.Sums sums : state.sums) {
            if (sums.role() == GridFact.Role.LOAD && sums.buses() != null) {
                sums.buses()
                        .inject(
                                Math.abs(Amounts.megawatts(sums.kilowatts(GridFact.Power::positions, step))),
                                requireNonNull(byArea.get(sums.site().area())));
            }
        }
        double[] all = new double[buses];
        byArea.forEach((area, weights) -> {
            double[] used = Arrays.stream(weights).anyMatch(weight -> weight > 0)
                    ? weights
                    : state.grid.standingLoads(state.settings.area(area).zones());
            loads.put(area, spread(used));
            for (int bus = 0; bus < buses; bus++) {
                all[bus] += used[bus];
            }
        });
        allLoads = spread(all);
    }

    private static GridState.Spread spread(double[] weights) {
        int[] places = new int[weights.length];
        double[] shares = new double[weights.length];
        int count = 0;
        for (int bus = 0; bus < weights.length; bus++) {
            if (weights[bus] > 0) {
                places[count] = bus;
                shares[count++] = weights[bus];
            }
        }
        double total = Arrays.stream(shares, 0, count).sum();
        for (int i = 0; i < count; i++) {
            shares[i] /= total;
        }
        return new GridState.Spread(Arrays.copyOf(places, count), Arrays.copyOf(shares, count));
    }

    GridState.Spread spread(Site site) {
        return site.bus().isEmpty() ? requireNonNull(loads.get(site.area())) : state.spread(site.bus());
    }

    double[] ofPlans() {
        return of(GridFact.Power::plans, false);
    }

    /** Had nothing been activated or traded. */
    double[] ofBases() {
        return of(GridFact.Power::bases, false);
    }

    double[] ofPositions() {
        return of(GridFact.Power::positions, true);
    }

    double[] ofMoves(SortedMap<Site, Double> moves) {
        double[] injections = new double[buses];
        moves.forEach((site, mw) -> spread(site).inject(mw, injections));
        return injections;
    }

    private double[] of(Function<GridFact.Power, Profile> which, boolean traded) {
        double[] injections = new double[buses];
        var leftKw = new TreeMap<String, Long>();
        for (GridFact.Exports area : state.exports) {
            leftKw.put(
                    area.area(),
                    Amounts.kilowatts(area.declared().at(step))
                            + (traded ? Amounts.kilowatts(area.traded().at(step)) : 0));
        }
        allLoads.inject(
                -Amounts.megawatts(
                        leftKw.values().stream().mapToLong(Long::longValue).sum()),
                injections);
        // The sums are sorted by area. What names no bus is left with the rest.
        for (int i = 0; i < state.sums.size(); ) {
            String area = state.sums.get(i).site().area();
            long placedKw = 0;
            for (; i < state.sums.size() && state.sums.get(i).site().area().equals(area); i++) {
                GridState.Sums sums = state.sums.get(i);
                if (sums.buses() != null) {
                    long kw = sums.kilowatts(which, step);
                    sums.buses().inject(Amounts.megawatts(kw), injections);
                    placedKw += kw;
                }
            }
            leftKw.merge(area, -placedKw, Long::sum);
        }
        leftKw.forEach((area, kw) -> spread(Site.loadsOf(area)).inject(Amounts.megawatts(kw), injections));
        return injections;
    }
}
