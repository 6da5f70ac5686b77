package org.ballast.model.order;

import java.time.Instant;

/**
 * B14: a rule cut an offer on [start, end) from one volume to another, which is 0 if the offer was removed.
 *
 * @param rule its identifier, such as {@code B3}
 * @param detail the cause in words, with its figures
 */
public record Limit(
        String rule,
        Direction direction,
        Order.Kind kind,
        Instant start,
        Instant end,
        double fromMw,
        double toMw,
        String detail) {}
