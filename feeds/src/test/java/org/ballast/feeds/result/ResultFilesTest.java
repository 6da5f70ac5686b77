package org.ballast.feeds.result;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import org.ballast.feeds.scenario.Damage;
import org.ballast.feeds.scenario.ScenarioReader;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.AuctionResult;
import org.ballast.model.decision.MechanismResult;
import org.ballast.model.decision.OrderOutcome;
import org.ballast.model.decision.Outputs;
import org.ballast.model.decision.Rejection;
import org.ballast.model.decision.Solve;
import org.ballast.model.decision.StepValue;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.GateOutcome;
import org.ballast.model.gate.Timetable;
import org.ballast.model.input.BadInputException;
import org.ballast.model.need.Imbalance;
import org.ballast.model.need.Need;
import org.ballast.model.need.TsoOffer;
import org.ballast.model.order.Coupling;
import org.ballast.model.order.Direction;
import org.ballast.model.order.Limit;
import org.ballast.model.order.Offer;
import org.ballast.model.order.Order;
import org.ballast.model.order.OutsideOrders;
import org.ballast.model.position.UnitPositions;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.UnitType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ResultFilesTest {
    private static final Instant TEN = Instant.parse("2030-01-07T10:00:00Z");
    private static final Duration STEP = Duration.ofMinutes(15);
    private static final Settings SETTINGS = Settings.of("areas.north=", "from=" + TEN, "to=2030-01-07T12:00:00Z");
    private static final Gate BSP = Timetable.marketGate(SETTINGS, Gate.Kind.BSP, BalancingProcess.RR, TEN);
    private static final Gate TSO = Timetable.marketGate(SETTINGS, Gate.Kind.TSO, BalancingProcess.RR, TEN);
    private static final Solve OPTIMAL = new Solve(Solve.Status.OPTIMAL, 0, "");
    private static final String RR = "rr,2030-01-07T10:00:00Z,";
    private static final String SPAN = "2030-01-07T10:00:00Z,2030-01-07T10:15:00Z";

    @TempDir
    Path folder;

    private static Order order(String id, String unit, double mw, double price) {
        return new Order(
                id,
                unit.isEmpty() ? Order.Party.TSO : Order.Party.BSP,
                unit,
                "north",
                Direction.UP,
                Order.Kind.PLAIN,
                "",
                0,
                TEN,
                TEN.plus(STEP),
                0,
                mw,
                price,
                Order.Status.OFFERED,
                id.equals("x"));
    }

    private static Offer offer(Gate gate, Order order) {
        return new Offer(gate, order.unit(), "north", order.outside(), List.of(order), List.of(), List.of());
    }

    private static GateOutcome outcome(Gate gate, GateOutcome.Status status) {
        return new GateOutcome(
                gate,
                status,
                status == GateOutcome.Status.FAILED ? "no answer" : "",
                Duration.ofSeconds(1),
                Duration.ZERO);
    }

    private static Gate mechanism(Instant frame) {
        return new Gate(Gate.Kind.MECHANISM, BalancingProcess.BM, frame, frame, frame, frame.plus(STEP), frame);
    }

    private static Activation activation(Gate gate, String unit, double mw, double price) {
        return new Activation(gate.process(), gate.frameStart(), unit, "north", TEN, TEN.plus(STEP), mw, price, "");
    }

    private static UnitPositions position(String unit, double base, double position) {
        return new UnitPositions(
                unit,
                UnitType.THERMAL,
                "north",
                "acme",
                List.of(new UnitPositions.Step(TEN, base, position, 0, 100, Double.NaN)));
    }

    /** A need of 50 MW, of which a unit that shrank at the re-check covers 40 at a price. */
    private static List<Consumer<Outputs>> auction(double price) {
        var limit = new Limit("B13", Direction.UP, Order.Kind.PLAIN, TEN, TEN.plus(STEP), 60, 40, "tripped, in part");
        var coupling = new Coupling("c", Coupling.Type.EXCLUSION, List.of("g", "x"));
        Order reduced = order("g", "=gas", 60, 80).resized(0, 40, Order.Status.REDUCED);
        var result = new AuctionResult(
                TSO,
                OPTIMAL,
                1,
                10 * price,
                0,
                List.of(new StepValue("north", TEN, price)),
                List.of(),
                List.of(),
                List.of(new StepValue("north", TEN, 40)),
                List.of(
                        new OrderOutcome("x", 0, OrderOutcome.Reason.OUT_OF_THE_MONEY, 0, ""),
                        new OrderOutcome("n", 40, OrderOutcome.Reason.PARTLY_ACCEPTED, 0, ""),
                        new OrderOutcome("g", 40, OrderOutcome.Reason.ACCEPTED, 0, "")),
                List.of(activation(TSO, "=gas", 40, price)));
        return new ArrayList<>(List.<Consumer<Outputs>>of(
                out -> out.offer(offer(BSP, order("g", "=gas", 60, 80))),
                out -> out.offer(
                        new Offer(TSO, "=gas", "north", false, List.of(reduced), List.of(coupling), List.of(limit))),
                out -> out.offer(offer(TSO, order("x", "other", 5, 900))),
                out -> out.imbalance(new Imbalance(TSO, "north", List.of(new Need(TEN, 50, 45, 1)))),
                out -> out.tsoOffer(new TsoOffer(TSO, "north", List.of(order("n", "", 45, 500)), "")),
                out -> out.positions(position("coal", 10.001, 10.001)),
                out -> out.positions(position("=gas", 20, 60)),
                out -> out.rejected(new Rejection(TEN, "plans", "b", "bad")),
                out -> out.rejected(new Rejection(TEN, "plans", "a", "bad")),
                out -> out.auction(result)));
    }

    private static Summary run(Path to, List<Consumer<Outputs>> calls, Consumer<Outputs> then) {
        try (var files = new ResultFiles(to, SETTINGS)) {
            calls.forEach(call -> call.accept(files));
            then.accept(files);
            return files.finish(Map.of("total", 1.5));
        }
    }

    private static Summary decided(Path to, List<Consumer<Outputs>> calls) {
        return run(to, calls, out -> out.outcome(outcome(TSO, GateOutcome.Status.DECIDED)));
    }

    private List<String> rows(String file) throws IOException {
        return Files.readAllLines(folder.resolve(file + ".csv")).stream()
                .skip(1)
                .toList();
    }

    @Test
    void writesAnAuction() throws IOException {
        Summary summary = decided(folder, auction(80));
        assertThat(rows("orders"))
                .containsExactly(
                        RR + "g,bsp,'=gas,north,up,plain,," + SPAN + ",0.000,40.000,80.00,reduced,40.000",
                        RR + "n,tso,,north,up,plain,," + SPAN + ",0.000,45.000,500.00,offered,40.000",
                        RR + "x,bsp,other,north,up,plain,," + SPAN + ",0.000,5.000,900.00,offered,0.000");
        assertThat(rows("couplings")).containsExactly(RR + "c,exclusion,g|x");
        assertThat(rows("needs")).containsExactly(RR + "north," + TEN + ",50.000,45.000,1");
        assertThat(rows("prices")).containsExactly("rr,north," + TEN + ",80.00,");
        assertThat(rows("activations"))
                .containsExactly(RR + "'=gas," + SPAN + ",40.000,80.00,rr-20300107T1000Z.20300107T1000Z.=gas,balance,");
        assertThat(rows("positions"))
                .containsExactly("'=gas," + TEN + ",20.000,40.000,60.000,", "coal," + TEN + ",10.001,0.000,10.001,");
        assertThat(rows("portfolios")).containsExactly("acme," + TEN + ",70.001");
        assertThat(rows("outcomes")).containsExactly(RR + "g,accepted,0.00,", RR + "n,partly_accepted,0.00,");
        assertThat(summary.processes().get(0))
                .isEqualTo(new Summary.ProcessTotals(BalancingProcess.RR, 1, 0, 0, 0, 0, 2, 1, 1, 10, 0, 800));
        assertThat(summary.text()).contains("2.5 MWh up, 0 MWh down", "Rejected input: 2");
        JsonNode json =
                new ObjectMapper().readTree(folder.resolve("summary.json").toFile());
        assertThat(json.at("/processes/rr/cost").asDouble()).isEqualTo(800);
        assertThat(json.at("/timings/total").asDouble()).isEqualTo(1.5);
    }

    @Test
    void theOrderOfCallsChangesNoByte(@TempDir Path other) throws IOException {
        decided(folder, auction(80));
        for (int seed = 0; seed < 10; seed++) {
            List<Consumer<Outputs>> calls = auction(80);
            Collections.shuffle(calls, new Random(seed));
            decided(other, calls);
            for (ResultFile file : EnumSet.complementOf(EnumSet.of(ResultFile.LINE_FLOWS))) {
                assertThat(other.resolve(file.fileName(ResultFormat.CSV)))
                        .hasSameBinaryContentAs(folder.resolve(file.fileName(ResultFormat.CSV)));
            }
        }
    }

    @Test
    void readsItsOwnRowsBackAlsoAsAnAuction() {
        decided(folder, auction(80));
        var reader = new ResultReader(folder);
        var orders = new ArrayList<Order>();
        reader.orders(row -> orders.add(row.order()));
        assertThat(orders)
                .containsExactly(
                        order("g", "=gas", 60, 80).resized(0, 40, Order.Status.REDUCED),
                        order("n", "", 45, 500),
                        order("x", "other", 5, 900));
        var details = new ArrayList<String>();
        reader.limits(row -> details.add(row.unit() + ": " + row.limit().detail()));
        assertThat(details).containsExactly("=gas: tripped, in part");
        assertThat(reader.zones()).isEqualTo(Map.of("=gas", "north"));
        OutsideOrders book = ScenarioReader.readAuction(folder, List.of())
                .all(OutsideOrders.class)
                .get(0);
        assertThat(book.orders())
                .extracting(Order::id, Order::maxMw)
                .containsExactly(tuple("g", 40.0), tuple("n", 45.0), tuple("x", 5.0));
        assertThat(book.couplings()).hasSize(1);
    }

    @Test
    void aFailedAuctionActivatesNothingAndStragglersAreLeftOut() throws IOException {
        Summary summary = run(folder, auction(80), out -> {
            out.outcome(outcome(TSO, GateOutcome.Status.FAILED));
            out.offer(offer(TSO, order("a", "late", 1, 1)));
        });
        assertThat(rows("orders")).hasSize(3).allMatch(row -> row.endsWith(",0.000"));
        assertThat(rows("activations")).isEmpty();
        assertThat(rows("auctions")).containsExactly(RR + "failed,0.00,0.00,0.00,0.000,no answer");
        assertThat(rows("gates")).containsExactly(RR + "tso,2030-01-07T09:20:00Z,failed,no answer");
        assertThat(summary.text()).contains("RR gates: 1 failed");
    }

    @Test
    void anOutsideOrderThatTakesAnIdDoesNotTakeItsVolume() throws IOException {
        Order own = new Order(
                "x",
                Order.Party.TSO,
                "",
                "north",
                Direction.UP,
                Order.Kind.PLAIN,
                "",
                0,
                TEN,
                TEN.plus(STEP),
                0,
                9,
                1,
                Order.Status.OFFERED,
                false);
        List<OrderOutcome> outcomes = List.of(
                new OrderOutcome("x", 9, OrderOutcome.Reason.ACCEPTED, 0, ""),
                new OrderOutcome("x", 0, OrderOutcome.Reason.INVALID, 0, "id taken"));
        decided(
                folder,
                List.of(
                        out -> out.offer(offer(TSO, order("x", "other", 5, 900))),
                        out -> out.tsoOffer(new TsoOffer(TSO, "north", List.of(own), "")),
                        out -> out.auction(new AuctionResult(
                                TSO, OPTIMAL, 0, 0, 0, List.of(), List.of(), List.of(), List.of(), outcomes,
                                List.of()))));
        assertThat(rows("orders"))
                .satisfiesExactly(
                        row -> assertThat(row).contains(",tso,").endsWith(",9.000"),
                        row -> assertThat(row).contains(",bsp,").endsWith(",0.000"));
    }

    @Test
    void anUnclearedAuctionHasNoAcceptedVolume() throws IOException {
        Summary summary = run(folder, List.of(), out -> {
            out.outcome(outcome(TSO, GateOutcome.Status.CLOSED));
            out.offer(offer(BSP, order("g", "gas", 60, 80)));
        });
        assertThat(rows("orders")).singleElement().asString().endsWith("offered,");
        assertThat(summary.text()).contains("not cleared: 1");
    }

    @Test
    void eachStepCountsTheUnservedEnergyOfItsLastRun() throws IOException {
        Gate early = mechanism(TEN.minus(STEP));
        Gate late = mechanism(TEN);
        Summary summary = run(folder, List.of(), out -> {
            out.mechanism(new MechanismResult(
                    early,
                    "north",
                    new Solve(Solve.Status.FEASIBLE, 7, "too slow"),
                    List.of(new MechanismResult.Step(TEN, 100, 20, 0, 20 * 26_000 + 400)),
                    List.of(activation(early, "gas", 20, 80))));
            out.outcome(outcome(early, GateOutcome.Status.DECIDED));
            out.imbalance(new Imbalance(
                    late, "north", List.of(new Need(TEN, 60, 60, 0), new Need(TEN.plus(STEP), -8, -8, 0))));
            out.outcome(outcome(late, GateOutcome.Status.FAILED));
        });
        assertThat(rows("mechanism"))
                .containsExactly(
                        "2030-01-07T09:45:00Z,north," + TEN + ",100.000,20.000,0.000,520400.00,feasible,7.00",
                        TEN + ",north," + TEN + ",60.000,15.000,0.000,390000.00,failed,0.00",
                        TEN + ",north,2030-01-07T10:15:00Z,-8.000,0.000,2.000,200.00,failed,0.00");
        assertThat(summary.shortfalls()).containsExactly(new Summary.Shortfall("north", 2, 15, 2, TEN, "no answer"));
        assertThat(summary.cost()).isEqualTo(400 + 15 * 26_000 + 2 * 100);
        assertThat(summary.text()).contains("Unserved energy: 15.0 MWh", "no answer", "stopped by the time limit");
    }

    @Test
    void anInterruptedRunDoesNotLookComplete() {
        decided(folder, auction(80));
        try (var files = new ResultFiles(folder, SETTINGS)) {
            auction(80).forEach(call -> call.accept(files));
            files.outcome(outcome(TSO, GateOutcome.Status.DECIDED));
        }
        assertThat(folder.toFile().list()).containsExactly("unfinished");
        assertThatThrownBy(() -> new ResultReader(folder)).hasMessageContaining("has not finished");
        decided(folder, auction(80));
        assertThat(folder.resolve("unfinished")).doesNotExist();
    }

    @ParameterizedTest
    @ValueSource(strings = {"units.csv", "orders.csv", "ballast.yaml"})
    void aScenarioIsNeverOverwritten(String file) throws IOException {
        Files.writeString(folder.resolve(file), "mine");
        assertThatThrownBy(() -> new ResultFiles(folder, SETTINGS))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("another folder");
        assertThat(folder.resolve(file)).hasContent("mine");
    }

    @Test
    void comparisonNamesTheFirstGateInTime(@TempDir Path other) {
        decided(folder, auction(80));
        run(other, auction(90), out -> {
            out.outcome(outcome(TSO, GateOutcome.Status.DECIDED));
            out.imbalance(new Imbalance(mechanism(TEN), "north", List.of(new Need(TEN, 10, 10, 0))));
        });
        Comparison comparison = Comparison.of(folder, other);
        assertThat(comparison.same()).isFalse();
        assertThat(comparison.text())
                .contains("Gates that differ: 2", "The first is rr-20300107T1000Z-tso, at 2030-01-07T09:20:00Z")
                .containsPattern("total cost +800.00 +65,900.00 +65,100.00")
                .containsPattern("rr mean price +80.00 +90.00 +10.00")
                .containsPattern("rr up MWh +10.00 +10.00 +0.00");
    }

    @Test
    void comparisonIgnoresTimingsAndHowAFileWasSaved(@TempDir Path other) throws IOException {
        decided(folder, auction(80));
        decided(other, auction(80));
        Files.writeString(other.resolve("summary.json"), "{}");
        Path orders = other.resolve("orders.csv");
        Files.writeString(
                orders,
                Files.readString(orders).replace(',', ';').replace(".000", "").replace("\n", "\r\n"));
        assertThat(Comparison.of(folder, other).same()).isTrue();
    }

    @Test
    void damagedResultsAreReadOrRefusedCleanly(@TempDir Path other) throws IOException {
        decided(folder, auction(80));
        decided(other, auction(80));
        assertThat(Damage.refusals(folder, 200, () -> Comparison.of(folder, other)))
                .isBetween(50, 199);
    }
}
