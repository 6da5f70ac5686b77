package org.ballast.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.ballast.engine.Case.at;
import static org.ballast.engine.Case.imbalances;
import static org.ballast.engine.Case.paid;
import static org.ballast.engine.Case.positions;
import static org.ballast.engine.Case.thermal;
import static org.ballast.model.series.Series.FORECAST;

import java.time.Duration;
import java.util.List;
import org.ballast.model.answer.Answer;
import org.ballast.model.answer.AnswerResult;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.Cut;
import org.ballast.model.decision.Rejection;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.input.Input;
import org.ballast.model.order.Direction;
import org.ballast.model.order.Order;
import org.ballast.model.order.OutsideOrders;
import org.ballast.model.series.Series;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** X3. The mFRR auction of 10:05 buys 100 MW of gas at 80 for the quarter hour from 10:15. */
class AnswersTest {
    private static final String SOLD = "mfrr-20300107T1015Z.20300107T1015Z.gas";

    private static Case gasSold(String... settings) {
        return new Case(settings)
                .unit(Unit.builder("town", UnitType.LOAD, "north"), 0)
                .at("10:01", "town", FORECAST, "10:15", "10:30", -100)
                .unit(thermal("gas", 0, 300, 80), 0)
                .unit(thermal("engine", 0, 400, 200), 0);
    }

    private static Answer accepted(String time, String id) {
        return new Answer(id, Answer.Status.ACCEPTED, "", at(time));
    }

    private static Answer unavailable(String time, String id) {
        return new Answer(id, Answer.Status.UNAVAILABLE, "burner fault", at(time));
    }

    /** The outage has already put it back at its plan, so taking the 100 MW off once more would have it charge. */
    @Test
    void aRefusalDoesNotMoveAUnitThatALimitHeldBack() {
        RunResults results = gasSold()
                .unit(Case.battery(), 0)
                .known("battery", Series.STORED_ENERGY, "08:45", "09:00", 50)
                .at("10:06", "battery", Series.MAX_POWER, "10:15", "10:30", 0)
                .add(unavailable("10:06", "mfrr-20300107T1015Z.20300107T1015Z.battery"))
                .run();
        assertThat(results.cuts())
                .extracting(Cut::fromMw, Cut::toMw, Cut::positionMw)
                .containsExactly(tuple(100.0, 0.0, 0.0));
        assertThat(positions(results, "battery")).containsOnly(0.0);
    }

    @Test
    void aRefusalIsCutAndTheNextDecisionAsksAnotherUnit() {
        RunResults results = gasSold().add(unavailable("10:06", SOLD)).run();
        assertThat(results.cuts())
                .containsExactly(new Cut(
                        at("10:10"),
                        "gas",
                        at("10:15"),
                        SOLD,
                        100,
                        0,
                        "R1",
                        "X3: its provider is unavailable: burner fault",
                        0,
                        "bm-20300107T1015Z"));
        assertThat(positions(results, "gas")).containsOnly(0.0);
        assertThat(positions(results, "engine")).containsExactly(0.0, 100.0, 0.0, 0.0);
        assertThat(paid(results, "gas")).isZero();
        assertThat(imbalances(results, "north")).containsOnly(0.0);
        assertThat(results.answers().get(0))
                .isEqualTo(new AnswerResult(
                        SOLD,
                        "gas",
                        at("10:15"),
                        at("10:06"),
                        AnswerResult.Status.UNAVAILABLE,
                        false,
                        false,
                        "burner fault"));
    }

    @Test
    void afterTheLastDecisionALateRefusalIsReplacedDirectly() {
        RunResults results = gasSold("mfrr.direct.threshold=10")
                .add(accepted("10:06", SOLD))
                .add(unavailable("10:12", SOLD))
                .run();
        assertThat(results.answers())
                .filteredOn(each -> each.activation().equals(SOLD))
                .extracting(AnswerResult::status, AnswerResult::late)
                .containsExactly(tuple(AnswerResult.Status.UNAVAILABLE, true));
        assertThat(results.activations())
                .filteredOn(Activation::direct)
                .extracting(Activation::unit, Activation::mw)
                .containsOnly(tuple("engine", 100.0));
        assertThat(imbalances(results, "north").get(1)).isEqualTo(30);
    }

    @ParameterizedTest
    @CsvSource({"101930,0,60", "1030,60,0"})
    void refusingAStepOfADirectActivationRefusesItsRest(String step, double gasFirst, double engineFirst) {
        RunResults results = gasSold("mfrr.direct.threshold=10", "processes=[mfrr]")
                .at("10:12", "town", FORECAST, "10:15", "10:30", -160)
                .at("10:12", "town", FORECAST, "10:30", "10:45", -60)
                .add(unavailable("10:13", "mfrr-direct-20300107T101930Z.20300107T" + step + "Z.gas"))
                .run();
        assertThat(positions(results, "gas")).containsExactly(0.0, 100 + gasFirst, 0.0, 0.0);
        assertThat(positions(results, "engine")).containsExactly(0.0, engineFirst, 60.0, 0.0);
    }

