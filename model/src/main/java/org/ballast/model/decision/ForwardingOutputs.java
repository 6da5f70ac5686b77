package org.ballast.model.decision;

import java.util.List;
import java.util.function.Consumer;
import org.ballast.model.answer.AnswerResult;
import org.ballast.model.gate.GateOutcome;
import org.ballast.model.grid.LineFlow;
import org.ballast.model.need.Imbalance;
import org.ballast.model.need.TsoOffer;
import org.ballast.model.order.Offer;
import org.ballast.model.position.UnitPositions;
import org.ballast.model.settlement.Settled;

/** Outputs that treat every kind of result alike, such as by passing it to several others. */
public abstract class ForwardingOutputs implements Outputs {
    /** @param delivery hands the result to any outputs, by the method that it came through */
    protected abstract void forward(Object result, Consumer<Outputs> delivery);

    @Override
    public void offer(Offer result) {
        forward(result, out -> out.offer(result));
    }

    @Override
    public void imbalance(Imbalance result) {
        forward(result, out -> out.imbalance(result));
    }

    @Override
    public void tsoOffer(TsoOffer result) {
        forward(result, out -> out.tsoOffer(result));
    }

    @Override
    public void auction(AuctionResult result) {
        forward(result, out -> out.auction(result));
    }

    @Override
    public void mechanism(MechanismResult result) {
        forward(result, out -> out.mechanism(result));
    }

    @Override
    public void positions(UnitPositions result) {
        forward(result, out -> out.positions(result));
    }

    @Override
    public void rejected(Rejection result) {
        forward(result, out -> out.rejected(result));
    }

    @Override
    public void outcome(GateOutcome result) {
        forward(result, out -> out.outcome(result));
    }

    @Override
    public void cut(Cut result) {
        forward(result, out -> out.cut(result));
    }

    @Override
    public void settled(Settled result) {
        forward(result, out -> out.settled(result));
    }

    @Override
    public void lineFlows(List<LineFlow> result) {
        forward(result, out -> out.lineFlows(result));
    }

    @Override
    public void notice(Notice result) {
        forward(result, out -> out.notice(result));
    }

    @Override
    public void answered(AnswerResult result) {
        forward(result, out -> out.answered(result));
    }
}
