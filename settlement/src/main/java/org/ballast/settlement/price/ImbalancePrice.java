package org.ballast.settlement.price;

import java.util.List;
import org.ballast.model.settings.PriceMethod;

/**
 * V4: the imbalance price of one period.
 *
 * @param imbalanceMwh the net of the actions, so a short system is positive; {@code gb} leaves out those it drops as
 *     too small
 * @param price NaN where there is no price
 * @param basis what set the price, or why there is none, in a few plain words
 */
public record ImbalancePrice(double imbalanceMwh, double price, String basis) {
    /** The order of the actions does not matter. */
    public static ImbalancePrice of(PriceMethod method, List<PriceAction> actions, PricePeriod period) {
        return switch (method) {
            case MARGINAL -> new ServedNeed(actions, period).marginal();
            case AVERAGE -> new ServedNeed(actions, period).average();
            case DK -> new ServedNeed(actions, period).danish();
            case GB -> BritishPrice.of(actions, period).price();
        };
    }
}
