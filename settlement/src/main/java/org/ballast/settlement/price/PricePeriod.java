package org.ballast.settlement.price;

import org.ballast.model.order.Direction;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a period beside its actions. A figure that is unknown is NaN.
 *
 * @param direction that of the need that was served; if null, that of the actions' net. {@code gb} always takes the net.
 * @param balanced whether the operator states that no direction dominated, whatever the actions' net
 */
public record PricePeriod(
        @Nullable Direction direction,
        double dayAheadPrice,
        double marketIndex,
        double adjuster,
        double bestUpOffer,
        double bestDownOffer,
        boolean balanced) {
    public PricePeriod {
        if (balanced && direction != null) {
            throw new IllegalArgumentException("a balanced period has no direction");
        }
    }

    public PricePeriod(
            @Nullable Direction direction,
            double dayAheadPrice,
            double marketIndex,
            double adjuster,
            double bestUpOffer,
            double bestDownOffer) {
        this(direction, dayAheadPrice, marketIndex, adjuster, bestUpOffer, bestDownOffer, false);
    }

    @Nullable
    Direction dominant(double netMwh) {
        return direction != null || balanced ? direction : directionOf(netMwh);
    }

    static @Nullable Direction directionOf(double netMwh) {
        if (Math.abs(netMwh) < PriceAction.NEGLIGIBLE_MWH) {
            return null;
        }
        return netMwh > 0 ? Direction.UP : Direction.DOWN;
    }
}
