package org.ballast.feeds.result;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.ballast.feeds.scenario.SettingsFile;
import org.ballast.feeds.table.Findings;
import org.ballast.feeds.table.Row;
import org.ballast.feeds.table.Spelling;
import org.ballast.feeds.table.Table;
import org.ballast.feeds.table.TextSource;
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
import org.ballast.model.need.Need;
import org.ballast.model.order.Direction;
import org.ballast.model.order.Limit;
import org.ballast.model.order.Order;
import org.ballast.model.settings.Settings;
import org.ballast.model.settlement.AreaBalance;
import org.ballast.model.settlement.Payment;
import org.ballast.model.settlement.PortfolioImbalance;

/**
 * Streams the files of a result folder as typed rows, in their order. An empty figure is NaN. Each method throws
 * {@link BadInputException} if its file is missing or has faults.
 */
public final class ResultReader {
    /** An order with its accepted volume, which is NaN if the auction was not cleared. Its fragment is not kept. */
    public record OrderRow(BalancingProcess process, Instant frameStart, Order order, double acceptedMw) {}

    public record NeedRow(BalancingProcess process, Instant frameStart, String area, Need need) {}

    /** A zone's price or a border's flow. */
    public record StepRow(BalancingProcess process, String subject, Instant start, double value) {}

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

    private final Path folder;

    /** @throws BadInputException if the folder is missing, or its run did not finish */
    public ResultReader(Path folder) {
        this.folder = folder;
        if (!Files.isDirectory(folder)) {
            throw new BadInputException(folder.toString(), "no such folder");
        }
        if (Files.exists(folder.resolve(ResultFolder.UNFINISHED))
                && !Files.exists(folder.resolve(ResultFolder.SUMMARY))) {
            throw new BadInputException(folder.toString(), "holds a run that has not finished");
        }
    }

    /** The settings that the run had, overrides included. */
    public Settings settings() {
        return Settings.ofRecorded(
                SettingsFile.read(existing(SettingsFile.NAME), List.of()).given());
    }

    /** The zone of each name in the activations. */
    public Map<String, String> zones() {
        var zones = new HashMap<String, String>();
        this.<Map.Entry<String, String>>read(
                ResultFile.ZONES,
                entry -> zones.put(entry.getKey(), entry.getValue()),
                row -> Map.entry(row.required("unit"), row.required("zone")));
        return zones;
    }

    public void orders(Consumer<OrderRow> each) {
        Set<List<Object>> outside = new HashSet<>();
        read(ResultFile.OUTSIDE, outside::add, ResultReader::identity);
        read(
                ResultFile.ORDERS,
                each,
                row -> new OrderRow(
                        process(row),
                        frame(row),
                        order(row, !outside.isEmpty() && outside.contains(identity(row))),
                        row.number("accepted_mw", Double.NaN)));
    }

    private static List<Object> identity(Row row) {
        return List.of(process(row), frame(row), row.required("id"));
    }

    private static Order order(Row row, boolean outside) {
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

    public void needs(Consumer<NeedRow> each) {
        read(
                ResultFile.NEEDS,
                each,
                row -> new NeedRow(
                        process(row),
                        frame(row),
                        row.required("area"),
                        new Need(row.time("start"), row.number("need_mw"), row.number("submitted_mw"), (int)
                                row.whole("units_without_plan", 0))));
    }

    public void prices(Consumer<StepRow> each) {
        read(
                ResultFile.PRICES,
                each,
                row -> new StepRow(process(row), row.required("zone"), row.time("start"), row.number("price")));
    }

    public void flows(Consumer<StepRow> each) {
        read(
                ResultFile.FLOWS,
                each,
                row -> new StepRow(process(row), row.required("border"), row.time("start"), row.number("mw")));
    }

    public void activations(Consumer<ActivationRow> each) {
        read(
                ResultFile.ACTIVATIONS,
                each,
                row -> new ActivationRow(
                        process(row),
                        frame(row),
                        row.required("unit"),
                        row.time("start"),
                        row.time("end"),
                        row.number("mw"),
                        row.number("price"),
                        row.text("id"),
                        row.has("purpose")
                                ? row.choice("purpose", Activation.Purpose.class)
                                : Activation.Purpose.BALANCE,
                        row.text("reason")));
    }

    /** Whether it was written by a release that cuts and settles. If not, those tables have no rows. */
    public boolean isSettled() {
        return has(ResultFile.SETTLEMENT);
    }

    /** None for a run with no grid. */
    public void lineFlows(Consumer<LineFlow> each) {
        read(
                ResultFile.LINE_FLOWS,
                each,
                row -> new LineFlow(
                        row.text("line"),
                        row.time("start"),
                        row.number("planned_mw"),
                        row.number("flow_mw"),
                        row.number("rating_mw", Double.POSITIVE_INFINITY),
                        row.number("unbalanced_mw"),
                        row.text("cause"),
                        row.text("worst_loss"),
                        row.number("after_loss_mw", Double.NaN)));
    }

    /** Each note, after the id of its frame. */
    public void notes(BiConsumer<String, String> each) {
        this.<List<String>>read(
                ResultFile.NOTES,
                note -> each.accept(note.get(0), note.get(1)),
                row -> List.of(Gate.frameId(process(row), frame(row)), row.text("note")));
    }

    public void notices(Consumer<Notice> each) {
        read(
                ResultFile.NOTICES,
                each,
                row -> new Notice(
                        row.time("time"),
                        row.choice("kind", Notice.Kind.class),
                        row.required("subject"),
                        row.text("detail")));
    }

    public void cuts(Consumer<Cut> each) {
        read(
                ResultFile.CUTS,
                each,
                row -> new Cut(
                        row.time("time"),
                        row.required("subject"),
                        row.time("start"),
                        row.text("activation"),
                        row.number("from_mw"),
                        row.number("to_mw"),
                        row.required("rule"),
                        row.text("detail"),
                        row.number("position_mw"),
                        row.required("gate")));
    }

    public void settlement(Consumer<SettlementRow> each) {
        read(
                ResultFile.SETTLEMENT,
                each,
                row -> new SettlementRow(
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
                        version(row)));
    }

    public void payments(Consumer<PaymentRow> each) {
        read(
                ResultFile.PAYMENTS,
                each,
                row -> new PaymentRow(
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
                                row.number("make_whole"))));
    }

