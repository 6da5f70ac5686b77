package org.ballast.cli.feed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.regex.Pattern;
import javax.xml.XMLConstants;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.SchemaFactory;
import org.ballast.bsp.order.BspOrders;
import org.ballast.clearing.auction.Auction;
import org.ballast.clearing.auction.Book;
import org.ballast.feeds.cim.CimExport;
import org.ballast.feeds.format.ScenarioImport;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.feeds.scenario.ScenarioReader;
import org.ballast.feeds.scenario.ScenarioWriter;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.AuctionResult;
import org.ballast.model.decision.MechanismResult;
import org.ballast.model.delivery.Deliverability;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.GateOutcome;
import org.ballast.model.gate.Timetable;
import org.ballast.model.input.Fault;
import org.ballast.model.input.Input;
import org.ballast.model.need.TsoOffer;
import org.ballast.model.order.Coupling;
import org.ballast.model.order.Direction;
import org.ballast.model.order.Offer;
import org.ballast.model.order.Order;
import org.ballast.model.order.OutsideOrders;
import org.ballast.model.position.UnitLedger;
import org.ballast.model.series.Profile;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Area;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitState;
import org.ballast.model.unit.UnitType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Seeded fleets are formulated, exported, imported and cleared again. */
class CimRoundTripTest {
    private static final String FAR = "a zone with a name too long for the format";
    private static final Settings SETTINGS = Settings.of(
            "from=2030-01-07T10:00Z",
            "to=2030-01-07T11:00Z",
            "processes=[rr,mfrr]",
            "rr.gap=0",
            "mfrr.gap=0",
            "areas.north.eic=10Y-NORTH------1",
            "areas.far.zones=[" + FAR + "]");

    @TempDir
    Path folder;

    private record Exported(
            Book book, Map<String, UnitState> states, AuctionResult result, Path folder, List<Fault> warnings) {}

    /** With a grain of 1 every offer is in whole MW. */
    private Exported export(int seed, double grain) {
        var random = new Random(seed);
        BalancingProcess process = seed % 3 == 0 ? BalancingProcess.MFRR : BalancingProcess.RR;
        Gate bsp = Timetable.marketGate(SETTINGS, Gate.Kind.BSP, process, SETTINGS.from());
        Gate tso = Timetable.marketGate(SETTINGS, Gate.Kind.TSO, process, SETTINGS.from());
        Path out = folder.resolve("seed-" + seed);
        var export = new CimExport(out, SETTINGS, Map.of("unit 0 <&>", "11W-UNIT-------0"));
        var states = new TreeMap<String, UnitState>();
        var orders = new ArrayList<Order>();
        var couplings = new ArrayList<Coupling>();
        for (int i = 0; i < 5; i++) {
            UnitState state = unit(i, random, grain, bsp);
            Offer offer = BspOrders.formulate(state, bsp, SETTINGS);
            states.put(state.unit().name(), state);
            orders.addAll(offer.orders());
            couplings.addAll(offer.couplings());
            export.offer(offer);
        }
        for (Area area : SETTINGS.areas()) {
            var needs = new ArrayList<Order>();
            for (int step = SETTINGS.grid().floor(tso.start());
                    step < SETTINGS.grid().floor(tso.end());
                    step++) {
                Direction direction = random.nextInt(3) == 0 ? Direction.DOWN : Direction.UP;
                needs.add(new Order(
                        area.name() + step,
                        Order.Party.TSO,
                        "",
                        area.zones().get(0),
                        direction,
                        Order.Kind.PLAIN,
                        "",
                        0,
                        SETTINGS.grid().start(step),
                        SETTINGS.grid().end(step),
                        0,
                        Amounts.power(grain * (10 + random.nextInt(150))),
                        random.nextBoolean() ? direction.sign() * 10_000 : 60.07,
                        Order.Status.OFFERED,
                        false));
            }
            orders.addAll(needs);
            export.tsoOffer(new TsoOffer(tso, area.name(), needs, ""));
        }
        var book = new Book(tso, orders, couplings, List.of());
        AuctionResult result = clear(book);
        export.auction(result);
        export.outcome(new GateOutcome(tso, GateOutcome.Status.DECIDED, "", Duration.ZERO, Duration.ZERO));
        return new Exported(book, states, result, out, export.finish());
    }

