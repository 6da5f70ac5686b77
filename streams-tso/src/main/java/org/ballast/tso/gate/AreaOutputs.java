package org.ballast.tso.gate;

import java.util.List;
import org.ballast.model.need.Imbalance;
import org.ballast.model.need.TsoOffer;
import org.ballast.tso.need.AreaTotals;

/** Takes what an area does at a gate. Each engine carries these to the solvers and the sequencer in its own way. */
public interface AreaOutputs {
    /** The area's needs at a TSO gate. */
    void needs(AreaTotals area, Imbalance needs);

    /** The area's needs at a run of the mechanism, which is to cover them. */
    void askMechanism(AreaTotals area, Imbalance needs);

    /** T4. The engine answers with {@link AreaGate#bid}. */
    void askSimulations(AreaTotals area, List<Double> quantities);

    /** The area's orders, for the auction. */
    void orders(AreaTotals area, TsoOffer orders);

    /** The area is done, and no solver will answer for it. */
    void receipt(AreaTotals area);

    /** X1: the area is done with a trigger, and is to cover so many signed MW directly. */
    void found(AreaTotals area, double mw);
}
