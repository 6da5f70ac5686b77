package org.ballast.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.ballast.engine.Triangle.FROM;
import static org.ballast.engine.Triangle.NO_LIMIT;
import static org.ballast.engine.Triangle.flow;
import static org.ballast.engine.Triangle.grid;
import static org.ballast.engine.Triangle.load;
import static org.ballast.engine.Triangle.on;
import static org.ballast.engine.Triangle.planned;
import static org.ballast.engine.Triangle.plant;
import static org.ballast.engine.Triangle.positions;
import static org.ballast.engine.Triangle.short30;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.AuctionResult;
import org.ballast.model.decision.MechanismResult;
import org.ballast.model.decision.OrderOutcome;
import org.ballast.model.decision.Rejection;
import org.ballast.model.decision.StepValue;
import org.ballast.model.grid.Bus;
import org.ballast.model.grid.GridPart;
import org.ballast.model.grid.Line;
import org.ballast.model.grid.LineFlow;
import org.ballast.model.grid.PowerGrid;
import org.ballast.model.input.Input;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** G1-G4 and D8 on grids of three and four buses, worked by hand. */
class GridTest {
    private static void assertPositions(RunResults results, double cheap, double dear) {
        assertThat(results.rejections()).isEmpty();
        assertThat(positions(results).get("cheap")).isCloseTo(cheap, within(0.003));
        assertThat(positions(results).get("dear")).isCloseTo(dear, within(0.003));
    }

    private static Update update(
            String subject, Series series, Instant issuedAt, Instant from, Instant to, double value) {
        return new Update(subject, series, issuedAt, 0, List.of(new Segment(from, to, value)));
    }

    @Test
    void reportingShowsWhatBalancingDoesToALine() {
        RunResults results = short30(on(grid(65), "bm", "grid.mode=report")).run();
        assertPositions(results, 90, 30);
        assertThat(flow(results, "ac"))
                .isEqualTo(new LineFlow("ac", FROM, 50, 70, 65, 50, "balancing +5 MW", "", Double.NaN));
        assertThat(results.summary().overloadMwh()).isEqualTo(1.25);
    }

    @Test
    void anIgnoredGridGivesNoFlows() {
        RunResults results = short30(on(grid(65), "bm", "grid.mode=ignore")).run();
        assertPositions(results, 90, 30);
        assertThat(results.lineFlows()).isEmpty();
        assertThat(results.summary().overloadMwh()).isNaN();
    }

    /** 2/3 x + 1/3 (30 - x) = 15. */
    @Test
    void theAuctionPassesOverTheCheapOrderAndNamesTheLine() {
        RunResults results = short30(on(grid(65), "mfrr")).run();
        assertPositions(results, 75, 45);
        AuctionResult auction = results.auctions().get(0);
        assertThat(auction.prices()).extracting(StepValue::value).containsExactly(50.0);
        assertThat(auction.outcomes())
                .filteredOn(outcome -> outcome.order().contains("cheap") && outcome.acceptedMw() > 0)
                .extracting(OrderOutcome::detail)
                .containsExactly("held back by line ac, which had 15 MW to spare at " + FROM);
    }

    @Test
    void anOrderThatGetsNothingForALineSaysSo() {
        RunResults results = short30(on(grid(60), "mfrr")).run();
        assertPositions(results, 60, 60);
        assertThat(results.auctions().get(0).outcomes())
                .filteredOn(outcome -> outcome.reason() == OrderOutcome.Reason.LINE_FULL)
                .singleElement()
                .satisfies(outcome -> assertThat(outcome.order()).contains("cheap"));
    }

    /** The need can be served with no more flow on ac only by b taking over from a. */
    @Test
    void theAuctionToleratesAnOverloadAndDoesNotWorsenIt() {
        RunResults results = short30(on(grid(40), "mfrr")).run();
        assertPositions(results, 30, 90);
        assertThat(flow(results, "ac").flowMw()).isCloseTo(50, within(0.003));
    }

