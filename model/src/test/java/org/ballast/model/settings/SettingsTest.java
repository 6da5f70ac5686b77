package org.ballast.model.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.Stream;
import org.ballast.model.input.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            rr.blokcs=false | rr.blokcs: unknown setting 'rr.blokcs'; did you mean 'rr.blocks'?
            areas.north.stratgy=elastic | did you mean 'areas.north.strategy'?
            processes=[rr,mffr] | unknown process 'mffr'; did you mean 'mfrr'?
            step=PT10M | step: must be PT5M, PT15M, PT30M or PT1H
            step=PT1H | mfrr.frame: PT15M is not a whole number of steps
            bm.redispatch_penalty=26000 | bm.redispatch_penalty: must be below bm.voll (26000)
            bm.gap=NaN | bm.gap: 'NaN' is not a number
            rr.tso_gate=PT1H | rr.bsp_gate: must be longer than rr.tso_gate
            from=2030-01-07T10:07:00Z | from: must be the start of a step
            borders.b.from=nort | borders.b.from: unknown zone 'nort'; did you mean 'north'?
            areas.south.zones=[north] | zone 'north' is listed twice
            areas.north.strategy=risk_averse | error_quantiles: needs eleven values
            """)
    void aWrongSettingIsNamedWithItsCause(String assignment, String message) {
        assertThatThrownBy(() -> Settings.of("areas.north=", assignment))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void theMechanismsDefaultsFollowTheProcessesEvenWhenTheyAreOverriddenLater() {
        Settings all = Settings.of("areas.north=");
        assertThat(Stream.of(all, all.with(List.of("processes=[rr,bm]")), all.with(List.of("processes=[bm]")))
                        .map(Settings::mechanism)
                        .map(bm -> List.of(
                                        bm.every().toMinutes(),
                                        bm.offset().toMinutes(),
                                        bm.lead().toMinutes(),
                                        bm.frame().toMinutes())
                                .toString()))
                .containsExactly("[15, 0, 5, 15]", "[60, 30, 0, 90]", "[60, 0, 0, 120]");
    }

    @Test
    void anAreasNameMayHoldDots() {
        assertThat(Settings.of("areas.st.john=", "areas.de.50hz.slice_mw=5").zones())
                .containsExactly("de.50hz", "st.john");
    }
}
