package org.ballast.feeds.result;

import java.time.Instant;
import java.util.List;
import org.ballast.feeds.result.ResultReader.ActivationRow;
import org.ballast.feeds.result.ResultReader.AuctionRow;
import org.ballast.feeds.result.ResultReader.GateRow;
import org.ballast.feeds.result.ResultReader.LimitRow;
import org.ballast.feeds.result.ResultReader.MechanismRow;
import org.ballast.feeds.result.ResultReader.NeedRow;
import org.ballast.feeds.result.ResultReader.OutcomeRow;
import org.ballast.feeds.result.ResultReader.PaymentRow;
import org.ballast.feeds.result.ResultReader.PositionRow;
import org.ballast.feeds.result.ResultReader.SettlementRow;
import org.ballast.feeds.result.ResultReader.StepRow;
import org.ballast.feeds.table.Row;
import org.ballast.model.answer.AnswerResult;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.Cut;
import org.ballast.model.decision.MechanismResult;
import org.ballast.model.decision.Notice;
import org.ballast.model.decision.OrderOutcome;
import org.ballast.model.decision.Solve;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.GateOutcome;
import org.ballast.model.grid.LineFlow;
import org.ballast.model.need.Need;
import org.ballast.model.order.Direction;
import org.ballast.model.order.Limit;
import org.ballast.model.order.Order;
import org.ballast.model.settlement.AreaBalance;
import org.ballast.model.settlement.Payment;
import org.ballast.model.settlement.PortfolioImbalance;
import org.jspecify.annotations.Nullable;

/** Makes the record of each result table from one of its rows. */
final class TypedRows {
    private TypedRows() {}

    static NeedRow need(Row row) {
        return new NeedRow(
                process(row),
                frame(row),
                row.required("area"),
                new Need(row.time("start"), row.number("need_mw"), row.number("submitted_mw"), (int)
                        row.whole("units_without_plan", 0)));
    }

    static StepRow price(Row row) {
        return new StepRow(
                process(row), row.required("zone"), row.time("start"), row.number("price"), directFrame(row));
    }

    static StepRow flow(Row row) {
        return new StepRow(process(row), row.required("border"), row.time("start"), row.number("mw"), directFrame(row));
    }

    private static @Nullable Instant directFrame(Row row) {
        return row.has("direct_frame") ? row.time("direct_frame") : null;
    }

    static AnswerResult answer(Row row) {
        return new AnswerResult(
                row.required("activation"),
                row.required("unit"),
                row.time("start"),
                row.time("time"),
                row.choice("status", AnswerResult.Status.class),
                row.flag("late"),
                row.flag("stands"),
                row.text("reason"));
    }

    static ActivationRow activation(Row row) {
        return new ActivationRow(
                process(row),
                frame(row),
                row.required("unit"),
                row.time("start"),
                row.time("end"),
                row.number("mw"),
                row.number("price"),
                row.text("id"),
                row.has("purpose") ? row.choice("purpose", Activation.Purpose.class) : Activation.Purpose.BALANCE,
                row.text("reason"));
    }

    static LineFlow lineFlow(Row row) {
        return new LineFlow(
                row.text("line"),
                row.time("start"),
                row.number("planned_mw"),
                row.number("flow_mw"),
                row.number("rating_mw", Double.POSITIVE_INFINITY),
                row.number("unbalanced_mw"),
                row.text("cause"),
                row.text("worst_loss"),
                row.number("after_loss_mw", Double.NaN));
    }

    static Notice notice(Row row) {
        return new Notice(
                row.time("time"), row.choice("kind", Notice.Kind.class), row.required("subject"), row.text("detail"));
    }

    static Cut cut(Row row) {
        return new Cut(
                row.time("time"),
                row.required("subject"),
                row.time("start"),
                row.text("activation"),
                row.number("from_mw"),
                row.number("to_mw"),
                row.required("rule"),
                row.text("detail"),
                row.number("position_mw"),
                row.required("gate"));
    }

