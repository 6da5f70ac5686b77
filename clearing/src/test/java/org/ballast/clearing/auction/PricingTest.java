package org.ballast.clearing.auction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.ballast.model.order.Coupling.Type.EXCLUSION;
import static org.ballast.model.order.Coupling.Type.IDENTICAL_RATIO;
import static org.ballast.model.order.Coupling.Type.PARENT_CHILDREN;

import java.util.List;
import org.ballast.model.decision.AuctionResult;
import org.ballast.model.decision.OrderOutcome;
import org.ballast.model.decision.Solve;
import org.ballast.model.decision.StepValue;
import org.junit.jupiter.api.Test;

/** C3, clause by clause. */
class PricingTest {
    @Test
    void threeZonesWithOneFullBorderHaveTwoPrices() {
        var cleared = new Draft()
                .border("ab", -100, 100)
                .border("bc", -20, 20)
                .up("x", 0, 100, 30)
                .in("b")
                .need("nb", 10)
                .in("c")
                .need("nc", 50)
                .up("y", 0, 100, 70)
                .clear();
        assertThat(List.of(cleared.flow("ab", 0), cleared.flow("bc", 0))).containsExactly(30.0, 20.0);
        assertThat(cleared.result().prices()).extracting(StepValue::value).containsExactly(30.0, 30.0, 70.0);
    }

    @Test
    void theImporterPaysNoLessAcrossAFullBorderButAClosedOneTiesNothing() {
        // The indivisible order in a sets 80 there, and b alone would settle for 30.
        var full = new Draft()
                .border("ab", -10, 10)
                .need("na", 10)
                .up("x", 20, 20, 80)
                .in("b")
                .need("nb", 15)
                .up("y", 0, 5, 30)
                .clear();
        assertThat(full.result().prices()).extracting(StepValue::value).containsExactly(80.0, 80.0);
        var closed = new Draft()
                .border("ab", 0, 0)
                .need("na", 20)
                .up("x", 20, 20, 80)
                .in("b")
                .need("nb", 5)
                .up("y", 0, 5, 30)
                .clear();
        assertThat(closed.result().prices()).extracting(StepValue::value).containsExactly(80.0, 30.0);
    }

    @Test
    void pricesMayBeNegativeAndTheLastDownOrderSetsThem() {
        var cleared = new Draft()
                .need("n", -30)
                .down("x", 0, 20, 10)
                .down("y", 0, 10, -25)
                .down("z", 0, 10, -60)
                .clear();
        assertThat(cleared.prices("a")).containsExactly(-25.0);
        assertThat(cleared.result().cost()).isEqualTo(30 * 25 / 4.0);
    }

    @Test
    void aPartlyServedNeedSetsThePriceOnlyIfItIsElastic() {
        assertThat(new Draft().need("n", 30, 90).up("x", 0, 10, 40).clear().prices("a"))
                .containsExactly(90.0);
        var inelastic = new Draft()
                .need("n", 30)
                .up("x", 0, 10, 40)
                .in("b")
                .need("m", 5)
                .up("y", 0, 10, 300)
                .clear();
        assertThat(inelastic.prices("a")).containsExactly(40.0);
    }

    @Test
    void aStartAndItsChildBreakEvenTogether() {
        var cleared = new Draft()
                .need("n", 50)
                .up("start", 20, 20, 180)
                .up("top", 0, 80, 80)
                .tie(PARENT_CHILDREN, "start", "top")
                .clear();
        assertThat(cleared.prices("a")).containsExactly((20 * 180 + 30 * 80) / 50.0);
        assertThat(cleared.result().outcomes())
                .extracting(OrderOutcome::makeWhole)
                .containsOnly(0.0);
    }

