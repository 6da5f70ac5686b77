package org.ballast.clearing.auction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.ballast.model.order.Coupling.Type.EXCLUSION;
import static org.ballast.model.order.Coupling.Type.IDENTICAL_RATIO;
import static org.ballast.model.order.Coupling.Type.MULTIPART;
import static org.ballast.model.order.Coupling.Type.PARENT_CHILDREN;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Random;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.AuctionResult;
import org.ballast.model.decision.OrderOutcome;
import org.ballast.model.decision.Solve;
import org.ballast.model.decision.StepValue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** C1, C2, C4, P1 and P4, on cases worked by hand. */
class VolumesTest {
    @Test
    void c1TheCheapestOffersServeTheNeed() {
        var cleared = new Draft()
                .need("n", 60, 100)
                .up("x", 0, 40, 20)
                .up("y", 0, 40, 30)
                .up("z", 0, 40, 50)
                .clear();
        assertThat(cleared.mw("n", "x", "y", "z")).containsExactly(60.0, 40.0, 20.0, 0.0);
        assertThat(cleared.result().welfare()).isEqualTo((6000 - 800 - 600) / 4.0);
        assertThat(cleared.result().cost()).isEqualTo(60 * 30 / 4.0);
        assertThat(cleared.result().solve()).isEqualTo(new Solve(Solve.Status.OPTIMAL, 0, ""));
    }

    @Test
    void c1OppositeNeedsOfTwoAreasNetAndShiftTheirBalances() {
        var cleared = new Draft()
                .border("ab", -100, 100)
                .need("long", -30)
                .in("b")
                .need("short", 50)
                .up("x", 0, 99, 40)
                .clear();
        assertThat(cleared.mw("x")).containsExactly(20.0);
        assertThat(cleared.flow("ab", 0)).isEqualTo(30);
        assertThat(cleared.result().served())
                .extracting(StepValue::subject, StepValue::value)
                .containsExactly(tuple("a", -30.0), tuple("b", 50.0));
        assertThat(cleared.result().balanceShifts())
                .extracting(StepValue::subject, StepValue::value)
                .containsExactly(tuple("a", 30.0), tuple("b", -30.0));
    }

    @Test
    void c1AnAreaNeverTradesWithItselfButOutsideNeedsMayMeetIt() {
        var own = new Draft()
                .need("up", 10, 60)
                .need("down", -10, 40)
                .up("x", 0, 10, 55)
                .clear();
        assertThat(own.mw("up", "down", "x")).containsExactly(10.0, 0.0, 10.0);
        assertThat(own.outcome("down").detail()).isEqualTo("by the up need of a");
        var mixed = new Draft()
                .need("up", 10, 60)
                .outside(true)
                .need("down", -10, 40)
                .up("x", 0, 10, 55)
                .clear();
        assertThat(mixed.mw("up", "down", "x")).containsExactly(10.0, 10.0, 0.0);
    }

    @Test
    void c1ReportsOnlyTheBspEnergyThatMetOtherBspOrders() {
        assertThat(new Draft()
                        .need("n", 10)
                        .up("x", 0, 50, 20)
                        .down("y", 0, 24, 30)
                        .clear()
                        .result()
                        .matchedMwh())
                .isEqualTo(6);
        var apart = new Draft()
                .border("ab", -5, 5)
                .need("n", 20)
                .up("x", 0, 50, 40)
                .in("b")
                .need("m", -20)
                .down("y", 0, 50, 30)
                .clear();
        assertThat(apart.mw("x", "y")).containsExactly(15.0, 15.0);
        assertThat(apart.result().matchedMwh()).isZero();
    }

    @Test
    void aBlockHasOneVolumeAndAnOrderOfSeveralStepsOnePower() {
        var draft = new Draft()
                .need("n0", 30)
                .up("b0", 0, 50, 20)
                .on(1)
                .need("n1", 10)
                .up("b1", 0, 50, 20)
                .tie(IDENTICAL_RATIO, "b0", "b1");
        assertThat(draft.clear().mw("b0", "b1", "n0")).containsExactly(10.0, 10.0, 10.0);
        var wide = new Draft()
                .need("n0", 30)
                .on(1)
                .need("n1", 10)
                .over(0, 2)
                .outside(true)
                .up("x", 5, 50, 20)
                .clear();
        assertThat(wide.result().activations())
                .extracting(Activation::start, Activation::mw, Activation::outsideOrder)
                .containsExactly(tuple(Draft.start(0), 10.0, "x"), tuple(Draft.start(1), 10.0, "x"));
    }

