package org.ballast.settlement.price;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.ballast.model.order.Direction.DOWN;
import static org.ballast.model.order.Direction.UP;
import static org.ballast.model.settings.PriceMethod.AVERAGE;
import static org.ballast.model.settings.PriceMethod.DK;
import static org.ballast.model.settings.PriceMethod.MARGINAL;
import static org.ballast.settlement.price.Actions.NOTHING_KNOWN;
import static org.ballast.settlement.price.Actions.action;
import static org.ballast.settlement.price.Actions.afrr;
import static org.ballast.settlement.price.Actions.dayAhead;
import static org.ballast.settlement.price.Actions.flagged;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.ballast.model.settings.PriceMethod;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ImbalancePriceTest {
    private static final PriceAction[] SHORT = {
        action("coal", 30, 40), action("gas", 10, 80), flagged("oil", 5, 300), action("pump", -20, 10)
    };

    private static ImbalancePrice price(PriceMethod method, PricePeriod period, PriceAction... actions) {
        return ImbalancePrice.of(method, List.of(actions), period);
    }

    @Test
    void marginalIsTheDearestUnflaggedActivationOfTheNetDirection() {
        assertThat(price(MARGINAL, NOTHING_KNOWN, SHORT))
                .isEqualTo(new ImbalancePrice(25, 80, "the dearest upward activation: gas"));
    }

    @Test
    void averageWeighsByEnergy() {
        // (30 x 40 + 10 x 80) / 40
        assertThat(price(AVERAGE, NOTHING_KNOWN, SHORT))
                .isEqualTo(new ImbalancePrice(25, 50, "the mean of the upward activations: coal, gas"));
    }

    @Test
    void downwardTheLowestPriceIsTheDearest() {
        PriceAction[] surplus = {action("coal", -30, 20), action("wind", -10, -60), action("gas", 5, 90)};
        assertThat(price(MARGINAL, NOTHING_KNOWN, surplus))
                .isEqualTo(new ImbalancePrice(-35, -60, "the dearest downward activation: wind"));
        assertThat(price(AVERAGE, NOTHING_KNOWN, surplus).price()).isZero();
    }

    @Test
    void aStatedDirectionOverridesTheNet() {
        assertThat(price(MARGINAL, dayAhead(DOWN, 55), SHORT))
                .isEqualTo(new ImbalancePrice(25, 10, "the dearest downward activation: pump"));
    }

    @Test
    void theBasisNamesTiedUnitsButNotAWholeFleet() {
        PriceAction[] tied = {
            action("e", 1, 70), action("d", 1, 70), action("c", 1, 70), action("b", 1, 70), action("a", 1, 60)
        };
        assertThat(price(MARGINAL, NOTHING_KNOWN, tied).basis())
                .isEqualTo("the dearest upward activation: b, c, d and 1 more");
    }

    @ParameterizedTest
    @EnumSource(names = {"MARGINAL", "AVERAGE"})
    void withNoActivationTheMidpointComesFirstThenTheDayAheadPriceThenNothing(PriceMethod method) {
        PriceAction[] noneServes = {flagged("oil", 5, 300), action("gas", 0, 500), action("pump", -2, 10)};
        assertThat(price(method, new PricePeriod(UP, 55, 1, 1, 70, 30), noneServes))
                .isEqualTo(new ImbalancePrice(
                        3, 50, "the midpoint of the best offers, as nothing was activated upward for the balance"));
        assertThat(price(method, new PricePeriod(UP, 55, 1, 1, 70, NaN), noneServes)
                        .price())
                .isEqualTo(55);
        assertThat(price(method, NOTHING_KNOWN))
                .isEqualTo(
                        new ImbalancePrice(0, NaN, "no price: no direction dominated and there is no day-ahead price"));
    }

    @Test
    void actionsThatNetToZeroInDecimalsHaveNoDirection() {
        assertThat(price(
                        MARGINAL, dayAhead(null, 55), action("a", 0.1, 90), action("b", 0.2, 90), action("c", -0.3, 5)))
                .isEqualTo(new ImbalancePrice(0, 55, "the day-ahead price, as no direction dominated"));
    }

    @Test
    void dkTakesTheDearerOfMarginalMfrrAndMeanAfrr() {
        // The aFRR mean is (3 x 60 + 1 x 140) / 4 = 80.
        PriceAction first = afrr("x", 3, 60);
        PriceAction second = afrr("y", 1, 140);
        assertThat(price(DK, dayAhead(UP, 50), first, second, action("gas", 9, 70), action("coal", 9, 55)))
                .isEqualTo(new ImbalancePrice(22, 80, "the mean of the upward aFRR: x, y"));
        assertThat(price(DK, dayAhead(UP, 50), first, second, action("gas", 9, 90), action("coal", 9, 55)))
                .isEqualTo(new ImbalancePrice(22, 90, "the dearest upward activation: gas"));
    }

    @Test
    void dkTakesTheLowerWhenDownDominatesAndIgnoresTheOtherDirection() {
        assertThat(price(DK, dayAhead(DOWN, 50), action("coal", -9, 30), afrr("x", -1, 12), afrr("y", 40, 2))
                        .price())
                .isEqualTo(12);
    }

    @Test
    void dkCountsAnAfrrPriceWhoseVolumeRoundsToZero() {
        assertThat(price(DK, dayAhead(DOWN, 50), action("coal", -9, 30), afrr("x", 0, 12)))
                .isEqualTo(new ImbalancePrice(-9, 12, "the price of downward aFRR whose volume rounds to 0: x"));
        assertThat(price(DK, dayAhead(DOWN, 50), afrr("x", 0, 12), afrr("y", -1, 20))
                        .price())
                .as("beside aFRR with a volume it has no weight")
                .isEqualTo(20);
    }

    @Test
    void dkWithNoMfrrWeighsAfrrAgainstTheDayAheadPrice() {
        assertThat(price(DK, dayAhead(UP, 50), afrr("x", 2, 35)))
                .isEqualTo(new ImbalancePrice(2, 50, "the day-ahead price, as upward aFRR was no dearer"));
        assertThat(price(DK, dayAhead(UP, 50), afrr("x", 2, 65)).price()).isEqualTo(65);
        assertThat(price(DK, NOTHING_KNOWN, afrr("x", 2, 35)).price()).isEqualTo(35);
    }

    @Test
    void dkWithNoDirectionIsTheDayAheadPriceWhateverWasActivatedOrOffered() {
        var balanced = new PricePeriod(null, 50, NaN, NaN, 90, 70, true);
        assertThat(price(DK, balanced, afrr("x", 4, 200), afrr("y", 0, 300)))
                .isEqualTo(new ImbalancePrice(4, 50, "the day-ahead price, as no direction dominated"));
    }

    @Test
    void anActionThatWouldPoisonAPriceIsRefused() {
        assertThatIllegalArgumentException().isThrownBy(() -> action("gas", 1, NaN));
        assertThatIllegalArgumentException().isThrownBy(() -> new PriceAction("gas", "", "", 1, 50, false, 0));
    }

    @ParameterizedTest
    @EnumSource
    void theOrderOfTheActionsChangesNotOneBit(PriceMethod method) {
        var random = new Random(4);
        var period = new PricePeriod(null, 51.3, 48.7, 0.3, NaN, NaN);
        for (int round = 0; round < 300; round++) {
            var actions = new ArrayList<>(Actions.random(random));
            ImbalancePrice expected = ImbalancePrice.of(method, actions, period);
            Collections.shuffle(actions, random);
            assertThat(ImbalancePrice.of(method, actions, period)).isEqualTo(expected);
        }
    }
}