    @Test
    void aParadoxicallyAcceptedBlockIsMadeWhole() {
        // 30 MW at 50 must be sold for the need of 10. The buyer of the other 20 MW, at 20, loses less per unit of
        // price.
        var cleared = new Draft()
                .need("n", 10)
                .up("block", 30, 30, 50)
                .down("y", 0, 40, 20)
                .clear();
        assertThat(cleared.prices("a")).containsExactly(50.0);
        assertThat(cleared.outcome("y").makeWhole()).isEqualTo(20 * 30 / 4.0);
        assertThat(cleared.result().cost()).isEqualTo(10 * 50 / 4.0 + 150);
        // Here buyers outweigh the block, so the price stays at theirs and the block is paid its loss.
        var draft = new Draft()
                .need("n0", 10, 20)
                .down("y", 0, 30, 20)
                .up("cheap", 0, 30, 5)
                .up("b0", 10, 10, 50)
                .on(1)
                .need("n1", 10)
                .up("b1", 10, 10, 50)
                .tie(IDENTICAL_RATIO, "b0", "b1")
                .clear();
        assertThat(draft.prices("a")).containsExactly(20.0, 50.0);
        assertThat(draft.outcome("b0").makeWhole()).isEqualTo(10 * 30 / 4.0);
        assertThat(draft.outcome("b1").makeWhole()).isZero();
    }

    @Test
    void moneyLeftOnSimpleOrdersComesBeforeTheTsosCost() {
        // Zone b widens the step's range to 90. The rejected buyer at 45 lifts a's price from 40, unless it is coupled.
        var draft = new Draft()
                .in("b")
                .need("m", 5)
                .up("y", 0, 5, 90)
                .in("a")
                .need("n", 10)
                .up("x", 0, 10, 40)
                .down("buyer", 0, 10, 45);
        assertThat(draft.clear().prices("a")).containsExactly(45.0);
        assertThat(draft.down("twin", 0, 1, 0)
                        .tie(EXCLUSION, "buyer", "twin")
                        .clear()
                        .prices("a"))
                .containsExactly(40.0);
    }

    @Test
    void theLastAcceptedOrderSetsThePriceInEitherDirection() {
        var cleared = new Draft()
                .need("n", 20)
                .up("x", 0, 10, 30)
                .up("y", 0, 10, 40)
                .up("z", 0, 10, 70)
                .in("b")
                .need("m", -10)
                .down("w", 0, 10, 60)
                .in("c")
                .need("k", 1)
                .up("v", 0, 1, 99)
                .clear();
        assertThat(cleared.result().prices()).extracting(StepValue::value).containsExactly(40.0, 60.0, 99.0);
    }

    @Test
    void aPriceThatNoTsoPaysVariesLeastAndIsThenLowest() {
        // The match on step 1 may clear anywhere from 20 to 60.
        var draft = new Draft().on(1).up("x", 0, 10, 20).down("y", 0, 10, 60);
        assertThat(draft.clear().prices("a")).containsExactly(20.0);
        assertThat(draft.on(0).need("n0", 5).up("u0", 0, 9, 50).clear().prices("a"))
                .containsExactly(50.0, 50.0);
        assertThat(draft.on(2).need("n2", 5).up("u2", 0, 9, 35).clear().prices("a"))
                .containsExactly(50.0, 35.0, 35.0);
    }

    @Test
    void withNoBspOrderAcceptedThePriceIsTheMidpointOfConnectedOffers() {
        var cleared = new Draft()
                .border("ab", -5, 5)
                .up("x", 0, 10, 60)
                .up("dear", 0, 10, 90)
                .in("b")
                .down("y", 0, 10, 25)
                .in("c")
                .up("z", 0, 10, 10)
                .clear();
        assertThat(cleared.result().prices())
                .extracting(StepValue::subject, StepValue::value)
                .containsExactly(tuple("a", 42.5), tuple("b", 42.5));
    }

    @Test
    void anEmptySideHasNoPrice() {
        for (Draft draft : List.of(new Draft(), new Draft().need("n", 10), new Draft().up("x", 5, 10, 30))) {
            AuctionResult result = draft.clear().result();
            assertThat(result.solve().status()).isEqualTo(Solve.Status.OPTIMAL);
            assertThat(result.prices()).isEmpty();
            assertThat(result.activations()).isEmpty();
        }
    }
}
