package org.ballast.settlement.price;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.ballast.model.order.Direction.DOWN;
import static org.ballast.settlement.price.Actions.NOTHING_KNOWN;
import static org.ballast.settlement.price.Actions.action;
import static org.ballast.settlement.price.Actions.dayAhead;
import static org.ballast.settlement.price.Actions.flagged;
import static org.ballast.settlement.price.Actions.indexed;

import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;

class BritishPriceTest {
    private static final Offset<Double> HAIR = within(1e-9);

    private static BritishPrice price(PriceAction... actions) {
        return price(NOTHING_KNOWN, actions);
    }

    private static BritishPrice price(PricePeriod period, PriceAction... actions) {
        return BritishPrice.of(List.of(actions), period);
    }

    private static void assertColumn(BritishPrice price, ToDoubleFunction<TaggedAction> column, double... expected) {
        assertThat(price.actions().stream().mapToDouble(column).toArray()).containsExactly(expected, HAIR);
    }

    @Test
    void step1JudgesAPairByItsTotalInOneDirection() {
        BritishPrice result = price(
                action("kept", 0.01, 70),
                action("kept", 0.09, 70),
                new PriceAction("kept", "2", "", 0.09, 900, false, 1),
                action("kept", -0.05, 5),
                action("other", 0.099, 800),
                action("coal", 0.9, 40));
        assertColumn(result, TaggedAction::afterDeMinimisMwh, 0.01, 0.09, 0, 0, 0, 0.9);
        assertThat(result.price().imbalanceMwh()).isCloseTo(1, HAIR);
        assertThat(result.price().price()).isCloseTo(43, HAIR);
    }

    @Test
    void step2CancelsTheHighestBidsAgainstTheLowestOffersUntilTheyNoLongerCross() {
        // The bid at 50 takes 6 of the offer at 20. The bid at 30 takes its other 4, and the 2 at its own price.
        BritishPrice result = price(
                action("a", 10, 20),
                action("b", 2, 30),
                action("c", 10, 45),
                action("x", -6, 50),
                action("y", -9, 30),
                action("z", -1, 10));
        assertColumn(result, TaggedAction::afterArbitrageMwh, 0, 0, 10, 0, -3, -1);
    }

    @Test
    void step2SharesEqualPricesProRataOnBothSides() {
        assertColumn(
                price(action("a", 30, 20), flagged("b", 10, 20), action("x", -8, 25)),
                TaggedAction::afterArbitrageMwh,
                24,
                8,
                0);
        assertColumn(
                price(action("a", 8, 20), action("x", -30, 25), action("y", -10, 25)),
                TaggedAction::afterArbitrageMwh,
                0,
                -24,
                -8);
    }

    @Test
    void step3KeepsAFlagOnlyBeyondTheDearestUnflaggedActionOfItsOwnStack() {
        BritishPrice result = price(
                action("a", 5, 60),
                flagged("cheaper", 5, 50),
                flagged("equal", 5, 60),
                flagged("dearer", 5, 61),
                action("x", -1, 20),
                flagged("higher", -1, 25),
                flagged("lower", -1, 15));
        assertThat(result.actions())
                .filteredOn(TaggedAction::stillFlagged)
                .extracting(tagged -> tagged.action().unit())
                .containsExactly("dearer", "lower");
    }

    @Test
    void step3IgnoresUnflaggedActionsThatAreAlreadyGone() {
        BritishPrice result = price(action("speck", 0.05, 500), flagged("oil", 5, 200), action("coal", 5, 40));
        assertThat(result.price().price()).isEqualTo(40);
    }

    @Test
    void step4NetsTheFlaggedActionsFirstAndTogether() {
        BritishPrice result =
                price(flagged("a", 30, 200), flagged("b", 10, 100), action("c", 10, 60), action("x", -20, 10));
        assertColumn(result, TaggedAction::afterNettingMwh, 15, 5, 10, 0);
    }

    @Test
    void step4GoesOnFromTheDearEndAndSharesEqualPrices() {
        BritishPrice result = price(
                flagged("a", 5, 200),
                action("b", 3, 90),
                action("c", 12, 60),
                action("d", 4, 60),
                action("e", 10, 40),
                action("x", -12, 10));
        assertColumn(result, TaggedAction::afterNettingMwh, 0, 0, 9, 3, 10, 0);
        assertColumn(result, TaggedAction::pricedMwh, 0, 0, 0.75, 0.25, 0, 0);
        assertThat(result.price())
                .isEqualTo(new ImbalancePrice(22, 60, "the dearest 1 MWh of the offers left after netting: c, d"));
    }