    private static UnitState unit(int number, Random random, double grain, Gate gate) {
        Unit unit = Unit.builder(
                        "unit " + number + " <&>",
                        number == 4 ? UnitType.HYDRO : UnitType.THERMAL,
                        number % 2 == 0 ? "north" : FAR)
                .minPower(number == 4 ? 0 : Amounts.power(20 * grain))
                .maxPower(Amounts.power(70 * grain))
                .ramp(random.nextBoolean() ? 0 : 2)
                .variableCost(20 + random.nextInt(8000) / 100.0)
                .startupCost(random.nextInt(400))
                .build();
        double plan = random.nextInt(3) == 0 ? 0 : Amounts.power(grain * (20 + random.nextInt(50)));
        var ledger = new UnitLedger();
        ledger.define(unit, SETTINGS);
        var day = new Segment(gate.start().minusSeconds(40_000), gate.start().plusSeconds(40_000), plan);
        ledger.update(new Update(unit.name(), Series.PLAN, Input.OUTSET, 0, List.of(day)), Input.OUTSET, SETTINGS);
        return ledger.stateAt(gate, SETTINGS, Profile.NONE);
    }

    private static AuctionResult clear(Book book) {
        return Auction.clear(book, SETTINGS, Duration.ofMinutes(1), null);
    }

    /** Goes through a scenario folder, as the import command does. */
    private Book imported(Exported exported) {
        List<Unit> units = exported.states().values().stream()
                .map(state -> state.unit().toBuilder()
                        .eic(state.unit().name().contains("0") ? "11W-UNIT-------0" : "")
                        .build())
                .toList();
        Scenario made = new ScenarioImport(new Scenario(SETTINGS, List.copyOf(units), List.of()), false, List.of())
                .cim(List.of(exported.folder()))
                .scenario();
        assertThat(made.warnings()).allMatch(warning -> warning.cause().endsWith("kind Activation"));
        ScenarioWriter.write(made, folder.resolve("scenario"));
        List<OutsideOrders> batches =
                ScenarioReader.read(folder.resolve("scenario"), List.of()).all(OutsideOrders.class);
        return new Book(
                exported.book().gate(),
                batches.stream()
                        .flatMap(batch -> batch.orders().stream())
                        .map(order -> order.priced(SETTINGS.rr().capped(order.price())))
                        .toList(),
                batches.stream().flatMap(batch -> batch.couplings().stream()).toList(),
                List.of());
    }

    private static Map<String, Map<Integer, Double>> moves(AuctionResult result) {
        var moves = new TreeMap<String, Map<Integer, Double>>();
        result.activations()
                .forEach(move -> moves.computeIfAbsent(move.unit(), unit -> new TreeMap<>())
                        .merge(SETTINGS.grid().floor(move.start()), move.mw(), (a, b) -> Amounts.power(a + b)));
        return moves;
    }

    /** The optimum is that of the plain model and of the imported book. HiGHS, left to itself, ends 22.25 below it. */
    @Test
    void aCoreWhoseOptimumHighsCutsOffIsMended() {
        assertThat(export(37, 1).result().welfare()).isEqualTo(490_564.73);
    }

    @Test
    void bookInWholeMegawattsClearsToTheSameResult() {
        var types = EnumSet.noneOf(Coupling.Type.class);
        for (int seed = 1; seed <= Integer.getInteger("seeds", 9); seed++) {
            Exported exported = export(seed, 1);
            exported.book().couplings().forEach(coupling -> types.add(coupling.type()));
            AuctionResult again = clear(imported(exported));
            assertThat(again.welfare())
                    .as("seed " + seed)
                    .isCloseTo(exported.result().welfare(), within(0.011));
            assertThat(moves(again)).as("seed " + seed).isNotEmpty().isEqualTo(moves(exported.result()));
            assertThat(again.prices())
                    .as("seed " + seed)
                    .isEqualTo(exported.result().prices());
        }
        assertThat(types)
                .contains(Coupling.Type.EXCLUSION, Coupling.Type.PARENT_CHILDREN, Coupling.Type.IDENTICAL_RATIO);
    }

