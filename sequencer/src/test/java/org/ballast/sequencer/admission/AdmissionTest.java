package org.ballast.sequencer.admission;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.ballast.model.admission.Limits;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.input.Input;
import org.ballast.model.order.Coupling;
import org.ballast.model.order.Direction;
import org.ballast.model.order.Order;
import org.ballast.model.order.OutsideOrders;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitType;
import org.junit.jupiter.api.Test;

class AdmissionTest {
    private static final Instant FRAME = Instant.parse("2030-01-07T10:00:00Z");
    private static final Instant BSP_GATE = FRAME.minus(Duration.ofMinutes(55));
    private static final Settings SETTINGS = Settings.of("areas.north=");

    private final Admission admission = new Admission(List.of());

    private static Order order(String id, Order.Party party, double price) {
        return new Order(
                id,
                party,
                "",
                "north",
                Direction.UP,
                Order.Kind.PLAIN,
                "",
                0,
                FRAME,
                FRAME.plusSeconds(900),
                0,
                10,
                price,
                Order.Status.OFFERED,
                true);
    }

    private static OutsideOrders batch(Order... orders) {
        return new OutsideOrders(null, Input.OUTSET, List.of(orders), List.of(), List.of());
    }

    private static Update plan(String unit, Segment... segments) {
        return new Update(unit, Series.PLAN, Input.OUTSET, 0, List.of(segments));
    }

    private List<String> refusals(Input input) {
        return admission.judge(input, FRAME, SETTINGS).refusals();
    }

    @Test
    void aBidAtItsGateIsAdmittedToTheFirstMarketWithItsPriceCutToTheCap() {
        var admitted = (OutsideOrders) admission
                .judge(batch(order("bid", Order.Party.BSP, 15_000)), BSP_GATE, SETTINGS)
                .admitted();
        assertThat(admitted.process()).isEqualTo(BalancingProcess.RR);
        assertThat(admitted.orders()).extracting(Order::price).containsExactly(10_000.0);
    }

    @Test
    void afterTheBspGateABidIsRefusedButANeedInTheSameRecordIsNot() {
        var verdict = admission.judge(
                batch(order("bid", Order.Party.BSP, 1), order("need", Order.Party.TSO, 1)),
                BSP_GATE.plusMillis(1),
                SETTINGS);
        assertThat(((OutsideOrders) verdict.admitted()).orders())
                .extracting(Order::id)
                .containsExactly("need");
        assertThat(verdict.refusals())
                .singleElement()
                .asString()
                .contains("order bid", "missed its gate", "rr-20300107T1000Z-bsp");
    }

    @Test
    void faultsNameTheirField() {
        assertThat(refusals(plan("u", new Segment(FRAME, FRAME.plusSeconds(60), Double.NaN))))
                .containsExactly("value: NaN is not a finite number");
        assertThat(refusals(plan("u", new Segment(FRAME, FRAME, 1))))
                .singleElement()
                .asString()
                .startsWith("end: ");
        assertThat(refusals(Unit.builder("u", UnitType.THERMAL, "nord")
                        .minPower(5)
                        .maxPower(4)
                        .build()))
                .containsExactly(
                        "zone: unknown zone 'nord'; did you mean 'north'?; min_power: 5 is above max_power, 4");
    }

    @Test
    void textThatWouldOverfillALaterRecordIsRefused() {
        assertThat(refusals(Unit.builder("u", UnitType.WIND, "north")
                        .portfolio("x".repeat(201))
                        .build()))
                .containsExactly("portfolio: is longer than 200 characters");
        var coupling = new Coupling("c", Coupling.Type.EXCLUSION, Collections.nCopies(25_000, "bid"));
        assertThat(refusals(new OutsideOrders(
                        null, Input.OUTSET, List.of(order("bid", Order.Party.BSP, 1)), List.of(coupling), List.of())))
                .containsExactly("couplings: one holds more than 100000 characters of ids");
    }

    @Test
    void eachLimitAdmitsItsBoundAndRefusesOneMore() {
        var minute = new Segment(FRAME, FRAME.plusSeconds(60), 1);
        assertThat(refusals(plan("u", Collections.nCopies(10_000, minute).toArray(Segment[]::new))))
                .isEmpty();
        assertThat(refusals(plan("u", Collections.nCopies(10_001, minute).toArray(Segment[]::new))))
                .containsExactly("segments: has 10001 entries; the limit is 10000");
        assertThat(refusals(plan("u", new Segment(FRAME, FRAME.plus(Limits.REACH), 1))))
                .isEmpty();
        assertThat(refusals(
                        plan("u", new Segment(FRAME, FRAME.plus(Limits.REACH).plusMillis(1), 1))))
                .singleElement()
                .asString()
                .contains("3660 days ahead");
        var nearlyFull = new Admission(
                IntStream.range(1, Limits.UNITS).mapToObj(i -> "u" + i).toList());
        assertThat(nearlyFull.judge(plan("last", minute), FRAME, SETTINGS).newUnit())
                .isEqualTo("last");
        assertThat(nearlyFull.judge(plan("extra", minute), FRAME, SETTINGS).refusals())
                .singleElement()
                .asString()
                .contains("limit of 200000 units");
        assertThat(nearlyFull.judge(plan("u7", minute), FRAME, SETTINGS).refusals())
                .isEmpty();
    }
}
