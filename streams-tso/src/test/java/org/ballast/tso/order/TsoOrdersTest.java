package org.ballast.tso.order;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.ballast.model.amount.Amounts;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.Timetable;
import org.ballast.model.name.Labels;
import org.ballast.model.need.AreaView;
import org.ballast.model.need.Need;
import org.ballast.model.need.SimulatedCost;
import org.ballast.model.need.TsoOffer;
import org.ballast.model.order.Order;
import org.ballast.model.settings.Settings;
import org.junit.jupiter.api.Test;

class TsoOrdersTest {
    private static final Instant TEN = Instant.parse("2030-01-07T10:00:00Z");
    private static final String QUANTILES = "error_quantiles=[-600,-400,-300,-200,-100,0,100,200,300,400,600]";

    private static Settings settings(String... keys) {
        return Settings.of("rules=atlas", "areas.north.zones=[coast,hills]")
                .with(Arrays.stream(keys).map(key -> "areas.north." + key).toList());
    }

    private static AreaView view(double offered, double dayAhead, double... needs) {
        Gate gate = Timetable.marketGate(settings(), Gate.Kind.TSO, BalancingProcess.RR, TEN);
        return new AreaView(
                gate,
                "north",
                IntStream.range(0, needs.length)
                        .mapToObj(i -> new AreaView.Step(
                                TEN.plusSeconds(900L * i), needs[i], i, offered, offered / 2, dayAhead))
                        .toList());
    }

    private static AreaView at(Gate gate, AreaView view) {
        return new AreaView(gate, view.area(), view.steps());
    }

    private static List<String> words(TsoOffer offer) {
        return offer.orders().stream()
                .map(order -> Labels.of(order.direction()) + " " + Amounts.text(order.maxMw()) + " at "
                        + Amounts.text(order.price()))
                .toList();
    }

    private static TsoOffer bid(AreaView view, String... keys) {
        return TsoOrders.formulate(view, List.of(), settings(keys));
    }

    @Test
    void t2CapsTheNeedInAMarketButNotInTheMechanism() {
        AreaView view = view(100, 50, 150, -80, 20);
        assertThat(TsoOrders.imbalance(view, settings()).needs())
                .extracting(Need::needMw, Need::submittedMw, Need::unitsWithoutPlan)
                .containsExactly(tuple(150.0, 100.0, 0), tuple(-80.0, -50.0, 1), tuple(20.0, 20.0, 2));
        assertThat(TsoOrders.imbalance(view, settings("cap_need=false")).needs())
                .extracting(Need::submittedMw)
                .containsExactly(150.0, -80.0, 20.0);
        var mechanism = new Gate(Gate.Kind.MECHANISM, BalancingProcess.BM, TEN, TEN, TEN, TEN.plusSeconds(2700), TEN);
        assertThat(TsoOrders.imbalance(at(mechanism, view), settings()).needs())
                .extracting(Need::submittedMw)
                .containsExactly(150.0, -80.0, 20.0);
    }

    @Test
    void t3BidsTheNeedAtTheCapInTheFirstZone() {
        TsoOffer offer = bid(view(100, 50, 150, 0, -30));
        assertThat(words(offer)).containsExactly("up 100 at 10000", "down 30 at -10000");
        assertThat(offer.orders())
                .extracting(Order::zone, Order::party, Order::minMw)
                .containsOnly(tuple("coast", Order.Party.TSO, 0.0));
        assertThat(offer.note()).isEmpty();
    }

    @Test
    void t4KeepsUpDearerThanDownAtANegativePriceAndABoundInTheLowerBand() {
        assertThat(words(bid(view(1e4, -50, 300, -300), "strategy=elastic", "slice_mw=500")))
                .containsExactly("up 300 at -36", "down 300 at -59.5");
        assertThat(words(bid(view(1e4, 9000, 1501), "strategy=elastic", "slice_mw=2000")))
                .containsExactly("up 1501 at 10000");
    }

    @Test
    void t4WithNoAlternativeBidsInelasticallyAndSaysSo() {
        TsoOffer noPrice = bid(view(1e4, Double.NaN, 250), "strategy=elastic");
        assertThat(words(noPrice)).containsExactly("up 250 at 10000");
        assertThat(noPrice.note()).contains("no day-ahead price");

        Gate mfrr = Timetable.marketGate(settings(), Gate.Kind.TSO, BalancingProcess.MFRR, TEN);
        TsoOffer last = bid(at(mfrr, view(1e4, 50, 250)), "strategy=elastic");
        assertThat(words(last)).containsExactly("up 250 at 10000");
        assertThat(last.note()).contains("inelastically");
    }

    @Test
    void t5SlicesGoToEveryStepStillUnfilled() {
        assertThat(bid(view(1e4, 50, 225, 275), "strategy=elastic").orders())
                .extracting(
                        order -> (int) Duration.between(TEN, order.start()).toMinutes(), order -> (int) order.maxMw())
                .containsExactly(
                        tuple(0, 100),
                        tuple(0, 100),
                        tuple(0, 25),
                        tuple(15, 100),
                        tuple(15, 100),
                        tuple(15, 25),
                        tuple(15, 50));
    }

