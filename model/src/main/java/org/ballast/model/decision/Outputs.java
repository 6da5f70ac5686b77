package org.ballast.model.decision;

import java.util.List;
import org.ballast.model.answer.AnswerResult;
import org.ballast.model.gate.GateOutcome;
import org.ballast.model.grid.LineFlow;
import org.ballast.model.need.Imbalance;
import org.ballast.model.need.TsoOffer;
import org.ballast.model.order.Offer;
import org.ballast.model.position.UnitPositions;
import org.ballast.model.settlement.Settled;

/**
 * Takes what the pipeline publishes, whichever engine ran it. All of a gate's offers, needs and results come before
 * its outcome, and outcomes come in the order of their gates. Within a gate the order is free.
 */
public interface Outputs {
    void offer(Offer offer);

    void imbalance(Imbalance imbalance);

    void tsoOffer(TsoOffer offer);

    void auction(AuctionResult result);

    void mechanism(MechanismResult result);

    /** Later positions of a unit replace earlier ones on the steps that they share. They may come at any time. */
    void positions(UnitPositions positions);

    void rejected(Rejection rejection);

    void outcome(GateOutcome outcome);

    /** R5. Cuts may come at any time. */
    default void cut(Cut cut) {}

    /** V5. These may come at any time, and the versions of one record come in their order. */
    default void settled(Settled record) {}

    /** G1: some lines on a step that has ended. They may come at any time, in the order of their steps. */
    default void lineFlows(List<LineFlow> flows) {}

    /** These may come at any time. */
    default void notice(Notice notice) {}

    /** X3. These may come at any time, and those of one activation come in their order. */
    default void answered(AnswerResult result) {}
}
