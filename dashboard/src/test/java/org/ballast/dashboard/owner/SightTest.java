package org.ballast.dashboard.owner;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.ballast.avro.OrderRecord;
import org.ballast.avro.OutsideOrdersRecord;
import org.ballast.avro.RejectedRecord;
import org.ballast.dashboard.follow.Fleet;
import org.ballast.dashboard.web.Caller;
import org.ballast.model.decision.Cut;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitType;
import org.ballast.schemas.mapping.InputMapping;
import org.ballast.schemas.registry.AvroSerde;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SightTest {
    private static final Instant TEN = Instant.parse("2030-01-07T10:00:00Z");
    private static final Instant ELEVEN = TEN.plusSeconds(3600);

    private final Register register = new Register(new Fleet(), () -> Settings.of("areas.north="));
    private final Sight acme = Sight.of(new Caller("acme", Caller.Role.PROVIDER, List.of("acme")), register);
    private long offset;

    private void add(Object value) {
        register.add(value, new ConsumerRecord<>("topic", 0, offset++, "", ""));
    }

    private void declare(String unit, String portfolio) {
        add(InputMapping.unitRecord(
                Unit.builder(unit, UnitType.WIND, "north").portfolio(portfolio).build()));
    }

    private void bid(String id, String unit, Instant start) {
        add(OutsideOrdersRecord.newBuilder()
                .setOrders(List.of(OrderRecord.newBuilder()
                        .setId(id)
                        .setParty("bsp")
                        .setUnit(unit)
                        .setZone("north")
                        .setDirection("up")
                        .setStart(start)
                        .setEnd(start.plusSeconds(900))
                        .setMaxMw(1)
                        .setPrice(1)
                        .build()))
                .build());
    }

    @BeforeEach
    void declareBoth() {
        AvroSerde.trustSchemas();
        declare("a|b", "acme");
        declare("north", "acme");
        declare("a|b/gas", "rivals");
    }

    @Test
    void aUnitChangesHandsUnlessTheSequencerRefusesThatOrIsAboutTo() {
        add(InputMapping.unitRecord(Unit.builder("a|b", UnitType.WIND, "nowhere")
                .portfolio("rivals")
                .build()));
        assertThat(acme.unit("a|b")).isTrue();

        declare("a|b", "rivals");
        assertThat(acme.unit("a|b")).isFalse();

        add(new RejectedRecord(TEN, "units", "a|b", "bus: unknown", 0, offset - 1, null));
        assertThat(acme.unit("a|b")).isTrue();
    }

    @ParameterizedTest
    @CsvSource({
        "a%7Cb:m193t4.u0,true",
        "a|b/1,true",
        "a|b/gas/1,false",
        "a%7Cb/gas:m193t4.u0,false",
        "north:m193t4.u0,true",
        "north:m193t4.n0,false",
        "north:m193t4.direct,false",
        "a|b,false"
    })
    void anIdTellsItsOwner(String id, boolean own) {
        assertThat(acme.order(id, TEN, ELEVEN)).isEqualTo(own);
    }

    @Test
    void anIdThatTheOperatorGaveBelongsToTheUnitOfEachAuction() {
        bid("b1", "a|b", TEN);
        bid("b1", "a|b/gas", ELEVEN);
        bid("a|b/1", "not-declared", TEN);

        assertThat(acme.order("b1", TEN, ELEVEN)).isTrue();
        assertThat(acme.order("b1", ELEVEN, Instant.MAX)).isFalse();
        assertThat(acme.order("a|b/1", TEN, ELEVEN)).isFalse();
        assertThat(register.isNamed("not-declared")).isTrue();
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            by a%7Cb:m193t4.u1; true
            it needs a|b/1 in full; true
            its minimum is 12.5 MW; true
            by coal:m193t4.u1, which took its place and cannot give way on this step alone; false
            coal:m193t4.u1 would take it, but only whole or with other orders; false
            all that was asked was met at prices as good as its own, last by coal:m193t4.u1; false
            coupling c ties it to a|b/gas/1, which takes no part; false
            line east-west; false
            """)
    void aReasonIsShownOnlyIfItNamesNobodyElse(String detail, boolean shown) {
        assertThat(acme.outcomeDetail(detail, TEN, ELEVEN)).isEqualTo(shown ? detail : "");
        assertThat(Sight.ALL.outcomeDetail(detail, TEN, ELEVEN)).isEqualTo(detail);
    }

    @Test
    void activationsAndRefusalsNameNoRival() {
        assertThat(acme.activationReason("to offset coal, for the need of 5 MW at 2030-01-07T12:00:00Z"))
                .isEmpty();
        assertThat(acme.activationReason("for the need of 5 MW at 2030-01-07T12:00:00Z, some of which would be shed"))
                .isEqualTo("for the need of 5 MW at 2030-01-07T12:00:00Z");
        assertThat(acme.refusal("subject: unknown unit 'cool'; did you mean 'coal'?"))
                .isEqualTo("subject: unknown unit 'cool'");
        assertThat(acme.cut(new Cut(TEN, "north", TEN, "", 5, 0, "R3", "", 0, "")))
                .isFalse();
    }
}
