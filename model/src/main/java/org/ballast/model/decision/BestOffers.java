package org.ballast.model.decision;

import java.time.Instant;

/** V4: the cheapest up offer and the dearest down offer of a zone's BSPs on one step; NaN where there is none. */
public record BestOffers(String zone, Instant start, double upPrice, double downPrice) {}