    @Test
    void theMechanismServesTheNeedWithinTheRatingAndFlagsNothing() {
        RunResults results = short30(on(grid(65), "bm")).run();
        assertPositions(results, 75, 45);
        assertThat(results.activations())
                .extracting(Activation::unit, Activation::purpose, Activation::reason)
                .containsExactly(
                        tuple("cheap", Activation.Purpose.BALANCE, ""),
                        tuple(
                                "dear",
                                Activation.Purpose.BALANCE,
                                "to keep line ac within its rating, with 15 MW to spare"));
    }

    /** Each MW that b takes over from a takes a third off ac. */
    @ParameterizedTest
    @ValueSource(strings = {"atlas", "operator"})
    void aLowerRatingIsRelievedWithNoNeed(String rules) {
        RunResults results = planned(on(grid(65), "bm", "rules=" + rules))
                .add("ac", Series.RATING, 45)
                .run();
        assertPositions(results, 45, 45);
        assertThat(results.activations()).hasSize(2).allSatisfy(activation -> {
            assertThat(activation.purpose()).isEqualTo(Activation.Purpose.GRID);
            assertThat(activation.reason()).isEqualTo("to relieve line ac, 5 MW over at " + FROM);
        });
    }

    /** With ab out, ac carries all that a gives. */
    @Test
    void anOutageCountsFromTheNextGate() {
        Instant second = FROM.plusSeconds(900);
        RunResults results = planned(
                        on(grid(55), "bm", "to=" + second.plusSeconds(900), "bm.every=PT15M", "bm.frame=PT15M"))
                .add(update("ab", Series.AVAILABLE, FROM.plusSeconds(60), FROM, second.plusSeconds(900), 0))
                .run();
        assertThat(results.lineFlows())
                .filteredOn(flow -> flow.line().equals("ac"))
                .extracting(LineFlow::flowMw, LineFlow::cause)
                .containsExactly(tuple(60.0, "lines that are out +5 MW"), tuple(55.0, ""));
    }

    @Test
    void anOverloadThatNothingCanRemoveIsReportedWithItsCause() {
        RunResults results =
                planned(on(grid(65), "bm")).add("bc", Series.AVAILABLE, 0).run();
        assertThat(results.activations()).isEmpty();
        assertThat(results.mechanismRuns().get(0).solve().detail())
                .startsWith("25 MW of overload stay on line ac")
                .contains("lines that are out +25 MW");
    }

    @Test
    void aUnitThatAnOutageCutsOffIsReplaced() {
        RunResults results = planned(on(grid(NO_LIMIT), "bm"))
                .add("ab", Series.AVAILABLE, 0)
                .add("ac", Series.AVAILABLE, 0)
                .run();
        assertPositions(results, 0, 90);
    }

    /** Even with all 120 MW from b, ac carries 40. */
    @Test
    void d8GivesWayBeforeLoadIsShedUnlessOverloadsCostMore() {
        Ballast tight = on(grid(30), "bm")
                .add("cheap", Series.PLAN, 0)
                .add("dear", Series.PLAN, 90)
                .add("town", Series.PLAN, -90)
                .add("town", Series.FORECAST, -120);
        RunResults served = tight.run();
        assertPositions(served, 0, 120);
        assertThat(served.mechanismRuns().get(0).solve().detail())
                .contains("line ac")
                .endsWith(MechanismResult.GAVE_WAY);
        RunResults shed = tight.set("grid.overload_cost=100000").run();
        assertPositions(shed, 0, 90);
        assertThat(shed.summary().unservedMwh()).isEqualTo(7.5);
        assertThat(shed.mechanismRuns().get(0).solve().detail()).contains("held back by line ac");
    }

    /** Without ab, ac would carry all that a gives. */
    @ParameterizedTest
    @ValueSource(strings = {"mfrr", "bm"})
    void aContingencyBindsBeforeTheRatingDoes(String process) {
        RunResults results =
                short30(on(grid(70), process, "grid.contingencies=[ab]")).run();
        assertPositions(results, 70, 50);
        assertThat(flow(results, "ac").worstLoss()).isEqualTo("ab");
        assertThat(flow(results, "ac").afterLossMw()).isCloseTo(70, within(0.003));
    }

