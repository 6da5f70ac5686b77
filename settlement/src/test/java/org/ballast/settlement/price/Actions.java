package org.ballast.settlement.price;

import static java.lang.Double.NaN;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.ballast.model.order.Direction;

/** Short ways to write actions and periods. */
final class Actions {
    static final PricePeriod NOTHING_KNOWN = new PricePeriod(null, NaN, NaN, NaN, NaN, NaN);

    private Actions() {}

    static PriceAction action(String unit, double mwh, double price) {
        return new PriceAction(unit, "1", "mfrr", mwh, price, false, 1);
    }

    static PriceAction flagged(String unit, double mwh, double price) {
        return new PriceAction(unit, "1", "mfrr", mwh, price, true, 1);
    }

    static PriceAction afrr(String unit, double mwh, double price) {
        return new PriceAction(unit, "1", "aFRR", mwh, price, false, 1);
    }

    static PricePeriod dayAhead(Direction direction, double price) {
        return new PricePeriod(direction, price, NaN, NaN, NaN, NaN);
    }

    static PricePeriod indexed(double marketIndex, double adjuster) {
        return new PricePeriod(null, NaN, marketIndex, adjuster, NaN, NaN);
    }

    /** Few units and prices, so that ties, crossings and small pairs are common. */
    static List<PriceAction> random(Random random) {
        return Stream.generate(() -> new PriceAction(
                        "unit" + random.nextInt(5),
                        String.valueOf(random.nextInt(2)),
                        random.nextBoolean() ? "afrr" : "mfrr",
                        (random.nextInt(41) - 20) / (random.nextBoolean() ? 7.0 : 100),
                        (random.nextInt(9) - 2) * 10.1,
                        random.nextInt(3) == 0,
                        0.97 + random.nextInt(6) / 100.0))
                .limit(random.nextInt(16))
                .toList();
    }
}
