package org.ballast.schemas.mapping;

import static org.ballast.schemas.mapping.Fields.each;
import static org.ballast.schemas.mapping.Fields.finite;
import static org.ballast.schemas.mapping.Fields.label;
import static org.ballast.schemas.mapping.Fields.or;

import java.util.List;
import org.ballast.avro.ActivationRecord;
import org.ballast.avro.AuctionRecord;
import org.ballast.avro.MechanismRecord;
import org.ballast.avro.MechanismStepRecord;
import org.ballast.avro.OrderOutcomeRecord;
import org.ballast.avro.PositionRecord;
import org.ballast.avro.PositionsRecord;
import org.ballast.avro.RejectedRecord;
import org.ballast.avro.SolveRecord;
import org.ballast.avro.StepValueRecord;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.AuctionResult;
import org.ballast.model.decision.MechanismResult;
import org.ballast.model.decision.OrderOutcome;
import org.ballast.model.decision.Rejection;
import org.ballast.model.decision.Solve;
import org.ballast.model.decision.StepValue;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.name.Labels;
import org.ballast.model.position.UnitPositions;
import org.ballast.model.unit.UnitType;

/** Decisions and positions, to and from Avro. A result's record leaves out its activations and its orders' outcomes. */
public final class ResultMapping {
    private ResultMapping() {}

    public static ActivationRecord record(Activation activation) {
        return new ActivationRecord(
                Labels.of(activation.process()),
                activation.frameStart(),
                activation.unit(),
                activation.zone(),
                activation.start(),
                activation.end(),
                activation.mw(),
                activation.price(),
                activation.outsideOrder(),
                activation.id(),
                Labels.of(activation.purpose()),
                activation.reason(),
                activation.startupCost(),
                activation.makeWhole(),
                activation.outside() && activation.movesUnit(),
                activation.direct(),
                null,
                null,
                null);
    }

    public static OrderOutcomeRecord record(OrderOutcome outcome) {
        return new OrderOutcomeRecord(
                outcome.order(),
                outcome.acceptedMw(),
                Labels.of(outcome.reason()),
                outcome.makeWhole(),
                outcome.detail());
    }

    public static AuctionRecord record(AuctionResult result) {
        return new AuctionRecord(
                GateMapping.record(result.gate()),
                record(result.solve()),
                result.welfare(),
                result.cost(),
                result.matchedMwh(),
                records(result.prices()),
                records(result.flows()),
                records(result.balanceShifts()),
                records(result.served()),
                each(result.bestOffers(), SettlementMapping::record));
    }

    public static MechanismRecord record(MechanismResult result) {
        return new MechanismRecord(
                GateMapping.record(result.gate()),
                result.area(),
                record(result.solve()),
                each(
                        result.steps(),
                        step -> new MechanismStepRecord(
                                step.start(), step.needMw(), step.unservedMwh(), step.spilledMwh(), step.cost())));
    }

    public static PositionsRecord record(UnitPositions positions) {
        return new PositionsRecord(
                positions.unit(),
                Labels.of(positions.type()),
                positions.zone(),
                positions.portfolio(),
                each(
                        positions.steps(),
                        step -> new PositionRecord(
                                step.start(),
                                step.baseMw(),
                                step.positionMw(),
                                finite(step.minMw()),
                                finite(step.maxMw()),
                                finite(step.storedMwh()),
                                finite(step.planMw()),
                                step.outageMw())));
    }

    private static SolveRecord record(Solve solve) {
        return new SolveRecord(Labels.of(solve.status()), solve.gap(), solve.detail());
    }

    static List<StepValueRecord> records(List<StepValue> values) {
        return each(values, value -> new StepValueRecord(value.subject(), value.start(), value.value()));
    }

    public static Activation activation(ActivationRecord record) {
        return new Activation(
                label(BalancingProcess.class, "process", record.getProcess()),
                record.getFrameStart(),
                record.getUnit(),
                record.getZone(),
                record.getStart(),
                record.getEnd(),
                record.getMw(),
                record.getPrice(),
                record.getOutsideOrder(),
                label(Activation.Purpose.class, "purpose", record.getPurpose()),
                record.getReason(),
                record.getStartupCost(),
                record.getMakeWhole(),
                record.getOutsideOrder().isEmpty() || record.getKnownUnit());
    }

    public static OrderOutcome outcome(OrderOutcomeRecord record) {
        return new OrderOutcome(
                record.getOrder(),
                record.getAcceptedMw(),
                label(OrderOutcome.Reason.class, "reason", record.getReason()),
                record.getMakeWhole(),
                record.getDetail());
    }

    public static AuctionResult auction(
            AuctionRecord record, List<OrderOutcome> outcomes, List<Activation> activations) {
        return new AuctionResult(
                GateMapping.gate(record.getGate()),
                solve(record.getSolve()),
                record.getWelfare(),
                record.getCost(),
                record.getMatchedMwh(),
                values(record.getPrices()),
                values(record.getFlows()),
                values(record.getBalanceShifts()),
                values(record.getServed()),
                outcomes,
                activations,
                each(record.getBestOffers(), SettlementMapping::bestOffers));
    }

    public static MechanismResult mechanism(MechanismRecord record, List<Activation> activations) {
        return new MechanismResult(
                GateMapping.gate(record.getGate()),
                record.getArea(),
                solve(record.getSolve()),
                each(
                        record.getSteps(),
                        step -> new MechanismResult.Step(
                                step.getStart(),
                                step.getNeedMw(),
                                step.getUnservedMwh(),
                                step.getSpilledMwh(),
                                step.getCost())),
                activations);
    }

    public static UnitPositions positions(PositionsRecord record) {
        return new UnitPositions(
                record.getUnit(),
                label(UnitType.class, "type", record.getType()),
                record.getZone(),
                record.getPortfolio(),
                each(
                        record.getSteps(),
                        step -> new UnitPositions.Step(
                                step.getStart(),
                                step.getBaseMw(),
                                step.getPositionMw(),
                                or(step.getMinMw(), Double.NEGATIVE_INFINITY),
                                or(step.getMaxMw(), Double.POSITIVE_INFINITY),
                                or(step.getStoredMwh(), Double.NaN),
                                or(step.getPlanMw(), Double.NaN),
                                step.getOutageMw())));
    }

    public static Rejection rejection(RejectedRecord record) {
        return new Rejection(record.getArrival(), record.getTopic(), record.getKey(), record.getReason());
    }

    public static Solve solve(SolveRecord record) {
        return new Solve(label(Solve.Status.class, "status", record.getStatus()), record.getGap(), record.getDetail());
    }

    static List<StepValue> values(List<StepValueRecord> records) {
        return each(records, record -> new StepValue(record.getSubject(), record.getStart(), record.getValue()));
    }
}
