package org.ballast.model.gate;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.ballast.model.settings.Settings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PreemptionsTest {

    private static List<String> warnings(String assignments) {
        return Preemptions.of(Settings.of("areas.a=", "from=2030-01-07T10:00:00Z", "to=2030-01-07T14:00:00Z")
                        .with(List.of(assignments.split(" ", -1))))
                .stream()
                .map(warning -> warning.cause().substring(0, warning.cause().indexOf(',')))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "processes=[rr,mfrr,bm]",
                "processes=[rr,bm]",
                "processes=[mfrr,bm]",
                "processes=[bm]",
                "bm.lead=PT10M"
            })
    void aTimetableInWhichMarketsGoFirstHasNoWarning(String assignments) {
        assertThat(warnings(assignments)).isEmpty();
    }

    @Test
    void eachMarketThatAProcessGetsAheadOfIsNamed() {
        assertThat(warnings("bm.frame=PT2H"))
                .containsExactly(
                        "bm takes the need before rr on every step", "bm takes the need before mfrr on every step");
        assertThat(warnings("processes=[rr,bm] bm.frame=PT2H"))
                .containsExactly("bm takes the need before rr on some steps");
        assertThat(warnings("bm.lead=PT15M")).containsExactly("bm takes the need before mfrr on every step");
        assertThat(warnings("mfrr.bsp_gate=PT60M mfrr.tso_gate=PT50M"))
                .containsExactly("mfrr takes the need before rr on some steps");
    }
}
