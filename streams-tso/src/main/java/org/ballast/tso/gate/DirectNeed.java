package org.ballast.tso.gate;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.ballast.model.amount.Amounts;
import org.ballast.model.bidding.OrderIds;
import org.ballast.model.gate.Gate;
import org.ballast.model.need.AreaView;
import org.ballast.model.need.Imbalance;
import org.ballast.model.need.Need;
import org.ballast.model.need.TsoOffer;
import org.ballast.model.order.Direction;
import org.ballast.model.order.Order;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Grid;

/** X1: how much an area covers directly, and its order for that. */
final class DirectNeed {
    private DirectNeed() {}

    /** The mean of what a trigger finds over the rest of the frame, in signed MW; 0 if it is under the threshold. */
    static double volume(AreaView view, Settings settings) {
        double unborn = 1 - settings.grid().shareFrom(view.gate().start());
        double sum = view.steps().stream().mapToDouble(AreaView.Step::needMw).sum()
                - unborn * view.steps().get(0).needMw();
        double mw = Amounts.power(sum / (view.steps().size() - unborn));
        return Math.abs(mw)
                        >= Math.max(
                                settings.minQuantity(),
                                requireNonNull(settings.direct().thresholdMw()))
                ? mw
                : 0;
    }

    static Imbalance imbalance(AreaView view) {
        double mw = view.steps().get(0).needMw();
        return new Imbalance(
                view.gate(), view.area(), List.of(new Need(view.gate().start(), mw, mw, 0)));
    }

    /** It is inelastic, whatever the area's strategy, since no later market could take the need. */
    static TsoOffer offer(AreaView view, Settings settings) {
        Gate gate = view.gate();
        Grid grid = settings.grid();
        double mw = view.steps().get(0).needMw();
        return new TsoOffer(
                gate,
                view.area(),
                mw == 0
                        ? List.of()
                        : List.of(new Order(
                                OrderIds.prefix(view.area(), gate, grid) + "direct",
                                Order.Party.TSO,
                                "",
                                settings.area(view.area()).zones().get(0),
                                mw > 0 ? Direction.UP : Direction.DOWN,
                                Order.Kind.PLAIN,
                                "",
                                0,
                                grid.start(grid.floor(gate.start())),
                                gate.end(),
                                0,
                                Math.abs(mw),
                                Math.copySign(settings.mfrr().priceCap(), mw),
                                Order.Status.OFFERED,
                                false)),
                "");
    }
}
