package org.ballast.model.bidding;

import java.util.List;

/** T6: the distribution of the error in an area's need. */
public final class ErrorQuantiles {
    /** The probabilities at which {@code error_quantiles} gives it. */
    public static final List<Double> LEVELS = List.of(0.01, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.99);

    private ErrorQuantiles() {}
}
