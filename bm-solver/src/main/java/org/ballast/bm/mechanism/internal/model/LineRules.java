package org.ballast.bm.mechanism.internal.model;

import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ballast.grid.flow.LineLimit;
import org.ballast.grid.flow.LineLimits;
import org.ballast.model.amount.Amounts;
import org.ballast.model.grid.Site;
import org.ballast.model.unit.Unit;

/** D8, G3: what the grid asks of one area's run, and what it weighs to fall short of that. */
public final class LineRules {
    /** By default, relief is worth a swap of two units that takes this share of its MW off the line. */
    public static final double LEAST_LEVERAGE = 0.05;

    private static final double USUAL_SPREAD = 100;

    /** By default, adding to an overload is this much worse than leaving it, and shedding load is worse again. */
    private static final double WORSENING = 10;

    private static final double SHEDDING = 50;

    public final LineLimits limits;
    private final Site loads;
    private final Window frame;

    public LineRules(LineLimits limits, String area, Window frame) {
        this.limits = limits;
        this.loads = Site.loadsOf(area);
        this.frame = frame;
    }

    /** Whether D8 gives way before the need does, whatever they cost. */
    public boolean servesNeedFirst() {
        return frame.settings().powerGrid().overloadCost() == null;
    }

    /** For one MW of overload that is left on one step. */
    public double leavingWeight() {
        return frame.hours()
                * Objects.requireNonNullElse(
                        frame.settings().powerGrid().overloadCost(),
                        (2 * frame.rules().redispatchPenalty() + USUAL_SPREAD) / LEAST_LEVERAGE);
    }

    double worseningWeight() {
        return leavingWeight() * (servesNeedFirst() ? WORSENING : 1);
    }

    double sheddingWeight() {
        return worseningWeight() * SHEDDING;
    }

    /** G1: what one MW more of a unit adds. It covers a MW of need, which was taken from the loads. */
    public double effect(LineLimit limit, Unit unit) {
        return Amounts.factor(limit.factor(siteOf(unit)) - limit.factor(loads));
    }

    private Site siteOf(Unit unit) {
        return new Site(loads.area(), unit.bus());
    }

    /** @param moves by unit, and by step from the frame's first */
    public double added(LineLimit limit, List<UnitMoveBounds> fleet, double[][] moves) {
        int i = limit.step() - frame.first();
        double added = 0;
        for (int unit = 0; unit < moves.length; unit++) {
            added += i < moves[unit].length && moves[unit][i] != 0
                    ? effect(limit, fleet.get(unit).unit) * moves[unit][i]
                    : 0;
        }
        return added;
    }

    /** Takes up the limits that some moves break on the frame or on any later step that they touch. */
    public boolean takeUpBroken(List<UnitMoveBounds> fleet, double[][] moves) {
        var bySteps = new TreeMap<Integer, SortedMap<Site, Double>>();
        IntStream.range(0, frame.frameSize()).forEach(i -> bySteps.put(i, new TreeMap<>()));
        for (int unit = 0; unit < moves.length; unit++) {
            for (int i = 0; i < moves[unit].length; i++) {
                if (Math.abs(moves[unit][i]) > 1e-7) {
                    SortedMap<Site, Double> sites = bySteps.computeIfAbsent(i, unused -> new TreeMap<>());
                    sites.merge(siteOf(fleet.get(unit).unit), moves[unit][i], Double::sum);
                    sites.merge(loads, -moves[unit][i], Double::sum);
                }
            }
        }
        int before = limits.taken().size();
        bySteps.forEach((i, sites) -> limits.takeUpBroken(frame.first() + i, sites));
        return limits.taken().size() > before;
    }
}
