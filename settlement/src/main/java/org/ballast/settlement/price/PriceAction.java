package org.ballast.settlement.price;

import java.util.Comparator;
import org.ballast.model.order.Direction;

/**
 * Energy that a TSO bought or sold in one period: an activation, an import or an export.
 *
 * @param pair the unit's bid-offer pair, or empty
 * @param product {@code afrr} in any case is aFRR, which {@code dk} averages; no other product is told apart
 * @param mwh signed, and positive upward
 * @param flagged whether it was taken for the grid rather than for the balance
 * @param lossFactor its weight in the last step of {@code gb}; 1 where losses are not counted
 */
public record PriceAction(
        String unit, String pair, String product, double mwh, double price, boolean flagged, double lossFactor) {
    /** Less energy than this is what adding doubles leaves behind. */
    static final double NEGLIGIBLE_MWH = 1e-9;

    /** Sums are taken in this order, so that not even their last bit depends on the order of the input. */
    static final Comparator<PriceAction> CANONICAL = Comparator.comparing(PriceAction::unit)
            .thenComparing(PriceAction::pair)
            .thenComparing(PriceAction::product)
            .thenComparingDouble(PriceAction::price)
            .thenComparingDouble(PriceAction::mwh)
            .thenComparing(PriceAction::flagged)
            .thenComparingDouble(PriceAction::lossFactor);

    public PriceAction {
        if (!Double.isFinite(mwh) || !Double.isFinite(price)) {
            throw new IllegalArgumentException("an action of " + unit + " needs a finite energy and price");
        }
        if (!Double.isFinite(lossFactor) || lossFactor <= 0) {
            throw new IllegalArgumentException("an action of " + unit + " needs a loss factor above 0");
        }
    }

    boolean goes(Direction direction) {
        return mwh * direction.sign() > 0;
    }

    boolean isAfrr() {
        return product.equalsIgnoreCase("afrr");
    }
}