    @Test
    void whatThePlansWouldOverloadAfterALossIsLeft() {
        assertThat(planned(on(grid(55), "bm", "grid.contingencies=all")).run().activations())
                .isEmpty();
    }

    @Test
    void aDcLinkKeepsItsSetPoint() {
        Ballast linked = short30(on(grid(NO_LIMIT, Line.dc("link", "a", "c", 100, 30)), "bm"));
        assertThat(linked.run().lineFlows()).extracting(LineFlow::flowMw).containsExactly(10.0, 50.0, 40.0, 30.0);
        assertThat(linked.add("link", Series.FLOW, 60).run().lineFlows())
                .extracting(LineFlow::flowMw)
                .containsExactly(0.0, 30.0, 30.0, 60.0);
    }

    @Test
    void aDeclaredFlowIsTheReferenceAndMovesWhenItsLineGoesOut() {
        Ballast declared =
                short30(on(grid(NO_LIMIT), "bm")).add("ac", Series.FLOW, 53).add("ab", Series.FLOW, 7);
        assertThat(flow(declared.run(), "ac"))
                .extracting(LineFlow::plannedMw, LineFlow::flowMw)
                .containsExactly(53.0, 73.0);
        assertThat(flow(declared.add("ab", Series.AVAILABLE, 0).run(), "ac").flowMw())
                .isEqualTo(53 + 7 + 30);
    }

    /** Half of 30 MW comes from a and half from b. */
    @Test
    void aUnitIsSpreadByItsShares() {
        RunResults results = short30(on(grid(NO_LIMIT), "bm"))
                .add(plant("fleet", "z", "a=3|b=3", 1).build())
                .add("fleet", Series.PLAN, 0)
                .add("cheap", Series.MAX_POWER, 60)
                .run();
        assertThat(flow(results, "ac").flowMw()).isEqualTo(65);
    }

    /** 30 MW that c does not get come off its two loads, 2 to 1, and the one at a takes its part off ac. */
    @Test
    void aNeedThatIsNotCoveredIsTakenFromTheLoads() {
        RunResults results = planned(on(grid(NO_LIMIT), "mfrr", "mfrr.clear=false"))
                .add(load("mill", "z", "a"))
                .add("mill", Series.PLAN, -45)
                .run();
        // The loads get 60 and 30 MW, so a sends 30 and b sends 30.
        assertThat(flow(results, "ac").flowMw()).isEqualTo(30);
    }

    /** Both areas have a cheap unit west of the one line, and their loads and a dear unit east of it. */
    private static Ballast acrossATie(double needOfP, double needOfQ) {
        var grid = new PowerGrid(
                Stream.of("w1", "w2", "e1", "e2")
                        .map(name -> new Bus(name, "", 0))
                        .toList(),
                List.of(
                        Line.ac("w", "w1", "w2", 0.1, NO_LIMIT),
                        Line.ac("tie", "w2", "e1", 0.1, 20),
                        Line.ac("e", "e1", "e2", 0.1, NO_LIMIT)));
        Ballast both = Ballast.create(
                        "from=" + FROM, "to=" + FROM.plusSeconds(900), "areas.p=", "areas.q=", "processes=[bm]")
                .add(grid.parts(Input.OUTSET).toArray(Input[]::new));
        for (String area : List.of("p", "q")) {
            String end = area.equals("p") ? "1" : "2";
            both = both.add(
                            plant(area + "_cheap", area, "w" + end, 20).build(),
                            plant(area + "_dear", area, "e" + end, 50).build(),
                            load(area + "_town", area, "e" + end))
                    .add(area + "_cheap", Series.PLAN, 0)
                    .add(area + "_dear", Series.PLAN, 50)
                    .add(area + "_town", Series.PLAN, -50 - (area.equals("p") ? needOfP : needOfQ));
        }
        return both;
    }

