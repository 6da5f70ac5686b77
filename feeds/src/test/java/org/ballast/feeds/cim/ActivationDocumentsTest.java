package org.ballast.feeds.cim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.ballast.feeds.format.Samples.at;
import static org.ballast.feeds.format.Samples.bid;
import static org.ballast.feeds.format.Samples.bids;
import static org.ballast.feeds.format.Samples.documents;
import static org.ballast.feeds.format.Samples.period;
import static org.ballast.feeds.format.Samples.tags;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.ballast.feeds.format.FeedMemory;
import org.ballast.feeds.format.FeedReader;
import org.ballast.feeds.format.Samples;
import org.ballast.feeds.format.ScenarioImport;
import org.ballast.feeds.intake.Codes;
import org.ballast.feeds.intake.FeedFile;
import org.ballast.feeds.intake.Roster;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.model.answer.Answer;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.AuctionResult;
import org.ballast.model.decision.Solve;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.GateOutcome;
import org.ballast.model.gate.Timetable;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Input;
import org.ballast.model.order.Direction;
import org.ballast.model.order.Offer;
import org.ballast.model.order.Order;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Grid;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ActivationDocumentsTest {
    private static final String LONG = "a name that no field of the format can hold, ".repeat(4);
    private static final List<Unit> UNITS = List.of(
            unit("coal", "Acme"),
            unit("gas", "../rival <&>"),
            unit(LONG + 1, "Acme"),
            unit(LONG + 2, "Acme"),
            unit("no\u00a0break \ud83d\udd0b", ""));
    private static final List<String> ORDERS = List.of("bid", LONG + 3, LONG + 4, "20300107T1100Z.coal", "gas");

    @TempDir
    Path temp;

    private static Unit unit(String name, String portfolio) {
        return Unit.builder(name, UnitType.THERMAL, "north")
                .portfolio(portfolio)
                .eic(name.startsWith("a ") ? "11W-SHARED-----1" : "")
                .build();
    }

    private static Activation move(
            BalancingProcess process, Instant frame, String unit, String order, Instant start, double mw) {
        Grid grid = Samples.SETTINGS.grid();
        return new Activation(process, frame, unit, "north", start, grid.end(grid.floor(start)), mw, 50, order);
    }

    private static Activation scheduled(String start, String unit) {
        return move(BalancingProcess.MFRR, at(start), unit, "", at(start), 10);
    }

    /** Every unit and order, on two steps. */
    private static List<Activation> frame(BalancingProcess process, Instant frame, Instant start, double secondMw) {
        var moves = new ArrayList<Activation>();
        for (Instant step : List.of(start, at("11:15"))) {
            UNITS.forEach(
                    unit -> moves.add(move(process, frame, unit.name(), "", step, step.equals(start) ? 10 : secondMw)));
            ORDERS.forEach(order -> moves.add(move(process, frame, order, order, step, 10)));
        }
        return moves;
    }

    private static Stream<List<Activation>> frames() {
        return Stream.of(
                frame(BalancingProcess.RR, at("11:00"), at("11:00"), -2.5),
                frame(BalancingProcess.BM, at("11:00"), at("11:00"), 10),
                frame(BalancingProcess.MFRR, at("11:04:30"), at("11:04:30"), 10),
                frame(BalancingProcess.MFRR, at("11:14:59.250"), at("11:14:59.250"), 10),
                frame(BalancingProcess.MFRR, at("11:05:00.001"), at("11:05"), 10));
    }

    private ActivationFolder open() throws IOException {
        var folder = new ActivationFolder(temp.resolve("out"), "history", Instant.EPOCH);
        UNITS.forEach(unit -> folder.define(unit, Input.OUTSET));
        return folder;
    }

    private List<Path> write(List<Activation> frame) throws IOException {
        try (ActivationFolder folder = open()) {
            folder.stage(frame, at("10:57:00.400"), Samples.SETTINGS);
            folder.commit(Map.of());
        }
        return documents(temp.resolve("out"));
    }

    private List<Answer> answers(String... responses) {
        return FeedReader.news(
                        Stream.of(responses)
                                .map(text -> FeedFile.of(Samples.write(temp, text)))
                                .toList(),
                        new Roster(Samples.SETTINGS, UNITS, false).withOrders(() -> ORDERS),
                        FeedMemory.empty())
                .inputs()
                .stream()
                .filter(Answer.class::isInstance)
                .map(Answer.class::cast)
                .toList();
    }

    /** As Statnett's examples are: the order again, with another type and status, and none of its reasons. */
    private static String response(Path order, String status) throws IOException {
        return Files.readString(order)
                .replaceAll("<type>A(39|40)<", "<type>A41<")
                .replace("status>A10<", "status>" + status + "<")
                .replaceAll("(?s)<Reason>.*?</Reason>", "");
    }

    @ParameterizedTest
    @MethodSource("frames")
    void responsesAnswerExactlyTheActivationsThatWereOrdered(List<Activation> frame) throws IOException {
        var answered = new ArrayList<String>();
        for (Path order : write(frame)) {
            answers(response(order, "A11")).forEach(answer -> answered.add(answer.activation()));
        }
        assertThat(answered)
                .containsExactlyInAnyOrderElementsOf(
                        frame.stream().map(Activation::id).toList());
    }

    @Test
    void documentsAreValidByThePublishedSchema() throws Exception {
        for (List<Activation> frame : frames().toList()) {
            write(frame);
        }
        assertThat(documents(temp.resolve("out"))).hasSize(5 * 8);
        Samples.validate("451-7-activationdocument_v6_2", documents(temp.resolve("out")));
    }

    @Test
    void directOrderIsOnePeriodOfWholeMinutesThatSaysItsTrueStart() throws IOException {
        Instant start = at("11:04:30");
        List<Path> written = write(List.of(
                move(BalancingProcess.MFRR, start, "coal", "", start, -7.5),
                move(BalancingProcess.MFRR, start, "coal", "", at("11:15"), -7.5)));
        assertThat(written)
                .singleElement(InstanceOfAssertFactories.PATH)
                .content()
                .containsOnlyOnce("<Period>")
                .containsSubsequence(
                        "<type>A40<",
                        ">Acme</receiver",
                        "<createdDateTime>2030-01-07T10:57:00Z<",
                        "mRID>mfrr-direct-20300107T110430Z</order",
                        "direction>A02<",
                        "<start>2030-01-07T11:04Z<",
                        "<end>2030-01-07T11:30Z<",
                        "PT26M",
                        "<quantity>7.5<",
                        "Delivery starts at 2030-01-07T11:04:30Z");
        assertThat(answers(response(written.get(0), "A11")
                        .replace("T11:04Z", "T11:15Z")
                        .replace(
                                "</Period>", "</Period>" + tags("Reason", tags("code", "B59", "text", "Pump failed")))))
                .containsExactly(new Answer(
                        "mfrr-direct-20300107T110430Z.20300107T1115Z.coal",
                        Answer.Status.UNAVAILABLE,
                        "Pump failed",
                        at("10:57")));
    }

    @Test
    void providerSeesOnlyTheUnitsThatWereItsOwnAtTheSending() throws IOException {
        try (ActivationFolder folder = open()) {
            folder.define(unit("gas", "Acme"), at("11:00"));
            folder.stage(
                    List.of(
                            scheduled("11:00", "coal"),
                            scheduled("11:00", "gas"),
                            move(BalancingProcess.MFRR, at("11:00"), "coal", "coal", at("11:00"), 5)),
                    at("10:52"),
                    Samples.SETTINGS);
            folder.stage(List.of(scheduled("11:15", "gas")), at("11:07"), Samples.SETTINGS);
            folder.commit(Map.of());
        }
        var seen = new ArrayList<String>();
        for (Path order : documents(temp.resolve("out"))) {
            String provider =
                    temp.resolve("out").relativize(order).getName(0).toString().replaceFirst("~.*", "");
            answers(response(order, "A07"))
                    .forEach(answer ->
                            seen.add(provider + " " + answer.activation().substring(29)));
        }
        assertThat(seen)
                .containsExactly(
                        "Acme 1100Z.coal", "Acme 1115Z.gas", "_no-portfolio 1100Z~coal", "rival____ 1100Z.gas");
    }

    @Test
    void afterACrashWhatWasCommittedAppearsOnceAndTheRestNotAtAll() throws IOException {
        Path out = temp.resolve("out");
        try (ActivationFolder folder = open()) {
            folder.stage(List.of(scheduled("11:00", "coal"), scheduled("11:00", "gas")), at("10:52"), Samples.SETTINGS);
            assertThat(documents(out)).isEmpty();
            // A file in the place of the second provider's folder stops the commit half way.
            Path obstacle = Files.createFile(out.resolve(Codes.fileName("../rival <&>")));
            assertThatThrownBy(() -> folder.commit(Map.of("activations", 2L))).isInstanceOf(IOException.class);
            Files.delete(obstacle);
            assertThat(documents(out)).hasSize(1);
            Files.delete(documents(out).get(0));
            folder.stage(List.of(scheduled("11:15", "coal")), at("11:07"), Samples.SETTINGS);
            assertThatThrownBy(this::open).hasMessageContaining("another process");
        }
        try (var folder = new ActivationFolder(out, "history", at("12:00"))) {
            assertThat(folder.recover()).isEqualTo(Map.of("activations", 2L));
            folder.commit(Map.of());
            assertThat(documents(out))
                    .singleElement(InstanceOfAssertFactories.PATH)
                    .content()
                    .contains("1100Z.gas");
            folder.stage(List.of(scheduled("11:15", "coal")), at("11:07"), Samples.SETTINGS);
            folder.commit(Map.of());
            assertThat(documents(out.resolve("Acme"))).hasSize(1);
        }
        assertThatThrownBy(() -> new ActivationFolder(out, "another", Instant.EPOCH))
                .hasMessageContaining("belongs to another namespace");
    }

    @Test
    void newFolderGetsNoOrderWhoseDeliveryIsOver() throws IOException {
        try (var folder = new ActivationFolder(temp, "history", at("11:15"))) {
            folder.stage(List.of(scheduled("11:00", "coal")), at("10:52"), Samples.SETTINGS);
            folder.stage(List.of(scheduled("11:15", "coal")), at("11:07"), Samples.SETTINGS);
            folder.commit(Map.of());
        }
        assertThat(documents(temp))
                .singleElement(InstanceOfAssertFactories.PATH)
                .content()
                .contains("1115Z.coal");
    }

    private static String foreign(String mrid, String status, String start, String end) {
        return Samples.document(
                "Activation",
                "reply",
                1,
                "09:58",
                tags(
                        "type",
                        "A41",
                        "process.processType",
                        "A47",
                        "sender_MarketParticipant.mRID",
                        "bsp",
                        "order_MarketDocument.mRID",
                        "theirs",
                        "TimeSeries",
                        tags("mRID", mrid, "marketObjectStatus.status", status)
                                + period("Period", start, end, "PT15M", "quantity", "1=5")));
    }

    @Test
    void responseThatNamesABidAnswersTheOrderThatTheBidBecame() {
        String curve = bids("09:00", bid("7", 5, 1, tags("curveType", "A03")).replace("10:15", "10:45"))
                .replace("<type>", tags("sender_MarketParticipant.mRID", "bsp") + "<type>");
        String response = foreign("7", "A11", "10:24", "10:45");
        var expected = new Answer(
                "", Answer.Status.UNAVAILABLE, "", at("09:58"), "bsp/7@2030-01-07T10:15:00Z", at("10:24"), at("10:45"));
        assertThat(answers(curve, curve.replace(">bsp<", ">rival<"), response)).containsExactly(expected);
        assertThat(answers(response)).extracting(Answer::order).containsExactly("bsp/7");

        Scenario withBids =
                Samples.importing().cim(List.of(Samples.write(temp, curve))).scenario();
        assertThat(new ScenarioImport(withBids, false, List.of())
                        .cim(List.of(Samples.write(temp, response)))
                        .scenario()
                        .all(Answer.class))
                .containsExactly(expected);
    }

    @ParameterizedTest
    @CsvSource({
        "status>A07, status>A10, is not A07",
        "order_MarketDocument.mRID, other, must repeat",
        "~, 0~, no unit or activated order",
        "<Period>.*</Period>, '', has no Period",
        "(<Period>.*</Period>), $1$1, answered twice"
    })
    void responseThatCannotBeMatchedIsRefused(String text, String replacement, String cause) throws IOException {
        String response = response(write(List.of(scheduled("11:00", LONG + 1))).get(0), "A07");
        assertThatThrownBy(() -> answers(response.replaceAll("(?s)" + text, replacement)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void exportWritesADirectFrameAsAnOrderThatCanBeAnswered() throws IOException {
        Instant start = at("11:04:30");
        List<Activation> moves = frame(BalancingProcess.MFRR, start, start, 10);
        var gate =
                new Gate(Gate.Kind.DIRECT, BalancingProcess.MFRR, at("10:57"), start, start, at("11:30"), at("10:57"));
        var export = new CimExport(temp.resolve("out"), Samples.SETTINGS, Map.of());
        export.auction(new AuctionResult(
                gate, Solve.failed(""), 0, 0, 0, List.of(), List.of(), List.of(), List.of(), List.of(), moves));
        export.outcome(new GateOutcome(gate, GateOutcome.Status.DECIDED, "", Duration.ZERO, Duration.ZERO));
        assertThat(export.finish()).isEmpty();
        Path file = temp.resolve("out/mfrr-direct-20300107T110430Z-activations.xml");
        assertThat(documents(temp.resolve("out"))).containsExactly(file);
        assertThat(file).content().contains("<type>A40<");
        assertThat(answers(response(file, "A07")))
                .extracting(Answer::activation)
                .containsExactlyInAnyOrderElementsOf(
                        moves.stream().map(Activation::id).toList());
    }

    @ParameterizedTest
    @CsvSource({"'', A05 A07 A05", "50, A07 A07 A05"})
    void exportedBidsHaveTheProductThatTheyAllow(String threshold, String products) throws IOException {
        Settings settings =
                Samples.SETTINGS.with(threshold.isEmpty() ? List.of() : List.of("mfrr.direct.threshold=" + threshold));
        Gate gate = Timetable.marketGate(settings, Gate.Kind.TSO, BalancingProcess.MFRR, at("11:00"));
        List<Order> orders = Stream.of("a own", "b direct", "c scheduled")
                .map(id -> new Order(
                        id,
                        Order.Party.BSP,
                        "",
                        "north",
                        Direction.UP,
                        Order.Kind.PLAIN,
                        "",
                        0,
                        at("11:00"),
                        at("11:15"),
                        0,
                        5,
                        50,
                        Order.Status.OFFERED,
                        !id.endsWith("own"),
                        id.endsWith("direct")))
                .toList();
        var export = new CimExport(temp, settings, Map.of());
        export.offer(new Offer(gate, "all", "north", false, orders, List.of(), List.of()));
        export.outcome(new GateOutcome(gate, GateOutcome.Status.DECIDED, "", Duration.ZERO, Duration.ZERO));
        assertThat(Pattern.compile("ProductType>(A..)<")
                        .matcher(Files.readString(documents(temp).get(0)))
                        .results()
                        .map(match -> match.group(1)))
                .containsExactly(products.split(" ", -1));
    }
}
