package org.ballast.model.settings;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * X1, X2: the settings under {@code mfrr.direct}.
 *
 * @param thresholdMw the least need that is covered at once; null while direct activation is off
 * @param lead from the order to the start of its delivery
 */
public record DirectSettings(@Nullable Double thresholdMw, Duration lead, Price price) {
    static final DirectSettings DEFAULT = new DirectSettings(null, Duration.ofSeconds(450), Price.DEARER);

    /** What directly activated energy is paid on a step. */
    public enum Price {
        /** The dearer of the scheduled price and the dearest order activated directly. */
        DEARER,
        /** That order's price, whatever the scheduled one. */
        DIRECT
    }

    static DirectSettings read(SettingsReader in, MarketSettings mfrr) {
        double threshold = in.number("mfrr.direct.threshold", Double.NaN, 0, 1e6);
        var direct = new DirectSettings(
                Double.isNaN(threshold) ? null : threshold,
                in.length("mfrr.direct.lead", DEFAULT.lead),
                in.choice("mfrr.direct.price", DEFAULT.price));
        in.require(direct.lead.toMillis() % 1000 == 0, "mfrr.direct.lead", "must be a whole number of seconds");
        Duration longest = mfrr.frame().plus(mfrr.results());
        in.require(
                direct.thresholdMw == null || direct.lead.compareTo(longest) < 0,
                "mfrr.direct.lead",
                "must be shorter than mfrr.results and mfrr.frame together (" + longest
                        + "), or no delivery could begin within its frame");
        return direct;
    }
}
