package org.ballast.model.settlement;

import java.time.Instant;
import java.util.List;

/** V5: a record of one settled step. A later version replaces the earlier one with the same subject and start. */
public sealed interface Settled permits UnitSettlement, AreaBalance, PortfolioImbalance {
    Instant start();

    /** 1 when the step is first settled. It rises each time that the step is restated, so a record can skip numbers. */
    int version();

    /** What its versions have in common, among the records of its kind. */
    List<Object> key();
}
