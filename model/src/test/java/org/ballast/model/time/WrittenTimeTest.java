package org.ballast.model.time;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.DateTimeException;
import java.time.ZoneId;
import org.ballast.model.settings.Settings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WrittenTimeTest {
    private static final ZoneId TOKYO = ZoneId.of("Asia/Tokyo");

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2030-01-13T10:00+0100",
                "2030-01-13 10:00:00 +01",
                "2030-01-13t09:00z",
                "13.01.2030 18:00",
                "1/13/2030 6:00 PM",
                "203001131800",
                "2030-01-13T10:00[Europe/Paris]",
                "2030-01-13T10:00+01:00[Europe/Paris]",
                "2030-01-13 10:00 CET",
                "13/01/2030 11:00:00 (EET)",
                "2030-01-13 09:00 (UTC)"
            })
    void spellingsOfOneTime(String text) {
        assertThat(Times.parse(text, TOKYO)).isEqualTo("2030-01-13T09:00:00Z");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "2030-01-13T10:00+05:00[Europe/Paris]|which disagree",
                "2030-07-13 10:00 CET|not in force",
                "2030-01-13 10:00 Mars/Olympus|is not a time",
                "01/02/2030|set 'date_order'",
                "2030-10-27T02:30[Europe/Paris]|comes twice"
            })
    void doubtIsRefusedWithItsCause(String text, String cause) {
        assertThatThrownBy(() -> Times.parse(text, TOKYO))
                .isInstanceOf(DateTimeException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void settingsReadTheirPeriodAsTablesWould() {
        Settings settings = Settings.of(
                "areas.a=",
                "timezone=Europe/Paris",
                "date_order=day_first",
                "repeated_hour=second",
                "from=01/02/2030",
                "to=2030-10-27 02:00");
        assertThat(settings.from()).isEqualTo("2030-01-31T23:00:00Z");
        assertThat(settings.to()).isEqualTo("2030-10-27T01:00:00Z");
    }
}
