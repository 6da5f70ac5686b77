package org.ballast.settlement.price;

import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/** A price with the words that say where it comes from. */
record Quote(double price, String basis) {
    private static final int NAMED_UNITS = 3;

    static Optional<Quote> ifKnown(double price, String basis) {
        return Double.isNaN(price) ? Optional.empty() : Optional.of(new Quote(price, basis));
    }

    static Quote none(String reason) {
        return new Quote(Double.NaN, "no price: " + reason);
    }

    /** Taken around the first price, so that the mean of equal prices is that price to the last bit. */
    static <T> double mean(List<T> items, ToDoubleFunction<T> price, ToDoubleFunction<T> weight) {
        double first = price.applyAsDouble(items.get(0));
        double excess = items.stream()
                .mapToDouble(item -> (price.applyAsDouble(item) - first) * weight.applyAsDouble(item))
                .sum();
        return first + excess / items.stream().mapToDouble(weight).sum();
    }

    static String unitsOf(List<PriceAction> actions) {
        List<String> units =
                actions.stream().map(PriceAction::unit).distinct().sorted().toList();
        return units.size() <= NAMED_UNITS
                ? String.join(", ", units)
                : String.join(", ", units.subList(0, NAMED_UNITS)) + " and " + (units.size() - NAMED_UNITS) + " more";
    }

    ImbalancePrice at(double imbalanceMwh) {
        return new ImbalancePrice(imbalanceMwh, price, basis);
    }
}
