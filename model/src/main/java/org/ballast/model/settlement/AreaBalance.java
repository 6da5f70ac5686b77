package org.ballast.model.settlement;

import java.time.Instant;
import java.util.List;

/**
 * V3, V4: how an area ended a step.
 *
 * @param imbalanceMw positive when it was short
 * @param price per MWh; NaN if there is none
 * @param basis what set the price, in words
 */
public record AreaBalance(String area, Instant start, int version, double imbalanceMw, double price, String basis)
        implements Settled {

    @Override
    public List<Object> key() {
        return List.of(area, start);
    }
}
