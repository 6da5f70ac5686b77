package org.ballast.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.ballast.engine.Case.at;
import static org.ballast.engine.Case.imbalances;
import static org.ballast.engine.Case.paid;
import static org.ballast.engine.Case.positions;
import static org.ballast.engine.Case.thermal;
import static org.ballast.model.series.Series.MAX_POWER;

import java.time.Duration;
import java.util.List;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.Cut;
import org.ballast.model.input.Input;
import org.ballast.model.order.Coupling;
import org.ballast.model.order.Direction;
import org.ballast.model.order.Limit;
import org.ballast.model.order.Order;
import org.ballast.model.order.OutsideOrders;
import org.ballast.model.series.Series;
import org.ballast.model.settlement.AreaBalance;
import org.junit.jupiter.api.Test;

/** R4. */
class OutsideBidsTest {
    private static Order bid(String id, String unit, String from, String to, double min, double max, double price) {
        return new Order(
                id,
                Order.Party.BSP,
                unit,
                "north",
                Direction.UP,
                Order.Kind.PLAIN,
                "",
                0,
                at(from),
                at(to),
                min,
                max,
                price,
                Order.Status.OFFERED,
                true);
    }

    private static Case bidding(double need, Order... bids) {
        return new Case("processes=[rr]")
                .shortBy(need)
                .unit(thermal("engine", 0, 300, 200), 0)
                .add(new OutsideOrders(null, Input.OUTSET, List.of(bids), List.of(), List.of()));
    }

    @Test
    void aBidReplacesItsUnitsOwnOrdersAndMovesThatUnit() {
        RunResults results = bidding(200, bid("own-bid", "gas", "10:00", "11:00", 0, 100, 70))
                .unit(thermal("gas", 0, 100, 80), 0)
                .run();
        assertThat(positions(results, "gas")).containsOnly(100.0);
        assertThat(positions(results, "engine")).containsOnly(100.0);
        assertThat(imbalances(results, "north")).containsOnly(0.0);
        assertThat(results.activations())
                .filteredOn(made -> made.unit().equals("gas"))
                .extracting(Activation::outsideOrder)
                .hasSize(4)
                .containsOnly("own-bid");
    }

    @Test
    void bidsShareTheirUnitsRoomTheBestPricedFirst() {
        RunResults results = bidding(
                        200,
                        bid("dear", "gas", "10:00", "11:00", 0, 80, 90),
                        bid("cheap", "gas", "10:00", "11:00", 0, 60, 70))
                .unit(thermal("gas", 0, 100, 80), 0)
                .run();
        assertThat(results.activations())
                .filteredOn(Activation::outside)
                .extracting(Activation::outsideOrder, Activation::mw)
                .containsOnly(tuple("cheap", 60.0), tuple("dear", 40.0));
        assertThat(results.offers().stream().flatMap(offer -> offer.limits().stream()))
                .extracting(Limit::detail)
                .contains("dear; D1: its range, less its reserves, now ends at 100 MW");
    }

    @Test
    void aBidThatStartsAUnitGivesAtLeastItsLeastPowerAndRunsItsMinimumTime() {
        RunResults results = bidding(
                        30,
                        bid("brief", "gas", "10:00", "10:15", 0, 100, 10),
                        bid("long", "gas", "10:00", "11:00", 0, 100, 70))
                .unit(thermal("gas", 40, 100, 80).minimumTimeOn(Duration.ofHours(1)), 0)
                .run();
        assertThat(results.offers().stream()
                        .flatMap(offer -> offer.orders().stream())
                        .filter(Order::outside))
                .extracting(Order::id, Order::status, Order::minMw)
                .containsExactly(
                        tuple("brief", Order.Status.WITHDRAWN, 0.0), tuple("long", Order.Status.REDUCED, 40.0));
        assertThat(positions(results, "gas")).containsOnly(0.0);
    }

    @Test
    void startsOfSingleStepsCanAllBeAcceptedWhereNoRuleTiesThem() {
        RunResults results = bidding(
                        50,
                        bid("a", "gas", "10:00", "10:15", 20, 50, 70),
                        bid("b", "gas", "10:15", "10:30", 20, 50, 70),
                        bid("c", "gas", "10:30", "10:45", 20, 50, 70))
                .unit(thermal("gas", 20, 100, 80), 0)
                .run();
        assertThat(positions(results, "gas")).containsExactly(50.0, 50.0, 50.0, 0.0);
    }

    @Test
    void aBidIsCutLikeAnyOtherActivationWhenItsUnitTrips() {
        RunResults results = bidding(100, bid("own-bid", "gas", "10:00", "11:00", 0, 100, 70))
                .unit(thermal("gas", 0, 100, 80), 0)
                .at("09:30", "gas", MAX_POWER, "10:30", "+00:00", 0)
                .run();
        assertThat(results.cuts())
                .extracting(Cut::activation)
                .containsExactly(
                        "rr-20300107T1000Z.20300107T1030Z~own-bid", "rr-20300107T1000Z.20300107T1045Z~own-bid");
        assertThat(paid(results, "gas")).isEqualTo(100 * 70 / 2);
    }

    @Test
    void aBidWithNoKnownUnitCountsAsDelivered() {
        RunResults results = bidding(100, bid("far", "stranger", "10:00", "11:00", 0, 100, 70))
                .run();
        assertThat(paid(results, "stranger")).isEqualTo(7000);
        assertThat(results.balances())
                .extracting(AreaBalance::imbalanceMw, AreaBalance::price)
                .containsOnly(tuple(0.0, 70.0));
    }

    @Test
    void oppositeBidsMoveTheirUnitByTheirSum() {
        List<Order> bids = List.of(bid("more", "gas", "10:00", "11:00", 50, 50, 10), down("than", 40, 40));
        RunResults results = tied(10, 90, bids, Coupling.Type.IDENTICAL_RATIO).run();
        assertThat(positions(results, "gas")).containsOnly(100.0);
        assertThat(results.cuts()).isEmpty();
    }

    @Test
    void aChildCannotCountOnRoomThatItsParentMayNotMake() {
        // The plan and the other bid take 80 of the 100 MW, and the parent may be accepted for next to nothing.
        List<Order> bids = List.of(
                down("parent", 0, 10),
                bid("child", "gas", "10:00", "11:00", 0, 50, 20),
                bid("other", "gas", "10:00", "11:00", 0, 30, 10));
        assertThat(tied(10, 50, bids, Coupling.Type.PARENT_CHILDREN).run().offers().stream()
                        .flatMap(offer -> offer.orders().stream()))
                .filteredOn(order -> order.id().equals("child"))
                .extracting(Order::maxMw)
                .containsExactly(20.001);
    }

    private static Order down(String id, double min, double max) {
        return new Order(
                id,
                Order.Party.BSP,
                "gas",
                "north",
                Direction.DOWN,
                Order.Kind.PLAIN,
                "",
                0,
                at("10:00"),
                at("11:00"),
                min,
                max,
                5,
                Order.Status.OFFERED,
                true);
    }

    /** Gas exports its plan, and its first two bids are tied. */
    private static Case tied(double need, double plan, List<Order> bids, Coupling.Type type) {
        var tie =
                new Coupling("tie", type, List.of(bids.get(0).id(), bids.get(1).id()));
        return bidding(need)
                .unit(thermal("gas", 0, 100, 80), plan)
                .known("north", Series.BALANCE, "-00:00", "+00:00", plan)
                .add(new OutsideOrders(null, Input.OUTSET, bids, List.of(tie), List.of()));
    }
}