    /** Another reader ignores Ballast's remarks. Random prices make it pick combinations that no real auction would. */
    @Test
    void whateverAnotherReaderAcceptsOfRoundedBidsIsDeliverable() throws IOException {
        int checked = 0;
        for (int seed = 1; seed <= Integer.getInteger("seeds", 9); seed++) {
            Exported exported = export(seed, 1.013);
            assertThat(exported.warnings().toString()).contains("narrowed to whole MW");
            Path bids = exported.folder().resolve(exported.book().gate().frameId() + "-bids.xml");
            Files.writeString(bids, Files.readString(bids).replace("Ballast exclusion sets", "a remark"));
            Book book = imported(exported);
            assertThat(book.orders()).allMatch(order -> order.minMw() % 1 == 0 && order.maxMw() % 1 == 0);
            assertThat(clear(book).welfare())
                    .isLessThanOrEqualTo(exported.result().welfare() + 50);
            var random = new Random(seed);
            for (int draw = 0; draw < 3; draw++) {
                List<Order> repriced = book.orders().stream()
                        .map(order -> order.priced(random.nextInt(2000) - 1000))
                        .toList();
                for (var unit : moves(clear(new Book(book.gate(), repriced, book.couplings(), List.of())))
                        .entrySet()) {
                    assertThat(Deliverability.check(exported.states().get(unit.getKey()), book.gate(), unit.getValue()))
                            .as("seed " + seed)
                            .isEmpty();
                    checked++;
                }
            }
        }
        assertThat(checked).isGreaterThan(50);
    }

    @Test
    void documentsAreValidByThePublishedSchemas() throws Exception {
        String data = System.getProperty("reference.data", "");
        assumeFalse(data.isBlank(), "Set reference.data to validate against the published schemas");
        Exported exported = export(1, 1.013);
        Gate run = new Timetable(SETTINGS.with(List.of("processes=[bm]")))
                .gates()
                .findFirst()
                .orElseThrow();
        var mechanism = new CimExport(exported.folder(), SETTINGS, Map.of());
        mechanism.mechanism(new MechanismResult(
                run,
                "north",
                exported.result().solve(),
                List.of(),
                exported.result().activations()));
        mechanism.outcome(new GateOutcome(run, GateOutcome.Status.DECIDED, "", Duration.ZERO, Duration.ZERO));
        assertThat(mechanism.finish()).isEmpty();
        var factory = SchemaFactory.newInstance(XMLConstants.W3C_XML_SCHEMA_NS_URI);
        factory.setProperty(XMLConstants.ACCESS_EXTERNAL_SCHEMA, "file");
        var bids = factory.newSchema(Path.of(data, "cim/xsd/iec62325-451-7-reservebiddocument_v7_4.xsd")
                .toFile());
        var activations = factory.newSchema(Path.of(data, "cim/xsd/iec62325-451-7-activationdocument_v6_2.xsd")
                .toFile());
        File[] files = exported.folder().toFile().listFiles();
        assertThat(files).hasSize(4);
        for (File file : files) {
            (file.getName().endsWith("activations.xml") ? activations : bids)
                    .newValidator()
                    .validate(new StreamSource(file));
        }
    }

    @Test
    void activationDocumentOrdersWhatWasAccepted() throws IOException {
        Exported exported = export(2, 1.013);
        String document = Files.readString(
                exported.folder().resolve(exported.book().gate().frameId() + "-activations.xml"));
        double net = Pattern.compile("(?s)direction>A0([12])<.*?<quantity>([\\d.]+)<")
                .matcher(document)
                .results()
                .mapToDouble(match -> (match.group(1).equals("1") ? 1 : -1) * Double.parseDouble(match.group(2)))
                .sum();
        assertThat(net)
                .isNotZero()
                .isCloseTo(
                        exported.result().activations().stream()
                                .mapToDouble(Activation::mw)
                                .sum(),
                        within(1e-6));
    }
}