    @Test
    void step5RepricesAtTheMeanOfTheDearestUnflaggedMwhAndStep6RanksAgain() {
        // The replacement is 0.25 x 100 + 0.75 x 60 = 70, which ranks behind the peaker: 0.25 x 100 + 0.75 x 70.
        BritishPrice result = price(flagged("oil", 5, 300), action("peaker", 0.25, 100), action("gas", 8, 60));
        assertColumn(result, TaggedAction::finalPrice, 70, 100, 60);
        assertColumn(result, TaggedAction::pricedMwh, 0.75, 0.25, 0);
        assertThat(result.price())
                .isEqualTo(new ImbalancePrice(
                        13.25, 77.5, "the dearest unflagged 1 MWh of the offers left after netting: gas, peaker"));
    }

    @Test
    void step5FallsBackOnTheMarketIndexWhenOnlyFlaggedActionsAreLeft() {
        PriceAction[] actions = {flagged("oil", 5, 300), flagged("gas", 5, 90), action("x", -2, 10)};
        assertThat(price(indexed(48, 2), actions).price())
                .isEqualTo(new ImbalancePrice(
                        8, 50, "the market index, as only flagged actions are left, plus the adjuster"));
        assertThat(price(indexed(NaN, 2), actions).price())
                .isEqualTo(new ImbalancePrice(
                        8, NaN, "no price: only flagged actions are left and there is no market index"));
    }

    @Test
    void step6WeighsByLossFactorAndAddsTheAdjuster() {
        // (0.5 x 1.2 x 100 + 0.5 x 0.8 x 50) / (0.5 x 1.2 + 0.5 x 0.8) = 80
        BritishPrice result = price(
                indexed(48, 1.5),
                new PriceAction("a", "1", "", 0.5, 100, false, 1.2),
                new PriceAction("b", "1", "", 9, 50, false, 0.8));
        assertThat(result.price().price()).isCloseTo(81.5, HAIR);
    }

    @Test
    void step6TakesAllThatIsLeftWhenThatIsUnder1Mwh() {
        assertThat(price(action("a", 0.1, 100), action("b", 0.3, 60)).price().price())
                .isCloseTo(70, HAIR);
    }

    @Test
    void aLongSystemIsPricedByItsLowestBids() {
        // The offer nets the 4 MWh of wind and 1.5 of the hydro, which leaves 0.5 x -10 + 0.5 x 30.
        BritishPrice result = price(
                indexed(48, -1),
                flagged("wind", -4, -70),
                action("hydro", -2, -10),
                action("coal", -20, 30),
                action("gas", 5.5, 80));
        assertColumn(result, TaggedAction::afterNettingMwh, 0, -0.5, -20, 0);
        assertThat(result.price())
                .isEqualTo(new ImbalancePrice(
                        -20.5, 9, "the dearest 1 MWh of the bids left after netting: coal, hydro, plus the adjuster"));
    }

    @Test
    void aNetOfZeroTakesTheMarketIndexWithNoAdjuster() {
        var expected = new ImbalancePrice(0, 48, "the market index, as the actions net to 0");
        assertThat(price(indexed(48, 2)).price()).isEqualTo(expected);
        assertThat(price(indexed(48, 2), action("a", 0.1, 90), action("b", 0.2, 80), action("x", -0.3, 5))
                        .price())
                .isEqualTo(expected);
    }

    @Test
    void aStatedDirectionIsNotUsed() {
        assertThat(price(dayAhead(DOWN, 55), action("a", 5, 90), action("x", -1, 5))
                        .price()
                        .price())
                .isEqualTo(90);
    }

    @Test
    void everyStepKeepsTheNetAndMirroredActionsGiveTheMirroredPrice() {
        var random = new Random(6);
        for (int round = 0; round < 1000; round++) {
            List<PriceAction> actions = Actions.random(random);
            BritishPrice result = BritishPrice.of(actions, indexed(48, 2));
            double net = result.price().imbalanceMwh();
            assertThat(sum(result, TaggedAction::afterDeMinimisMwh)).isCloseTo(net, HAIR);
            assertThat(sum(result, TaggedAction::afterArbitrageMwh)).isCloseTo(net, HAIR);
            assertThat(sum(result, tagged -> Math.abs(tagged.afterNettingMwh())))
                    .isCloseTo(Math.abs(net), HAIR);
            assertThat(sum(result, TaggedAction::pricedMwh)).isCloseTo(Math.max(-1, Math.min(1, net)), HAIR);

            List<PriceAction> mirrored = actions.stream()
                    .map(action -> new PriceAction(
                            action.unit(),
                            action.pair(),
                            action.product(),
                            -action.mwh(),
                            -action.price(),
                            action.flagged(),
                            action.lossFactor()))
                    .toList();
            assertThat(BritishPrice.of(mirrored, indexed(-48, -2)).price().price())
                    .isCloseTo(-result.price().price(), HAIR);
        }
    }

    private static double sum(BritishPrice price, ToDoubleFunction<TaggedAction> column) {
        return price.actions().stream().mapToDouble(column).sum();
    }
}
