package org.ballast.model.input;

import java.time.Instant;

/** Something that users send: a unit, an update, outside orders, a grid or an answer. */
public interface Input {
    /** The issue time of what is known from the outset. */
    Instant OUTSET = Instant.EPOCH;

    Instant issuedAt();

    /** The key of its record. Inputs with one key keep their order. */
    String key();
}