    static SettlementRow settlement(Row row) {
        return new SettlementRow(
                row.text("portfolio"),
                row.required("unit"),
                row.time("start"),
                row.number("instructed_mwh"),
                row.number("delivered_mwh"),
                row.number("payment"),
                row.required("area"),
                row.number("reference_mw", Double.NaN),
                row.number("actual_mw", Double.NaN),
                row.number("shortfall_mwh"),
                row.number("non_delivery_charge"),
                version(row));
    }

    static PaymentRow payment(Row row) {
        return new PaymentRow(
                row.required("unit"),
                row.time("start"),
                new Payment(
                        row.required("activation"),
                        process(row),
                        row.number("price"),
                        row.number("instructed_mwh"),
                        row.number("cut_mwh"),
                        row.number("delivered_mwh"),
                        row.number("for_energy"),
                        row.number("startup_cost"),
                        row.number("make_whole")));
    }

    static AreaBalance balance(Row row) {
        return new AreaBalance(
                row.required("area"),
                row.time("start"),
                version(row),
                row.number("imbalance_mw"),
                row.number("imbalance_price", Double.NaN),
                row.text("basis"));
    }

    static PortfolioImbalance imbalance(Row row) {
        return new PortfolioImbalance(
                row.text("portfolio"),
                row.time("start"),
                version(row),
                row.number("imbalance_mwh"),
                row.number("imbalance_charge"),
                row.number("non_delivery_charge"));
    }

    static MechanismRow mechanism(Row row) {
        return new MechanismRow(
                frame(row),
                row.required("area"),
                new MechanismResult.Step(
                        row.time("start"),
                        row.number("need_mw"),
                        row.number("unserved_mwh"),
                        row.number("spilled_mwh"),
                        row.number("cost")),
                row.choice("status", Solve.Status.class),
                row.number("gap", Double.NaN));
    }

    static PositionRow position(Row row) {
        return new PositionRow(
                row.required("unit"),
                row.time("start"),
                row.number("base_mw"),
                row.number("activated_mw"),
                row.number("position_mw"),
                row.number("stored_mwh", Double.NaN));
    }

    static LimitRow limit(Row row) {
        return new LimitRow(
                process(row),
                frame(row),
                row.required("unit"),
                new Limit(
                        row.text("rule"),
                        row.choice("direction", Direction.class),
                        row.choice("kind", Order.Kind.class),
                        row.time("start"),
                        row.time("end"),
                        row.number("from_mw", Double.NaN),
                        row.number("to_mw", Double.NaN),
                        row.text("detail")));
    }

    static OutcomeRow outcome(Row row) {
        return new OutcomeRow(
                process(row),
                frame(row),
                row.required("id"),
                row.choice("reason", OrderOutcome.Reason.class),
                row.number("make_whole"),
                row.text("detail"));
    }

    static AuctionRow auction(Row row) {
        return new AuctionRow(
                process(row),
                frame(row),
                new Solve(row.choice("status", Solve.Status.class), row.number("gap", Double.NaN), row.text("detail")),
                row.number("welfare"),
                row.number("cost"),
                row.number("matched_mwh"));
    }

    static GateRow gate(Row row) {
        return new GateRow(
                process(row),
                frame(row),
                row.choice("gate", Gate.Kind.class),
                row.time("time"),
                row.choice("status", GateOutcome.Status.class),
                row.text("detail"));
    }

    static List<Object> identity(Row row) {
        return List.of(process(row), frame(row), row.required("id"));
    }

    static Order order(Row row, boolean outside) {
        return new Order(
                row.required("id"),
                row.choice("party", Order.Party.class),
                row.text("unit"),
                row.required("zone"),
                row.choice("direction", Direction.class),
                row.choice("kind", Order.Kind.class),
                row.text("block"),
                0,
                row.time("start"),
                row.time("end"),
                row.number("min_mw"),
                row.number("max_mw"),
                row.number("price"),
                row.choice("status", Order.Status.class),
                outside);
    }

    private static int version(Row row) {
        return (int) row.whole("version", 1);
    }

    static BalancingProcess process(Row row) {
        return row.choice("process", BalancingProcess.class);
    }

    static Instant frame(Row row) {
        return row.time("frame_start");
    }
}