    @ParameterizedTest
    @CsvSource({"30, 30, 10, 10", "30, 10, 15, 5", "30, 0, 20, 0"})
    void areasShareALinesRoomByTheirNeeds(double needOfP, double needOfQ, double ofP, double ofQ) {
        RunResults results = acrossATie(needOfP, needOfQ).run();
        assertThat(positions(results)).containsEntry("p_cheap", ofP).containsEntry("q_cheap", ofQ);
        assertThat(results.summary().unservedMwh()).isZero();
    }

    /** The tie carries 40 MW, of which each area sends 20 across, and each takes half of the overload off it. */
    @Test
    void areasThatCanBothRelieveALineEachTakeTheirPart() {
        RunResults results = acrossATie(0, 0)
                .add("p_cheap", Series.PLAN, 20)
                .add("q_cheap", Series.PLAN, 20)
                .add("p_dear", Series.PLAN, 30)
                .add("q_dear", Series.PLAN, 30)
                .run();
        assertThat(positions(results)).containsEntry("p_cheap", 10.0).containsEntry("q_cheap", 10.0);
    }

    /** Only a unit at c can take ac down to 20, and it needs an hour to start and a step at its least power. */
    @Test
    void aStartThatAForecastOverloadNeedsIsOrderedInTime() {
        Instant end = FROM.plus(Duration.ofHours(3));
        Instant derated = FROM.plus(Duration.ofHours(2));
        Ballast late = planned(on(grid(65), "bm", "to=" + end, "bm.every=PT15M", "bm.frame=PT15M"))
                .add(plant("local", "z", "c", 90)
                        .minPower(10)
                        .startupTime(Duration.ofHours(1))
                        .startupCost(500)
                        .build())
                .add("local", Series.PLAN, 0)
                .add(update("ac", Series.RATING, Input.OUTSET, derated, end, 20));
        RunResults results = late.run();
        assertThat(results.summary().overloadMwh()).isLessThan(0.01);
        assertThat(results.summary().unservedMwh() + results.summary().spilledMwh())
                .isZero();
        assertThat(results.activations())
                .filteredOn(activation -> activation.unit().equals("local"))
                .first()
                .satisfies(start -> {
                    assertThat(start.frameStart()).isEqualTo(derated.minus(Duration.ofMinutes(75)));
                    assertThat(start.purpose()).isEqualTo(Activation.Purpose.GRID);
                    assertThat(start.reason()).contains("line ac");
                });
        assertThat(late.set("bm.look_ahead=0").run().summary().overloadMwh()).isCloseTo(10, within(0.01));
    }

    @Test
    void aBadGridIsRefusedByNameAndTheLastGoodOneStays() {
        Instant later = FROM.minusSeconds(60);
        var island = new PowerGrid(grid(1).buses(), List.of(Line.ac("ab", "a", "b", 0.1, 1)));
        var lacking = new PowerGrid(grid(1).buses().subList(0, 2), List.of(Line.ac("ab", "a", "b", 0.1, 1)));
        RunResults results = short30(on(grid(65), "bm"))
                .add(Stream.of(island, lacking, grid(1, Line.ac("short", "a", "b", 0, 1)))
                        .flatMap(grid -> grid.parts(later).stream())
                        .toArray(Input[]::new))
                .add(
                        plant("lost", "z", "d", 1).issuedAt(later).build(),
                        update("ad", Series.RATING, later, FROM, FROM.plusSeconds(900), 1),
                        new GridPart(later, 1, 2, List.of(), List.of()))
                .run();
        assertThat(results.rejections())
                .extracting(Rejection::reason)
                .satisfiesExactly(
                        reason -> assertThat(reason).startsWith("bus c: is on an island"),
                        reason -> assertThat(reason).contains("unit 'town' is on the unknown bus 'c'"),
                        reason -> assertThat(reason).contains("line 'short' has a reactance of zero"),
                        reason -> assertThat(reason).contains("unit 'lost' is on the unknown bus 'd'"),
                        reason -> assertThat(reason).contains("unknown line 'ad'"),
                        reason -> assertThat(reason).contains("part 1 does not follow"));
        assertThat(flow(results, "ac").flowMw()).isCloseTo(65, within(0.003));
    }