    @Test
    void t5PricesEachSliceAtTheMeanCostOfItsStack() {
        TsoOffer offer = bid(view(1e4, 50, 700), "strategy=elastic", "slice_mw=200");
        assertThat(words(offer)).containsExactly("up 200 at 64", "up 200 at 66.5", "up 200 at 66.5", "up 100 at 68");
        assertThat(offer.orders()).extracting(Order::id).doesNotHaveDuplicates();
    }

    @Test
    void t5WidensSlicesRatherThanBidThousands() {
        assertThat(bid(view(1e6, 50, 5000), "strategy=elastic", "slice_mw=1").orders())
                .hasSize(100)
                .allMatch(order -> order.maxMw() == 50);
    }

    @Test
    void t6PaperPricing() {
        assertThat(words(bid(view(1e4, 50, 500), "strategy=risk_averse", "risk_pricing=paper", QUANTILES)))
                .hasSize(9)
                .allMatch(order -> order.startsWith("up 100 at "))
                .startsWith("up 100 at 326.28")
                .endsWith("up 100 at 51.8");
    }

    @Test
    void t6ExpectedValuePricing() {
        assertThat(words(bid(view(1e4, 50, 500), "strategy=risk_averse", QUANTILES)))
                .hasSize(9)
                .startsWith("up 100 at 61.65")
                .endsWith("up 100 at 39.65");
    }

    @Test
    void t6SlicesBothSidesAndT2TrimsTheOutermost() {
        assertThat(bid(view(1e4, 50, 150), "strategy=risk_averse", QUANTILES).orders())
                .extracting(order -> order.direction().sign() * (int) order.maxMw())
                .containsExactly(50, 100, 100, 100, 100, 100, -50, -100, -100);
        assertThat(words(bid(view(180, 50, 150), "strategy=risk_averse", QUANTILES)))
                .containsExactly(
                        "up 50 at 54.6", "up 100 at 52.25", "up 30 at 49.9", "down 50 at 56.95", "down 40 at 59.3");
    }

    /** A down slice sells, so the lowest price clears first. */
    @Test
    void t6PaperPricesCrossAndClearTheSurestDownSliceLast() {
        List<Order> orders = bid(view(1e4, 50, 150), "strategy=risk_averse", "risk_pricing=paper", QUANTILES)
                .orders();
        assertThat(orders.get(6).price()).isLessThan(orders.get(0).price());
        List<Order> down = bid(view(1e4, 50, -500), "strategy=risk_averse", "risk_pricing=paper", QUANTILES)
                .orders();
        assertThat(down.get(0).price()).isGreaterThan(down.get(1).price());
    }

    @Test
    void t4SimulatedCostsPriceEachStep() {
        Settings settings = settings("strategy=elastic", "alternative=bm");
        AreaView view = view(1e4, Double.NaN, 150, -40);
        assertThat(TsoOrders.simulationsNeeded(view, settings)).containsExactly(-40.0, 100.0, 150.0);
        assertThat(TsoOrders.simulationsNeeded(view, settings("strategy=elastic")))
                .isEmpty();

        var first = new SimulatedCost(100, List.of(7000.0, 1.0));
        var second = new SimulatedCost(150, List.of(12000.0, 1.0));
        var down = new SimulatedCost(-40, List.of(1.0, -800.0));
        assertThat(words(TsoOrders.formulate(view, List.of(second, down, first), settings)))
                .containsExactly("up 100 at 70", "up 50 at 80", "down 40 at 20");

        TsoOffer failed = TsoOrders.formulate(view, List.of(first, new SimulatedCost(150, List.of()), down), settings);
        assertThat(words(failed)).containsExactly("up 150 at 10000", "down 40 at -10000");
        assertThat(failed.note()).isEqualTo("bid inelastically: the simulation of 150 MW failed");
    }

    @Test
    void t4InterpolatesWhereTheSimulationsWouldBeTooMany() {
        Settings settings = settings("strategy=risk_averse", "alternative=bm", QUANTILES);
        AreaView view = view(1e4, 50, 501, 502, 503, 504);
        List<Double> needed = TsoOrders.simulationsNeeded(view, settings);
        assertThat(needed)
                .hasSize(40)
                .isSorted()
                .doesNotHaveDuplicates()
                .startsWith(-904.0)
                .endsWith(904.0);

        List<SimulatedCost> costs = needed.stream()
                .map(mw -> new SimulatedCost(mw, Collections.nCopies(4, mw * (mw > 0 ? 100 : 20))))
                .toList();
        TsoOffer offer = TsoOrders.formulate(view, costs, settings);
        assertThat(offer.orders().subList(9, 18))
                .extracting(Order::price)
                .containsExactly(92.0, 84.0, 76.0, 68.0, 60.0, 52.0, 44.0, 36.0, 28.0);
        assertThat(offer.note()).isEqualTo("costs are interpolated between 40 simulations, for 72 quantities");
    }
}