    @Test
    void anIdenticalRatioSharesEachRangeAlike() {
        var cleared = new Draft()
                .need("n", 40)
                .up("x", 10, 30, 20)
                .up("y", 0, 40, 20)
                .tie(IDENTICAL_RATIO, "x", "y")
                .clear();
        assertThat(cleared.mw("x", "y")).containsExactly(20.0, 20.0);
    }

    @Test
    void anIdenticalRatioMayBeZeroWhereOneOrderHasNoMinimum() {
        var draft = new Draft().need("n", 20).up("x", 20, 20, 30).up("y", 0, 50, 10);
        var cleared = draft.tie(IDENTICAL_RATIO, "x", "y").clear();
        assertThat(cleared.mw("x", "y")).containsExactly(20.0, 0.0);
        assertThat(cleared.reason("y")).isEqualTo(OrderOutcome.Reason.COUPLED);
    }

    @Test
    void aParentAtZeroUnlocksNothing() {
        var draft = new Draft()
                .need("n", 10)
                .up("child", 0, 10, 20)
                .up("other", 0, 10, 50)
                .on(1)
                .up("parent", 0, 900, 30)
                .tie(PARENT_CHILDREN, "parent", "child");
        assertThat(draft.clear().mw("parent", "child", "other")).containsExactly(0.0, 0.0, 10.0);
        assertThat(draft.need("n1", 5).up("cheap", 0, 5, 10).clear().mw("parent", "child", "cheap"))
                .containsExactly(0.001, 10.0, 4.999);
    }

    @Test
    void aLaterPartWaitsForTheEarlierOnesInFull() {
        var cleared = new Draft()
                .need("n", 25)
                .up("p", 0, 10, 50)
                .up("q", 0, 10, 40)
                .up("r", 0, 10, 10)
                .tie(MULTIPART, "p", "q", "r")
                .clear();
        assertThat(cleared.mw("p", "q", "r")).containsExactly(10.0, 10.0, 5.0);
    }

    @Test
    void ordersThatAreBothJoinedAndExclusiveAreRejected() {
        var cleared = new Draft()
                .need("n", 20)
                .up("x", 0, 10, 5)
                .up("y", 0, 10, 5)
                .tie(IDENTICAL_RATIO, "x", "y")
                .tie(EXCLUSION, "x", "y")
                .clear();
        assertThat(cleared.mw("x", "y")).containsExactly(0.0, 0.0);
    }

    @Test
    void c2ServesANeedAtItsOwnPriceButMatchesNoBspOrdersForNothing() {
        for (double min : new double[] {0, 10}) {
            assertThat(new Draft()
                            .need("n", 10, 40)
                            .up("x", min, 10, 40)
                            .clear()
                            .mw("x"))
                    .containsExactly(10.0);
            assertThat(new Draft()
                            .down("y", min, 10, 40)
                            .up("x", min, 10, 40)
                            .clear()
                            .mw("x"))
                    .containsExactly(0.0);
        }
    }

    @Test
    void c2UsesTheLeastFlowAndThenSharesProRata() {
        var cleared = new Draft()
                .border("ab", -99, 99)
                .up("far", 0, 99, 40)
                .in("b")
                .need("n", 20)
                .up("x", 0, 10, 40)
                .up("y", 0, 30, 40)
                .clear();
        assertThat(cleared.mw("far", "x", "y")).containsExactly(0.0, 5.0, 15.0);
        var thirds = new Draft()
                .need("n", 10)
                .up("x", 0, 9, 40)
                .up("y", 0, 9, 40)
                .up("z", 0, 9, 40)
                .clear();
        assertThat(thirds.mw("x", "y", "z")).containsExactlyInAnyOrder(3.333, 3.333, 3.334);
        var wide = new Draft()
                .over(0, 2)
                .need("n", 20)
                .up("x", 0, 10, 40)
                .up("y", 0, 30, 40)
                .clear();
        assertThat(wide.mw("x", "y")).containsExactly(5.0, 15.0);
    }

