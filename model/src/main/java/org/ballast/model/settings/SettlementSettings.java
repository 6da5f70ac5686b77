package org.ballast.model.settings;

import java.time.Duration;

/**
 * V3, V5.
 *
 * @param window how long after its end a step can be restated
 * @param nonDeliveryPrice what a portfolio pays for each MWh that was instructed and not delivered
 */
public record SettlementSettings(Duration window, double nonDeliveryPrice) {
    static final SettlementSettings DEFAULT = new SettlementSettings(Duration.ofDays(7), 0);

    static SettlementSettings read(SettingsReader in) {
        return new SettlementSettings(
                in.duration("settlement.window", DEFAULT.window, Duration.ofDays(90)),
                in.number("settlement.non_delivery_price", DEFAULT.nonDeliveryPrice, 0, 1e6));
    }
}
