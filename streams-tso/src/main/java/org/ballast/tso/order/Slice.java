package org.ballast.tso.order;

import java.time.Instant;

/** A signed part of a need on one step, and its price before the cap. */
record Slice(Instant start, double mw, double price) {}
