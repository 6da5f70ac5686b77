package org.ballast.clearing.auction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.ballast.model.order.Coupling.Type.EXCLUSION;
import static org.ballast.model.order.Coupling.Type.IDENTICAL_RATIO;
import static org.ballast.model.order.Coupling.Type.MULTIPART;
import static org.ballast.model.order.Coupling.Type.PARENT_CHILDREN;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ballast.model.decision.OrderOutcome;
import org.ballast.model.decision.OrderOutcome.Reason;
import org.ballast.model.order.Coupling;
import org.ballast.model.order.Direction;
import org.ballast.model.order.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReasonsTest {
    @Test
    void theMeritOrderAcceptsInFullInPartOrNotAtAll() {
        var cleared = new Draft()
                .need("n", 15)
                .up("x", 0, 10, 20)
                .up("y", 0, 10, 30)
                .up("z", 0, 10, 40)
                .clear();
        assertThat(Stream.of("x", "y", "z").map(cleared::reason))
                .containsExactly(Reason.ACCEPTED, Reason.PARTLY_ACCEPTED, Reason.OUT_OF_THE_MONEY);
    }

    @Test
    void anExcludedOrderNamesItsRival() {
        var cleared = new Draft()
                .need("n", 30)
                .up("x", 0, 20, 20)
                .up("y", 0, 10, 30)
                .tie(EXCLUSION, "x", "y")
                .clear();
        assertThat(cleared.outcome("y")).isEqualTo(new OrderOutcome("y", 0, Reason.EXCLUDED, 0, "by x"));
    }

    @Test
    void aCheapOrderMayBeTooLargeAndHoldBackItsChild() {
        var cleared = new Draft()
                .need("n", 10)
                .up("big", 50, 50, 20)
                .up("top", 0, 9, 20)
                .up("x", 0, 10, 60)
                .tie(PARENT_CHILDREN, "big", "top")
                .clear();
        assertThat(cleared.outcome("big"))
                .isEqualTo(new OrderOutcome("big", 0, Reason.TOO_LARGE, 0, "its minimum is 50 MW"));
        assertThat(cleared.outcome("top")).isEqualTo(new OrderOutcome("top", 0, Reason.COUPLED, 0, "it needs big"));
        assertThat(new Draft().need("n", 10).up("big", 50, 50, 20).clear().reason("big"))
                .isEqualTo(Reason.TOO_LARGE);
    }

    @Test
    void aBlockMayFailOnItsOtherSteps() {
        var cleared = new Draft()
                .need("n0", 10)
                .up("b0", 10, 10, 40)
                .up("x", 0, 10, 50)
                .on(1)
                .need("n1", 10)
                .up("b1", 10, 10, 40)
                .up("y", 0, 10, 5)
                .tie(IDENTICAL_RATIO, "b0", "b1")
                .clear();
        assertThat(Stream.of("b0", "b1").map(cleared::reason)).containsExactly(Reason.COUPLED, Reason.OUT_OF_THE_MONEY);
    }

    @Test
    void aFullBorderStopsOffersAndNeedsAlike() {
        var cleared = new Draft()
                .border("ab", -10, 10)
                .up("x", 0, 10, 20)
                .up("y", 0, 10, 30)
                .in("b")
                .need("n", 10)
                .need("m", 10, 90)
                .clear();
        assertThat(Stream.of("y", "m").map(cleared::reason)).containsOnly(Reason.BORDER_FULL);
    }

    /** The second step needs the block, which then fills the first as well. Selling and buying mirror each other. */
    @ParameterizedTest
    @ValueSource(ints = {1, -1})
    void anOrderInTheMoneyNamesTheBlockThatTookItsPlace(int sign) {
        Direction way = sign > 0 ? Direction.UP : Direction.DOWN;
        var cleared = new Draft()
                .need("n0", sign * 10)
                .order("cheap", Order.Party.BSP, way, 0, 10, sign * 20)
                .on(1)
                .need("n1", sign * 10)
                .over(0, 2)
                .order("block", Order.Party.BSP, way, 10, 10, sign * 50)
                .clear();
        assertThat(cleared.mw("cheap", "block")).containsExactly(0.0, 10.0);
        assertThat(cleared.prices("a")).startsWith(sign * 50.0);
        assertThat(cleared.outcome("cheap"))
                .isEqualTo(new OrderOutcome(
                        "cheap",
                        0,
                        Reason.EXCLUDED,
                        0,
                        "by block, which took its place and cannot give way on this step alone"));
    }

    /** The TSO sells, so the price is as high as the buyer allows, which is past x. */
    @Test
    void anOrderBelowAPriceThatItDidNotSetNamesTheLastOneNeeded() {
        var cleared = new Draft()
                .need("n0", -5)
                .down("buyer", 0, 15, 40)
                .up("cheap", 0, 10, 20)
                .up("x", 0, 10, 30)
                .up("y", 0, 10, 35)
                .tie(EXCLUSION, "x", "y")
                .clear();
        assertThat(cleared.outcome("x"))
                .isEqualTo(new OrderOutcome(
                        "x",
                        0,
                        Reason.NO_COUNTERPART,
                        0,
                        "all that was asked was met at prices as good as its own, last by cheap"));
    }

    @Test
    void anOrderThatOnlyALargerOneWantsNamesIt() {
        var cleared = new Draft()
                .up("x", 0, 10, 20)
                .order("n", Order.Party.TSO, Direction.UP, 30, 30, 90)
                .clear();
        assertThat(cleared.outcome("x"))
                .isEqualTo(new OrderOutcome(
                        "x", 0, Reason.NO_COUNTERPART, 0, "n would take it, but only whole or with other orders"));
    }

    @Test
    void aLoneOrderHasNoCounterpart() {
        assertThat(new Draft().need("n", 10).clear().reason("n")).isEqualTo(Reason.NO_COUNTERPART);
        assertThat(new Draft().up("x", 0, 10, 5).clear().reason("x")).isEqualTo(Reason.NO_COUNTERPART);
    }

    @Test
    void aWithdrawnOrderCountsAsRejectedInItsCouplings() {
        var cleared = new Draft()
                .need("n", 99)
                .up("gone", 0, 10, 1)
                .withdrawn()
                .up("rival", 0, 10, 20)
                .up("twin", 0, 10, 20)
                .up("grandchild", 0, 10, 20)
                .up("before", 0, 10, 20)
                .up("after", 0, 10, 20)
                .tie(PARENT_CHILDREN, "twin", "grandchild")
                .tie(EXCLUSION, "gone", "rival")
                .tie(IDENTICAL_RATIO, "twin", "gone")
                .tie(MULTIPART, "before", "gone", "after")
                .clear();
        assertThat(Stream.of("gone", "rival", "twin", "grandchild", "before", "after")
                        .map(cleared::reason))
                .containsExactly(
                        Reason.WITHDRAWN,
                        Reason.ACCEPTED,
                        Reason.COUPLED,
                        Reason.COUPLED,
                        Reason.ACCEPTED,
                        Reason.COUPLED);
    }

    @Test
    void faultsRejectOnlyTheOrdersConcerned() {
        var cleared = new Draft()
                .need("n", 99)
                .up("good", 0, 10, 50)
                .up("upside", 20, 10, 5)
                .up("tied", 0, 10, 5)
                .tie(EXCLUSION, "tied", "ghost")
                .up("nan", 0, 10, Double.NaN)
                .in("aa")
                .up("lost", 0, 10, 5)
                .in("a")
                .over(3, 5)
                .up("late", 0, 10, 5)
                .clear();
        assertThat(cleared.mw("n", "good")).containsExactly(10.0, 10.0);
        assertThat(cleared.result().outcomes())
                .filteredOn(outcome -> outcome.reason() == Reason.INVALID)
                .extracting(OrderOutcome::detail)
                .containsExactly(
                        "it lies outside the frame, 2030-01-07T10:00:00Z to 2030-01-07T11:00:00Z",
                        "unknown zone 'aa'; did you mean 'a'?",
                        "its price of NaN is out of range",
                        "coupling k0 names the missing order ghost",
                        "its minimum of 20 MW is above its maximum of 10 MW");
    }

    @Test
    void anOutsideOrderCannotTakeAUnitsIdNorTieItByMistake() {
        var cleared = new Draft()
                .need("n", 99)
                .outside(true)
                .up("x", 0, 30, 5)
                .up("y", 0, 7, 5)
                .tie(EXCLUSION, "x", "y")
                .outside(false)
                .up("x", 0, 10, 50)
                .clear();
        assertThat(cleared.result().outcomes())
                .extracting(OrderOutcome::order, OrderOutcome::acceptedMw, OrderOutcome::reason)
                .containsExactly(
                        tuple("n", 17.0, Reason.PARTLY_ACCEPTED),
                        tuple("x", 10.0, Reason.ACCEPTED),
                        tuple("x", 0.0, Reason.INVALID),
                        tuple("y", 7.0, Reason.ACCEPTED));
    }

    @Test
    void aCouplingFindsItsOrdersHoweverFarApartTheirIdsLie() {
        var random = new Random(1);
        var numbers = new ArrayList<>(IntStream.range(0, 600).boxed().toList());
        Collections.shuffle(numbers, random);
        var draft = new Draft().need("need", 1000);
        for (int pair = 0; pair < 300; pair++) {
            String cheap = "o" + numbers.get(2 * pair);
            String dear = "o" + numbers.get(2 * pair + 1);
            draft.up(cheap, 0, 1, 10).up(dear, 0, 1, 20);
            draft.tie(Coupling.Type.EXCLUSION, cheap, pair % 10 == 0 ? dear + "?" : dear);
        }
        Draft.Cleared cleared = draft.clear();

        for (int pair = 0; pair < 300; pair++) {
            assertThat(List.of(
                            cleared.reason("o" + numbers.get(2 * pair)),
                            cleared.reason("o" + numbers.get(2 * pair + 1))))
                    .isEqualTo(
                            pair % 10 == 0
                                    ? List.of(OrderOutcome.Reason.INVALID, OrderOutcome.Reason.ACCEPTED)
                                    : List.of(OrderOutcome.Reason.ACCEPTED, OrderOutcome.Reason.EXCLUDED));
        }
    }
}
