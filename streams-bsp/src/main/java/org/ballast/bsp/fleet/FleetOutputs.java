package org.ballast.bsp.fleet;

import java.util.List;
import org.ballast.model.answer.AnswerResult;
import org.ballast.model.decision.Cut;
import org.ballast.model.decision.Notice;
import org.ballast.model.gate.Gate;
import org.ballast.model.grid.GridShare;
import org.ballast.model.need.AreaShare;
import org.ballast.model.order.Offer;
import org.ballast.model.position.UnitPositions;
import org.ballast.model.settlement.StepFact;
import org.ballast.model.unit.UnitState;

/** Takes what a fleet publishes. At a gate, the shares come last. */
public interface FleetOutputs {
    void offer(Offer offer);

    void unitState(Gate gate, String area, UnitState state);

    void positions(UnitPositions positions);

    void share(AreaShare share);

    default void cut(Cut cut) {}

    /** A batch of what settlement needs to know, in its order. */
    default void facts(List<StepFact> facts) {}

    /** G1, G4: a batch of what an auction, a mechanism or the report of an ended step needs of the grid. */
    default void gridShare(GridShare share) {}

    default void notice(Notice notice) {}

    default void answered(AnswerResult result) {}
}
