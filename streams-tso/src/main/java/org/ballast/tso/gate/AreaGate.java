package org.ballast.tso.gate;

import java.util.List;
import org.ballast.model.gate.Gate;
import org.ballast.model.need.AreaView;
import org.ballast.model.need.Imbalance;
import org.ballast.model.need.SimulatedCost;
import org.ballast.model.settings.Settings;
import org.ballast.tso.need.AreaTotals;
import org.ballast.tso.order.TsoOrders;

/** What an area does at a gate, once its units' figures are added up. Both engines call this. */
public final class AreaGate {
    private AreaGate() {}

    public static void act(AreaTotals area, AreaOutputs out) {
        AreaView view = area.view();
        Settings settings = area.settings();
        if (view.gate().kind() == Gate.Kind.TRIGGER) {
            out.found(area, DirectNeed.volume(view, settings));
        } else if (view.gate().kind() == Gate.Kind.DIRECT) {
            out.needs(area, DirectNeed.imbalance(view));
            out.orders(area, DirectNeed.offer(view, settings));
        } else if (!view.gate().isDecision()) {
            out.receipt(area);
        } else if (view.gate().kind() == Gate.Kind.MECHANISM) {
            out.askMechanism(
                    area,
                    new Imbalance(
                            view.gate(),
                            view.area(),
                            TsoOrders.imbalance(view, settings).needs(),
                            area.prospects()));
        } else {
            out.needs(area, TsoOrders.imbalance(view, settings));
            if (settings.area(view.area()).simulates()) {
                out.askSimulations(area, TsoOrders.simulationsNeeded(view, settings));
            } else {
                bid(area, List.of(), out);
            }
        }
    }

    /** @param costs those of the simulations that it asked for; none if they did not come in time */
    public static void bid(AreaTotals area, List<SimulatedCost> costs, AreaOutputs out) {
        out.orders(area, TsoOrders.formulate(area.view(), costs, area.settings()));
        if (!area.settings().clears(area.view().gate())) {
            out.receipt(area);
        }
    }
}
