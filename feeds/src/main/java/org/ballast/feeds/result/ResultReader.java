package org.ballast.feeds.result;

import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.ballast.feeds.scenario.SettingsFile;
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
import org.ballast.model.input.BadInputException;
import org.ballast.model.name.Labels;
import org.ballast.model.need.Need;
import org.ballast.model.order.Limit;
import org.ballast.model.order.Order;
import org.ballast.model.settings.Settings;
import org.ballast.model.settlement.AreaBalance;
import org.ballast.model.settlement.Payment;
import org.ballast.model.settlement.PortfolioImbalance;
import org.jspecify.annotations.Nullable;

/**
 * Streams the files of a result folder, CSV or Parquet, as typed rows, in their order. An empty figure is NaN. Each method throws
 * {@link BadInputException} if its file is missing or has faults.
 */
public final class ResultReader {
    /** An order with its accepted volume, which is NaN if the auction was not cleared. Its fragment is not kept. */
    public record OrderRow(BalancingProcess process, Instant frameStart, Order order, double acceptedMw) {}

    public record NeedRow(BalancingProcess process, Instant frameStart, String area, Need need) {}

    /**
     * A zone's price or a border's flow.
     *
     * @param directFrame the frame of the direct activation that it belongs to; null if it is scheduled
     */
    public record StepRow(
            BalancingProcess process,
            String subject,
            Instant start,
            double value,
            @Nullable Instant directFrame) {
        public StepRow(BalancingProcess process, String subject, Instant start, double value) {
            this(process, subject, start, value, null);
        }
    }

    public record ActivationRow(
            BalancingProcess process,
            Instant frameStart,
            String unit,
            Instant start,
            Instant end,
            double mw,
            double price,
            String id,
            Activation.Purpose purpose,
            String reason) {

        public ActivationRow(
                BalancingProcess process,
                Instant frameStart,
                String unit,
                Instant start,
                Instant end,
                double mw,
                double price) {
            this(process, frameStart, unit, start, end, mw, price, "", Activation.Purpose.BALANCE, "");
        }
    }

    /** An activated unit on one step. Its reference and actual power are NaN if Ballast does not know it. */
    public record SettlementRow(
            String portfolio,
            String unit,
            Instant start,
            double instructedMwh,
            double deliveredMwh,
            double payment,
            String area,
            double referenceMw,
            double actualMw,
            double shortfallMwh,
            double nonDeliveryCharge,
            int version) {}

    public record PaymentRow(String unit, Instant start, Payment payment) {}

    public record MechanismRow(
            Instant frameStart, String area, MechanismResult.Step step, Solve.Status status, double gap) {}

    public record PositionRow(
            String unit, Instant start, double baseMw, double activatedMw, double positionMw, double storedMwh) {}

    public record LimitRow(BalancingProcess process, Instant frameStart, String unit, Limit limit) {}

    /** An order of a cleared auction that has no such row was out of the money. */
    public record OutcomeRow(
            BalancingProcess process,
            Instant frameStart,
            String order,
            OrderOutcome.Reason reason,
            double makeWhole,
            String detail) {}

    public record AuctionRow(
            BalancingProcess process,
            Instant frameStart,
            Solve solve,
            double welfare,
            double cost,
            double matchedMwh) {}

    public record GateRow(
            BalancingProcess process,
            Instant frameStart,
            Gate.Kind kind,
            Instant time,
            GateOutcome.Status status,
            String detail) {}

    private final StoredTables tables;

    /** @throws BadInputException if the folder is missing, or its run did not finish */
    public ResultReader(Path folder) {
        tables = new StoredTables(folder);
    }

    /** The settings that the run had, overrides included. */
    public Settings settings() {
        return Settings.ofRecorded(
                SettingsFile.read(tables.existing(SettingsFile.NAME), List.of()).given());
    }

    /** The zone of each name in the activations. */
    public Map<String, String> zones() {
        var zones = new HashMap<String, String>();
        tables.<Map.Entry<String, String>>read(
                ResultFile.ZONES,
                entry -> zones.put(entry.getKey(), entry.getValue()),
                row -> Map.entry(row.required("unit"), row.required("zone")));
        return zones;
    }

