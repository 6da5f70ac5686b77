package org.ballast.tso.order;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import org.ballast.model.amount.Amounts;
import org.ballast.model.bidding.OrderIds;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.need.AreaView;
import org.ballast.model.need.Imbalance;
import org.ballast.model.need.Need;
import org.ballast.model.need.SimulatedCost;
import org.ballast.model.need.TsoOffer;
import org.ballast.model.order.Direction;
import org.ballast.model.order.Order;
import org.ballast.model.settings.Area;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Grid;

/** T1-T6: what an area's TSO needs, and how it bids for it. */
public final class TsoOrders {
    private TsoOrders() {}

    /** T1 and T2. The mechanism is asked for the whole need. */
    public static Imbalance imbalance(AreaView view, Settings settings) {
        Area area = settings.area(view.area());
        boolean market = view.gate().process() != BalancingProcess.BM;
        return new Imbalance(
                view.gate(),
                view.area(),
                view.steps().stream()
                        .map(step -> new Need(
                                step.start(),
                                Amounts.power(step.needMw()),
                                market ? Slices.capped(step.needMw(), step, area) : Amounts.power(step.needMw()),
                                step.unitsWithoutPlan()))
                        .toList());
    }

    /** T4: the signed quantities, in rising order, whose cost must be simulated before the area can bid. */
    public static List<Double> simulationsNeeded(AreaView view, Settings settings) {
        Area area = settings.area(view.area());
        return area.simulates() && view.gate().process() != BalancingProcess.BM
                ? SimulatedCosts.sample(quantitiesPriced(view.steps(), area))
                : List.of();
    }

    private static SortedSet<Double> quantitiesPriced(List<AreaView.Step> steps, Area area) {
        var quantities = new TreeSet<Double>();
        Slices.of(steps, area, (step, mw) -> {
            quantities.add(Amounts.power(mw));
            return 0;
        });
        quantities.remove(0.0);
        return quantities;
    }

    /**
     * T3-T6. Where its alternative has no cost, the area bids inelastically and the note says why.
     *
     * @param simulations those that {@link #simulationsNeeded} asked for, in any order
     */
    public static TsoOffer formulate(AreaView view, List<SimulatedCost> simulations, Settings settings) {
        Area area = settings.area(view.area());
        if (area.strategy() == Area.Strategy.INELASTIC) {
            return offer(view, settings, inelastic(view, area), "");
        }
        if (area.simulates()) {
            return againstMechanism(view, simulations, settings);
        }
        if (view.gate().process() == BalancingProcess.MFRR) {
            return offer(view, settings, inelastic(view, area), "bid inelastically: mFRR is no alternative to itself");
        }
        return againstMfrr(view, settings);
    }

    private static TsoOffer againstMechanism(AreaView view, List<SimulatedCost> simulations, Settings settings) {
        Area area = settings.area(view.area());
        SortedSet<Double> priced = quantitiesPriced(view.steps(), area);
        List<Double> needed = SimulatedCosts.sample(priced);
        var costs = new SimulatedCosts(view.steps(), simulations);
        for (double mw : needed) {
            if (!costs.has(mw)) {
                String note = "bid inelastically: the simulation of " + Amounts.text(mw) + " MW failed";
                return offer(view, settings, inelastic(view, area), note);
            }
        }
        String note = needed.size() < priced.size()
                ? "costs are interpolated between " + needed.size() + " simulations, for " + priced.size()
                        + " quantities"
                : "";
        return offer(view, settings, Slices.of(view.steps(), area, costs), note);
    }

    private static TsoOffer againstMfrr(AreaView view, Settings settings) {
        Area area = settings.area(view.area());
        var priced = new ArrayList<AreaView.Step>();
        var slices = new ArrayList<Slice>();
        for (AreaView.Step step : view.steps()) {
            if (Double.isNaN(step.dayAheadPrice())) {
                slices.add(Slices.inelastic(step, area));
            } else {
                priced.add(step);
            }
        }
        String note = slices.isEmpty()
                ? ""
                : "bid inelastically on " + slices.size() + " of "
                        + view.steps().size() + " steps: no day-ahead price";
        slices.addAll(Slices.of(priced, area, AlternativeCost.mfrr(area)));
        return offer(view, settings, slices, note);
    }

    private static List<Slice> inelastic(AreaView view, Area area) {
        return view.steps().stream().map(step -> Slices.inelastic(step, area)).toList();
    }

    /** An id reads {@code north:r18yk4.n1u2}: the area, the process and frame, and the second up slice of step 1. */
    private static TsoOffer offer(AreaView view, Settings settings, List<Slice> slices, String note) {
        Gate gate = view.gate();
        Grid grid = settings.grid();
        int first = grid.floor(gate.start());
        String prefix = OrderIds.prefix(view.area(), gate, grid) + 'n';
        var ranks = new HashMap<String, Integer>();
        var orders = new ArrayList<Order>();
        for (Slice slice :
                slices.stream().sorted(Comparator.comparing(Slice::start)).toList()) {
            if (slice.mw() != 0) {
                String stack = prefix + (grid.floor(slice.start()) - first) + (slice.mw() > 0 ? 'u' : 'd');
                orders.add(new Order(
                        stack + ranks.merge(stack, 1, Integer::sum),
                        Order.Party.TSO,
                        "",
                        settings.area(view.area()).zones().get(0),
                        slice.mw() > 0 ? Direction.UP : Direction.DOWN,
                        Order.Kind.PLAIN,
                        "",
                        0,
                        slice.start(),
                        slice.start().plus(grid.step()),
                        0,
                        Math.abs(slice.mw()),
                        settings.market(gate.process()).capped(slice.price()),
                        Order.Status.OFFERED,
                        false));
            }
        }
        return new TsoOffer(gate, view.area(), orders, note);
    }
}