    @Test
    void aUnitIsAskedAgainForOtherSteps() {
        RunResults results = gasSold()
                .add(unavailable("10:06", SOLD))
                .at("10:16", "town", FORECAST, "10:30", "10:45", -100)
                .run();
        assertThat(positions(results, "gas")).containsExactly(0.0, 0.0, 100.0, 0.0);
    }

    @Test
    void silenceIsFlaggedAndCountsAsAccepted() {
        RunResults results = gasSold().run();
        assertThat(results.answers())
                .containsExactly(new AnswerResult(
                        SOLD, "gas", at("10:15"), at("10:10"), AnswerResult.Status.SILENT, false, true, ""));
        assertThat(paid(results, "gas")).isEqualTo(2000);
    }

    @ParameterizedTest
    @CsvSource({"10:07,100,0", "10:07:01,0,100"})
    void silenceMayCountAsUnavailable(String answered, double gas, double engine) {
        RunResults results = gasSold("answers.on_silence=unavailable")
                .add(accepted(answered, SOLD))
                .add(accepted("10:11", "bm-20300107T1015Z.20300107T1015Z.engine"))
                .run();
        assertThat(List.of(
                        positions(results, "gas").get(1),
                        positions(results, "engine").get(1)))
                .containsExactly(gas, engine);
    }

    /** The deadline of 10:07 falls before the results, so the engine is ordered with them. */
    @Test
    void suchSilenceIsItsOwnTrigger() {
        RunResults results = gasSold("answers.on_silence=unavailable", "mfrr.direct.threshold=10", "processes=[mfrr]")
                .add(accepted("10:08", "mfrr-direct-20300107T101500001Z.20300107T1015Z.engine"))
                .run();
        assertThat(results.cuts().get(0).time()).isEqualTo(at("10:07:30"));
        assertThat(positions(results, "engine")).containsExactly(0.0, 100.0, 0.0, 0.0);
    }

    /** It would run for 45 minutes, of the 60 that it must. */
    @Test
    void whatARefusalLeavesUndeliverableIsCutToo() {
        RunResults results = new Case("processes=[rr,mfrr]")
                .shortBy(100)
                .unit(
                        thermal("gas", 50, 100, 80)
                                .minimumTimeOn(Duration.ofHours(1))
                                .startupCost(900),
                        0)
                .add(unavailable("09:21", "rr-20300107T1000Z.20300107T1045Z.gas"))
                .run();
        assertThat(positions(results, "gas")).containsOnly(0.0);
        assertThat(paid(results, "gas")).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"stranger", "gas"})
    void anOutsideBidIsRefusedByItsOwnId(String unit) {
        Order bid = new Order(
                "bid-7",
                Order.Party.BSP,
                unit,
                "north",
                Direction.UP,
                Order.Kind.PLAIN,
                "",
                0,
                at("10:15"),
                at("10:30"),
                0,
                100,
                10,
                Order.Status.OFFERED,
                true);
        RunResults results = gasSold()
                .add(new OutsideOrders(BalancingProcess.MFRR, Input.OUTSET, List.of(bid), List.of(), List.of()))
                .add(new Answer("", Answer.Status.UNAVAILABLE, "", at("10:06"), "bid-7", at("10:15"), at("10:30")))
                .run();
        assertThat(paid(results, unit)).isZero();
        assertThat(positions(results, unit.equals("gas") ? "engine" : "gas").get(1))
                .isEqualTo(100);
        assertThat(imbalances(results, "north")).containsOnly(0.0);
    }

    @Test
    void anAnswerThatChangesNothingIsReported() {
        RunResults results = gasSold()
                .add(accepted("10:04", SOLD))
                .add(unavailable("10:06", SOLD))
                .add(unavailable("10:06:10", SOLD))
                .add(accepted("10:06:20", SOLD))
                .add(unavailable("10:31", SOLD))
                .add(accepted("10:06", "gas"))
                .run();
        assertThat(results.notices())
                .extracting(notice -> notice.detail().substring(notice.detail().indexOf(": it ") + 5))
                .containsExactly(
                        "names no activation that is still to be delivered",
                        "accepts an activation that already counts as unavailable",
                        "names no activation that is still to be delivered");
        assertThat(results.rejections())
                .extracting(Rejection::topic, Rejection::reason)
                .containsExactly(tuple(
                        "answers",
                        "activation: is not the id of an activation, such as mfrr-20300107T1000Z.20300107T1000Z.gas"));
    }
}