    @Test
    void c4AResidueIsZeroAndSetsNoPrice() {
        var cleared = new Draft()
                .need("n", 10 + 1e-14)
                .up("x", 0, 10, 20)
                .up("dear", 0, 10, 900)
                .up("dust", 0, 1e-14, 5)
                .clear();
        assertThat(cleared.mw("x", "dear", "dust")).containsExactly(10.0, 0.0, 0.0);
        assertThat(cleared.prices("a")).containsExactly(20.0);
    }

    @Test
    void c4WhatABlockLosesToRoundingIsNotBoughtFromADearOrder() {
        var cleared = new Draft()
                .need("n", 10)
                .up("x", 0, 9, 20)
                .up("y", 0, 9, 20)
                .up("z", 0, 9, 20)
                .tie(IDENTICAL_RATIO, "x", "y", "z")
                .up("dear", 0, 9, 900)
                .clear();
        assertThat(cleared.mw("x", "y", "z", "dear")).containsExactly(3.333, 3.333, 3.333, 0.0);
        assertThat(cleared.prices("a")).containsExactly(20.0);
    }

    @Test
    void p1AUnitGetsOneActivationAStepAndP4OutsideOrdersShiftTheBalance() {
        var cleared = new Draft()
                .need("n", 25)
                .of("hydro")
                .up("f1", 0, 10, 20)
                .up("f2", 0, 30, 30)
                .of("")
                .outside(true)
                .up("bid", 0, 8, 10)
                .need("theirs", 3)
                .clear();
        assertThat(cleared.result().activations())
                .extracting(Activation::unit, Activation::mw, Activation::price, Activation::outsideOrder)
                .containsExactly(tuple("bid", 8.0, 30.0, "bid"), tuple("hydro", 20.0, 30.0, ""));
        // The unit's 20 MW and the shift of 3 - 8 leave none of the area's need of 25.
        assertThat(cleared.result().balanceShifts()).containsExactly(new StepValue("a", Draft.FRAME, -5));
        assertThat(cleared.result().served()).containsExactly(new StepValue("a", Draft.FRAME, 25));
    }

    @Test
    void anAuctionWithNoSolutionInTimeFailsAndActivatesNothing() {
        AuctionResult result = Auction.clear(RandomBooks.fleet(1, 30).book(), Draft.SETTINGS, Duration.ZERO, null);
        assertThat(result.solve().status()).isEqualTo(Solve.Status.FAILED);
        assertThat(result.solve().detail()).contains("time");
        assertThat(result.activations()).isEmpty();
        assertThat(result.outcomes()).extracting(OrderOutcome::reason).containsOnly(OrderOutcome.Reason.AUCTION_FAILED);
    }

    @Test
    void aSearchThatIsStoppedUsesItsBestSolutionAndGivesTheGap() {
        // Picking blocks that fill four needs to the kW is a market split problem, which defeats branch and bound.
        var random = new Random(1);
        var draft = new Draft();
        for (int block = 0; block < 48; block++) {
            for (int step = 0; step < 4; step++) {
                double mw = Amounts.megawatts(1000 + random.nextInt(99_000));
                draft.on(step).up(block + "-" + step, mw, mw, 10);
            }
            draft.tie(IDENTICAL_RATIO, block + "-0", block + "-1", block + "-2", block + "-3");
        }
        for (int step = 0; step < 4; step++) {
            draft.on(step).need("n" + step, 1200);
        }
        AuctionResult result = Auction.clear(draft.book(), Draft.SETTINGS, Duration.ofSeconds(4), null);
        assertThat(result.solve().status()).isEqualTo(Solve.Status.FEASIBLE);
        assertThat(result.activations()).isNotEmpty();
        assertThat(result.welfare() + result.solve().gap()).isCloseTo(1200 * (Draft.CAP - 10), within(1.0));
    }

    @Test
    void modelsAreWrittenAsMps(@TempDir Path folder) throws IOException {
        Auction.clear(
                new Draft()
                        .need("n", 10)
                        .up("x", 20, 20, 30)
                        .down("y", 0, 20, 5)
                        .book(),
                Draft.SETTINGS,
                Draft.TIME,
                folder);
        assertThat(Files.readString(folder.resolve("rr-20300107T1000Z-00-complete.mps")))
                .contains("on(x,0)", "balance(a,0)");
        assertThat(folder.resolve("rr-20300107T1000Z-01-relaxation.mps")).isNotEmptyFile();
    }
}
