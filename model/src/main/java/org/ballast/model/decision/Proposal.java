package org.ballast.model.decision;

import java.util.List;
import org.ballast.model.gate.Gate;

/** A solver's whole answer to a gate. It instructs nobody until it is released. */
public sealed interface Proposal permits AuctionResult, MechanismResult {
    /** The name under which settlement answers the last gate of a run, beside the areas. */
    String SETTLEMENT = "\tsettlement";

    Gate gate();

    /** The area that it is for; empty for an auction, which is for all of them. */
    String area();

    Solve solve();

    List<Activation> activations();
}
