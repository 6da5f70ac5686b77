package org.ballast.clearing.auction.internal.search;

import java.util.function.ToDoubleFunction;
import org.ballast.clearing.auction.internal.model.Bid;

/** D8, G4: the limits of the grid that the market does not have yet. */
public interface UnseenLimits {
    /** Hands the market those that these volumes, in MW, would break. Says whether there were any. */
    boolean takeUpBroken(ToDoubleFunction<Bid> mw);
}
