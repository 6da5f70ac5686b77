package org.ballast.dashboard.summary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.ballast.model.gate.BalancingProcess.BM;
import static org.ballast.model.gate.BalancingProcess.RR;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.AuctionResult;
import org.ballast.model.decision.Cut;
import org.ballast.model.decision.MechanismResult;
import org.ballast.model.decision.Solve;
import org.ballast.model.decision.StepValue;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.GateOutcome;
import org.ballast.model.need.Imbalance;
import org.ballast.model.need.Need;
import org.ballast.model.settings.Settings;
import org.junit.jupiter.api.Test;

class CoverageTest {
    private static final Settings SETTINGS = Settings.of("areas.north=", "processes=[rr,bm]");
    private static final Instant TEN = Instant.parse("2030-01-07T10:00:00Z");
    private static final Duration STEP = Duration.ofMinutes(15);
    private static final Solve OPTIMAL = new Solve(Solve.Status.OPTIMAL, 0, "");

    private final Coverage coverage = new Coverage(SETTINGS, Instant.MIN, Instant.MAX);

    private static Frame frame(
            BalancingProcess process, Instant start, int minutesBefore, double need, GateOutcome.Status status) {
        Instant time = start.minus(Duration.ofMinutes(minutesBefore));
        var gate = new Gate(
                process == BM ? Gate.Kind.MECHANISM : Gate.Kind.TSO,
                process,
                time,
                start,
                start,
                start.plus(STEP),
                time);
        var frame = new Frame();
        frame.add(new Imbalance(gate, "north", List.of(new Need(start, need, need, 0))));
        frame.add(new GateOutcome(gate, status, "", Duration.ZERO, Duration.ZERO));
        return frame;
    }

    private static Activation activation(BalancingProcess process, Instant start, double mw, double price) {
        return new Activation(process, TEN, "unit", "north", start, start.plus(STEP), mw, price, "");
    }

    private static Frame auction(Instant start, double need, double served) {
        Frame frame = frame(RR, start, 40, need, GateOutcome.Status.DECIDED);
        frame.add(new AuctionResult(
                frame.gate(),
                OPTIMAL,
                0,
                served * 20,
                0,
                List.of(new StepValue("north", start, 80)),
                List.of(),
                List.of(),
                List.of(new StepValue("north", start, served)),
                List.of(),
                List.of(activation(RR, start, served, 80))));
        return frame;
    }

    private static Frame run(
            Instant start, int minutesBefore, double need, double unservedMwh, Activation... activations) {
        Frame frame = frame(BM, start, minutesBefore, need, GateOutcome.Status.DECIDED);
        frame.add(new MechanismResult(
                frame.gate(),
                "north",
                OPTIMAL,
                List.of(new MechanismResult.Step(start, need, unservedMwh, 0, 100 + 26_000 * unservedMwh)),
                List.of(activations)));
        return frame;
    }

    @Test
    void theNeedIsTheLastOneSeenPlusWhatWasCoveredBeforeIt() {
        coverage.add(auction(TEN, 100, 60));
        // The forecast has worsened by 10 MW since RR, and the mechanism finds only 30 of the 50 MW that are left.
        coverage.add(run(TEN, 5, 50, 5, activation(BM, TEN, 10, 90), activation(BM, TEN, 20, 120)));

        Overview overview = coverage.finish();
        Overview.AreaCourse north = overview.areas().get(0);
        assertThat(List.of(north.need(), north.rr(), north.bm(), north.unserved()))
                .containsExactly(List.of(110.0), List.of(60.0), List.of(30.0), List.of(20.0));
        assertThat(north.prices())
                .containsExactly(
                        new Overview.Prices(RR, "north", List.of(80.0)),
                        new Overview.Prices(BM, "north", List.of(110.0)));
        assertThat(overview.energy()).isEqualTo(new Overview.Energy(27.5, 0, 15, 0, 7.5, 5, 0, 5));
        assertThat(overview.cost()).isEqualTo(1200 + 100 + 5 * 26_000);
    }

    /** RR covers all 100 MW. The mechanism sees the 60 MW that were cut before it, and not the 10 MW cut after it. */
    @Test
    void whatIsCutIsNoCoverAndItsNeedCountsOnce() {
        coverage.place("unit", "north");
        coverage.add(new Cut(
                TEN.minusSeconds(600), "unit", TEN, activation(RR, TEN, 100, 80).id(), 100, 40, "R1", "", 40, ""));
        coverage.add(new Cut(TEN, "unit", TEN, activation(RR, TEN, 100, 80).id(), 40, 30, "R1", "", 30, ""));
        coverage.add(auction(TEN, 100, 100));
        coverage.add(run(TEN, 5, 60, 0, activation(BM, TEN, 60, 90)));

        assertThat(coverage.finish().energy()).isEqualTo(new Overview.Energy(25, 0, 7.5, 0, 15, 0, 0, 2.5));
    }

    /** Ordered at 10:02:30 for the last 5 of that step's 15 minutes and all of the next: 10 and 30 MW as means, or 10 MWh. */
    @Test
    void aDirectActivationCountsByItsEnergyOnAStepThatHasBegun() {
        Instant delivery = TEN.plusSeconds(600);
        Instant next = TEN.plus(STEP);
        var gate = new Gate(
                Gate.Kind.DIRECT,
                BalancingProcess.MFRR,
                TEN.plusSeconds(150),
                delivery.plusMillis(1),
                delivery,
                next.plus(STEP),
                TEN.plusSeconds(150));
        var direct = new Frame();
        direct.add(new Imbalance(gate, "north", List.of(new Need(delivery, 30, 30, 0))));
        direct.add(new AuctionResult(
                gate,
                OPTIMAL,
                0,
                0,
                0,
                List.of(),
                List.of(),
                List.of(),
                List.of(new StepValue("north", delivery, 30), new StepValue("north", next, 30)),
                List.of(),
                List.of()));
        coverage.add(auction(TEN, 100, 100));
        coverage.add(direct);

        Overview overview = coverage.finish();
        assertThat(overview.times()).containsExactly(TEN, next);
        assertThat(List.of(
                        overview.areas().get(0).need(), overview.areas().get(0).mfrr()))
                .containsExactly(List.of(110.0, 30.0), List.of(10.0, 30.0));
        assertThat(overview.energy()).isEqualTo(new Overview.Energy(35, 0, 25, 10, 0, 0, 0, 0));
    }

