package org.ballast.tso.order;

import org.ballast.model.amount.Amounts;
import org.ballast.model.need.AreaView;
import org.ballast.model.settings.Area;

/** T4: C(q), the hourly cost of covering a signed quantity elsewhere; negative for a revenue. */
@FunctionalInterface
interface AlternativeCost {
    double hourly(AreaView.Step step, double mw);

    default double perMwh(AreaView.Step step, double mw) {
        return hourly(step, mw) / mw;
    }

    /** The day-ahead price, marked up or down by a ratio that depends on the quantity. */
    static AlternativeCost mfrr(Area area) {
        return (step, mw) -> {
            double size = Amounts.power(Math.abs(mw));
            int band = (int)
                    area.ratioBands().stream().filter(bound -> bound < size).count();
            double ratio = (mw > 0 ? area.upRatios() : area.downRatios()).get(band);
            return mw * (step.dayAheadPrice() + Math.abs(step.dayAheadPrice()) * (ratio - 1));
        };
    }
}