    public void balances(Consumer<AreaBalance> each) {
        read(
                ResultFile.BALANCE,
                each,
                row -> new AreaBalance(
                        row.required("area"),
                        row.time("start"),
                        version(row),
                        row.number("imbalance_mw"),
                        row.number("imbalance_price", Double.NaN),
                        row.text("basis")));
    }

    public void imbalances(Consumer<PortfolioImbalance> each) {
        read(
                ResultFile.IMBALANCES,
                each,
                row -> new PortfolioImbalance(
                        row.text("portfolio"),
                        row.time("start"),
                        version(row),
                        row.number("imbalance_mwh"),
                        row.number("imbalance_charge"),
                        row.number("non_delivery_charge")));
    }

    private static int version(Row row) {
        return (int) row.whole("version", 1);
    }

    public void mechanism(Consumer<MechanismRow> each) {
        read(
                ResultFile.MECHANISM,
                each,
                row -> new MechanismRow(
                        frame(row),
                        row.required("area"),
                        new MechanismResult.Step(
                                row.time("start"),
                                row.number("need_mw"),
                                row.number("unserved_mwh"),
                                row.number("spilled_mwh"),
                                row.number("cost")),
                        row.choice("status", Solve.Status.class),
                        row.number("gap", Double.NaN)));
    }

    public void positions(Consumer<PositionRow> each) {
        read(
                ResultFile.POSITIONS,
                each,
                row -> new PositionRow(
                        row.required("unit"),
                        row.time("start"),
                        row.number("base_mw"),
                        row.number("activated_mw"),
                        row.number("position_mw"),
                        row.number("stored_mwh", Double.NaN)));
    }

    public void limits(Consumer<LimitRow> each) {
        read(
                ResultFile.LIMITS,
                each,
                row -> new LimitRow(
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
                                row.text("detail"))));
    }

    public void outcomes(Consumer<OutcomeRow> each) {
        read(
                ResultFile.OUTCOMES,
                each,
                row -> new OutcomeRow(
                        process(row),
                        frame(row),
                        row.required("id"),
                        row.choice("reason", OrderOutcome.Reason.class),
                        row.number("make_whole"),
                        row.text("detail")));
    }

    public void auctions(Consumer<AuctionRow> each) {
        read(
                ResultFile.AUCTIONS,
                each,
                row -> new AuctionRow(
                        process(row),
                        frame(row),
                        new Solve(
                                row.choice("status", Solve.Status.class),
                                row.number("gap", Double.NaN),
                                row.text("detail")),
                        row.number("welfare"),
                        row.number("cost"),
                        row.number("matched_mwh")));
    }

    public void gates(Consumer<GateRow> each) {
        read(
                ResultFile.GATES,
                each,
                row -> new GateRow(
                        process(row),
                        frame(row),
                        row.choice("gate", Gate.Kind.class),
                        row.time("time"),
                        row.choice("status", GateOutcome.Status.class),
                        row.text("detail")));
    }

    static BalancingProcess process(Row row) {
        return row.choice("process", BalancingProcess.class);
    }

    static Instant frame(Row row) {
        return row.time("frame_start");
    }

    <T> void read(ResultFile file, Consumer<T> each, Function<Row, T> typed) {
        if (!file.isInEveryFolder() && !has(file)) {
            return;
        }
        var findings = new Findings();
        Path path = existing(file.fileName());
        Table.read(
                new TextSource(path.toString(), () -> Files.newInputStream(path)),
                file.columns(),
                Spelling.UTC,
                findings,
                row -> {
                    T value = typed.apply(row);
                    if (row.isSound()) {
                        each.accept(value);
                    }
                });
        findings.refuseIfFaulty();
    }

    boolean has(ResultFile file) {
        return Files.isRegularFile(folder.resolve(file.fileName()));
    }

    Path existing(String name) {
        Path file = folder.resolve(name);
        if (!Files.isRegularFile(file)) {
            throw new BadInputException(folder.toString(), "has no " + name + "; is it a result folder?");
        }
        return file;
    }
}