    public void orders(Consumer<OrderRow> each) {
        tables.require(ResultFile.ORDERS);
        Set<List<Object>> outside = new HashSet<>();
        tables.read(ResultFile.OUTSIDE, outside::add, TypedRows::identity);
        tables.read(
                ResultFile.ORDERS,
                each,
                row -> new OrderRow(
                        TypedRows.process(row),
                        TypedRows.frame(row),
                        TypedRows.order(row, !outside.isEmpty() && outside.contains(TypedRows.identity(row))),
                        row.number("accepted_mw", Double.NaN)));
    }

    public void needs(Consumer<NeedRow> each) {
        tables.read(ResultFile.NEEDS, each, TypedRows::need);
    }

    public void prices(Consumer<StepRow> each) {
        tables.read(ResultFile.PRICES, each, TypedRows::price);
    }

    public void flows(Consumer<StepRow> each) {
        tables.read(ResultFile.FLOWS, each, TypedRows::flow);
    }

    public void activations(Consumer<ActivationRow> each) {
        tables.read(ResultFile.ACTIVATIONS, each, TypedRows::activation);
    }

    /** Whether it was written by a release that cuts and settles. If not, those tables have no rows. */
    public boolean isSettled() {
        return tables.isSettled();
    }

    /** None for a run with no grid. */
    public void lineFlows(Consumer<LineFlow> each) {
        tables.read(ResultFile.LINE_FLOWS, each, TypedRows::lineFlow);
    }

    /** Each note, after the id of its frame. */
    public void notes(BiConsumer<String, String> each) {
        tables.<List<String>>read(
                ResultFile.NOTES,
                note -> each.accept(note.get(0), note.get(1)),
                row -> List.of(Gate.frameId(TypedRows.process(row), TypedRows.frame(row)), row.text("note")));
    }

    public void notices(Consumer<Notice> each) {
        tables.read(ResultFile.NOTICES, each, TypedRows::notice);
    }

    /** An activation that has no row was met with silence, and stands. */
    public void answers(Consumer<AnswerResult> each) {
        tables.read(ResultFile.ANSWER_RESULTS, each, TypedRows::answer);
    }

    public void cuts(Consumer<Cut> each) {
        tables.read(ResultFile.CUTS, each, TypedRows::cut);
    }

    public void settlement(Consumer<SettlementRow> each) {
        tables.read(ResultFile.SETTLEMENT, each, TypedRows::settlement);
    }

    public void payments(Consumer<PaymentRow> each) {
        tables.read(ResultFile.PAYMENTS, each, TypedRows::payment);
    }

    public void balances(Consumer<AreaBalance> each) {
        tables.read(ResultFile.BALANCE, each, TypedRows::balance);
    }

    public void imbalances(Consumer<PortfolioImbalance> each) {
        tables.read(ResultFile.IMBALANCES, each, TypedRows::imbalance);
    }

    public void mechanism(Consumer<MechanismRow> each) {
        tables.read(ResultFile.MECHANISM, each, TypedRows::mechanism);
    }

    public void positions(Consumer<PositionRow> each) {
        tables.read(ResultFile.POSITIONS, each, TypedRows::position);
    }

    public void limits(Consumer<LimitRow> each) {
        tables.read(ResultFile.LIMITS, each, TypedRows::limit);
    }

    public void outcomes(Consumer<OutcomeRow> each) {
        tables.read(ResultFile.OUTCOMES, each, TypedRows::outcome);
    }

    public void auctions(Consumer<AuctionRow> each) {
        tables.read(ResultFile.AUCTIONS, each, TypedRows::auction);
    }

    public void gates(Consumer<GateRow> each) {
        tables.read(ResultFile.GATES, each, TypedRows::gate);
    }

    /** The name that a table such as {@code positions} has in this folder. */
    public String fileName(String table) {
        return tables.fileName(named(table));
    }

    /** The rows of a table such as {@code positions} cell by cell, for figures that the typed rows work out for themselves. */
    public void cells(String table, Consumer<Row> each) {

        tables.cells(named(table), each);
    }

    private static ResultFile named(String table) {
        return Labels.find(ResultFile.class, table)
                .orElseThrow(() -> new IllegalArgumentException("no table " + table));
    }

    StoredTables tables() {
        return tables;
    }
}