    @Test
    void aRunHasAPriceAndItsCostFallsIntoLines() {
        Frame run = run(
                TEN,
                5,
                50,
                5,
                activation(BM, TEN, 10, 90).paying(4200, 0),
                activation(BM, TEN, 20, 120),
                activation(BM, TEN.plus(STEP), 4, 50));
        var firstStep = new Coverage(SETTINGS, TEN, TEN.plus(STEP));
        firstStep.add(run(TEN, 20, 50, 12.5));
        firstStep.add(run);

        var lines = new Costs(225 + 600 + 50, 4200, 0, 5 * 26_000);
        assertThat(run.costs(SETTINGS)).isEqualTo(lines);
        assertThat(firstStep.breakdown().areas()).containsEntry("north", lines);
        assertThat(firstStep.breakdown().afterPeriod()).isEqualTo(50);
        assertThat(List.of(run.summary().lowestPrice(), run.summary().highestPrice()))
                .containsExactly(50.0, 110.0);
    }

    @Test
    void flowsOfTwoAuctionsNetAndEachEarnsItsOwnSpread() {
        var coupled = new Coverage(
                Settings.of("areas.north=", "areas.south=", "borders.link.from=north", "borders.link.to=south"),
                Instant.MIN,
                Instant.MAX);
        for (BalancingProcess process : List.of(RR, BalancingProcess.MFRR)) {
            Frame frame = frame(process, TEN, process == RR ? 40 : 25, 0, GateOutcome.Status.DECIDED);
            frame.add(new AuctionResult(
                    frame.gate(),
                    OPTIMAL,
                    0,
                    0,
                    0,
                    List.of(new StepValue("north", TEN, 50), new StepValue("south", TEN, process == RR ? 80 : 50)),
                    List.of(new StepValue("link", TEN, process == RR ? 100 : -140)),
                    List.of(),
                    List.of(),
                    List.of(),
                    List.of()));
            coupled.add(frame);
        }

        assertThat(coupled.breakdown().borders())
                .containsExactly(new Breakdown.BorderCourse("link", "north", "south", List.of(-40.0), 0, 10, 25 * 30));
    }

    @Test
    void unservedEnergyComesFromTheLastOfOverlappingRuns() {
        coverage.add(run(TEN, 60, 40, 10));
        coverage.add(run(TEN, 0, 40, 2.5, activation(BM, TEN, 30, 50)));

        Overview overview = coverage.finish();
        assertThat(overview.energy().unservedMwh()).isEqualTo(2.5);
        assertThat(overview.cost()).isEqualTo(2 * 100 + 2.5 * 26_000);
    }

    @Test
    void anAreaThatTheMechanismNeverAnsweredKeepsItsWholeNeedUnserved() {
        coverage.add(frame(BM, TEN, 5, 40, GateOutcome.Status.FAILED));

        Overview overview = coverage.finish();
        assertThat(overview.energy().unservedMwh()).isEqualTo(10);
        assertThat(overview.cost()).isEqualTo(260_000);
    }

    @Test
    void aTailCoversPartOfALaterStepsNeedAndAddsNoStepOfItsOwn() {
        Instant next = TEN.plus(STEP);
        coverage.add(run(
                TEN,
                5,
                30,
                0,
                activation(BM, TEN, 30, 50),
                activation(BM, next, 30, 50),
                activation(BM, next.plus(STEP), 30, 50)));
        coverage.add(run(next, 5, -10, 0, activation(BM, next, -10, 40)));

        Overview overview = coverage.finish();
        assertThat(overview.areas().get(0).need()).containsExactly(30.0, 20.0);
        assertThat(overview.areas().get(0).bm()).containsExactly(30.0, 20.0);
        assertThat(overview.processes()).contains(new Overview.ProcessTotal(BM, 22.5, 2.5, 200));
    }

    @Test
    void aFailedGateIsListedAndLeavesItsNeedUncovered() {
        coverage.add(frame(RR, TEN, 40, -80, GateOutcome.Status.FAILED));

        Overview overview = coverage.finish();
        assertThat(overview.troubles()).extracting(FrameSummary::id).containsExactly("rr-20300107T1000Z");
        assertThat(overview.energy()).isEqualTo(new Overview.Energy(0, 20, 0, 0, 0, 0, 0, 20));
    }

    @Test
    void aYearKeepsExactTotalsInABoundedNumberOfPoints() {
        int steps = 365 * 96;
        for (int i = 0; i < steps; i++) {
            coverage.add(auction(TEN.plus(STEP.multipliedBy(i)), i % 2 == 0 ? 100 : 50, 40));
        }

        Overview overview = coverage.finish();
        assertThat(overview.times()).hasSizeBetween(500, 1000);
        assertThat(overview.gates()).hasSize(1000);
        assertThat(overview.gateCount()).isEqualTo(steps);
        assertThat(overview.areas().get(0).need()).containsOnly(75.0);
        assertThat(overview.energy().shortMwh()).isEqualTo(75 * 8760);
    }
}