    /** The same triangle as three zones: 0.6 x + 0.3 (30 - x) = 13.5, and the row's shadow price is 100. */
    @Test
    void aDomainTakesThePlaceOfBordersAndItsShadowPriceSplitsTheZones() {
        RunResults results = Ballast.create(
                        "from=" + FROM,
                        "to=" + FROM.plusSeconds(900),
                        "areas.a=",
                        "areas.b=",
                        "areas.c=",
                        "processes=[rr,mfrr]",
                        "rules=operator")
                .add(
                        plant("cheap", "a", "", 20).build(),
                        plant("dear", "b", "", 50).build(),
                        load("town", "c", ""))
                .add("cheap", Series.PLAN, 0)
                .add("dear", Series.PLAN, 0)
                .add("town", Series.PLAN, -30)
                .add(update("town", Series.FORECAST, FROM.minusSeconds(1200), FROM, FROM.plusSeconds(900), -40))
                .add("ac", Series.DOMAIN_MARGIN, 13.5)
                .add("ac/a", Series.DOMAIN_FACTOR, 0.6)
                .add("ac/b", Series.DOMAIN_FACTOR, 0.3)
                .run();
        AuctionResult first = results.auctions().get(0);
        assertThat(first.flows())
                .extracting(StepValue::subject, StepValue::value)
                .containsExactly(tuple("domain:a", 15.0), tuple("domain:b", 15.0), tuple("domain:c", -30.0));
        assertThat(first.prices()).extracting(StepValue::value).containsExactly(20.0, 50.0, 80.0);
        // The second auction finds the margin used up, so b serves 10 MW more and takes over 10 from a.
        assertPositions(results, 5, 35);
    }

    /**
     * Wind at a gives 30 MW more than its plan of 60, which puts 70 MW on ac. Curtailing 19.5 of them takes 13 off. Left to
     * itself the auction lowers the dear unit by 30, and the mechanism then raises it by 9. That can wait if the unit has
     * 170 MW of room. With 10 it cannot.
     */
    @ParameterizedTest
    @CsvSource({"40, PT1H, 19.5, 0", "40, 0, 9, 9", "200, PT1H, 9, 9"})
    void whereMarginsAreTightASurplusIsCurtailedBeforeAnAuctionSellsIt(
            double maxOfDear, String lookAhead, double curtailed, double raisedAgain) {
        RunResults results = on(grid(57), "mfrr,bm", "bm.look_ahead=" + lookAhead, "from=" + FROM.minusSeconds(900))
                .add(Unit.builder("wind", UnitType.WIND, "z")
                        .bus("a")
                        .maxPower(100)
                        .curtailment(1)
                        .build())
                .add("cheap", Series.PLAN, 0)
                .add("wind", Series.PLAN, 60)
                .add("dear", Series.PLAN, 30)
                .add("dear", Series.MAX_POWER, maxOfDear)
                .add("town", Series.PLAN, -90)
                .add("cheap", Series.MAX_POWER, 0)
                .add(update("wind", Series.FORECAST, Input.OUTSET, FROM, FROM.plusSeconds(900), 90))
                .run();
        assertThat(results.summary().overloadMwh()).isCloseTo(0, within(0.003));
        assertThat(results.activations().stream()
                        .mapToDouble(move -> Math.max(0, move.mw()))
                        .sum())
                .isCloseTo(raisedAgain, within(0.01));
        assertThat(results.activations())
                .filteredOn(move -> move.unit().equals("wind"))
                .singleElement()
                .satisfies(move -> {
                    assertThat(move.mw()).isCloseTo(-curtailed, within(0.01));
                    assertThat(move.purpose()).isEqualTo(Activation.Purpose.GRID);
                    assertThat(move.reason()).startsWith("to relieve line ac");
                });
    }
}
