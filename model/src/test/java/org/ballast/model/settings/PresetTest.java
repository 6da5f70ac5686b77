package org.ballast.model.settings;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.ballast.model.unit.UnitRules;
import org.junit.jupiter.api.Test;

class PresetTest {

    private static List<Object> chosen(Settings settings) {
        return List.of(
                settings.area("a").capNeed(),
                settings.mechanism().redispatchPenalty(),
                settings.mechanism().lookAhead(),
                settings.unitRules(),
                settings.energyHorizon());
    }

    @Test
    void aPresetOnlyChoosesDefaults() {
        List<Object> atlas =
                List.of(true, 5000.0, Duration.ZERO, new UnitRules(false, false), StorageHorizon.MARKET_DAY);

        assertThat(chosen(Settings.of("areas.a=")))
                .containsExactly(
                        false, 200.0, Duration.ofHours(6), new UnitRules(true, true), StorageHorizon.KNOWN_PLAN);
        assertThat(chosen(Settings.of("areas.a=", "rules=atlas"))).isEqualTo(atlas);
        assertThat(chosen(Settings.of(
                        "areas.a.cap_need=true",
                        "bm.redispatch_penalty=5000",
                        "bm.look_ahead=0",
                        "start_ramp=false",
                        "storage_losses_priced=false",
                        "storage_horizon=market_day")))
                .isEqualTo(atlas);
    }

    @Test
    void aRecordNamesItsPresetAndOneThatDoesNotIsThePapers() {
        Settings unnamed = Settings.of("areas.a=");

        assertThat(Settings.ofRecorded(unnamed.recorded()).rules()).isEqualTo(Preset.OPERATOR);
        assertThat(Settings.ofRecorded(unnamed.given()).with(List.of("seed=1")).rules())
                .isEqualTo(Preset.ATLAS);
        assertThat(unnamed.orRules(Preset.ATLAS).rules()).isEqualTo(Preset.ATLAS);
        assertThat(unnamed.with(List.of("rules=operator")).orRules(Preset.ATLAS).rules())
                .isEqualTo(Preset.OPERATOR);
    }
}
