package org.ballast.model.gate;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import org.ballast.model.settings.Settings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TimetableTest {
    private static List<Gate> gates(String... settings) {
        return new Timetable(Settings.of("areas.a=").with(List.of(settings)))
                .gates()
                .toList();
    }

    private static String clock(Instant time) {
        return time.toString().substring(11, 16);
    }

    @Test
    void gatesCloseInOrderAndAtEqualTimesRrThenMfrrThenTheMechanismThenBsps() {
        assertThat(gates("from=2030-01-07T10:45:00Z", "to=2030-01-07T11:15:00Z").stream()
                        .map(gate -> clock(gate.time()) + " " + gate.id().replace("20300107T", "")))
                .containsExactly(
                        "09:05 rr-1000Z-bsp",
                        "09:20 rr-1000Z-tso",
                        "10:05 rr-1100Z-bsp",
                        "10:20 rr-1100Z-tso",
                        "10:20 mfrr-1045Z-bsp",
                        "10:35 mfrr-1045Z-tso",
                        "10:35 mfrr-1100Z-bsp",
                        "10:40 bm-1045Z",
                        "10:50 mfrr-1100Z-tso",
                        "10:55 bm-1100Z",
                        "11:00 report-1100Z",
                        "12:00 report-1200Z");
    }

    @Test
    void framesAreCutToThePeriodAndKeepTheirNames() {
        assertThat(gates("from=2030-01-07T10:00:00Z", "to=2030-01-07T11:00:00Z", "processes=[rr,bm]").stream()
                        .filter(gate -> gate.kind() == Gate.Kind.MECHANISM)
                        .map(gate -> clock(gate.frameStart()) + " " + clock(gate.start()) + "-" + clock(gate.end())))
                .containsExactly("09:30 10:00-11:00", "10:30 10:30-11:00");
    }

    @ParameterizedTest
    @CsvSource({"2030-03-31,2030-04-01,92", "2030-06-01,2030-06-02,96", "2030-10-27,2030-10-28,100"})
    void aLocalDayHasAsManyQuarterHoursAsItsClocksAllow(String from, String to, int quarters) {
        Settings settings = Settings.of("areas.a=", "timezone=Europe/Paris", "from=" + from, "to=" + to);
        List<Gate> runs = new Timetable(settings)
                .gates()
                .filter(gate -> gate.kind() == Gate.Kind.MECHANISM)
                .toList();
        assertThat(runs).hasSize(quarters);
        int dayEnd = settings.grid().floor(runs.get(0).start()) + quarters;
        assertThat(settings.storageHorizon(runs.get(8)))
                .as("D6, in the morning")
                .isEqualTo(dayEnd);
        assertThat(settings.storageHorizon(runs.get(60)))
                .as("D6, once the next day is traded")
                .isEqualTo(dayEnd + 96);
    }

    @Test
    void aServiceLeavesOutAuctionsWhoseBspGateWasBeforeItsStart() {
        var timetable = new Timetable(Settings.of("areas.a=", "processes=[rr]"), Instant.parse("2030-01-07T09:10:00Z"));
        assertThat(timetable.gates().limit(3).map(Gate::id))
                .containsExactly("report-20300107T1000Z", "rr-20300107T1100Z-bsp", "rr-20300107T1100Z-tso");
    }
}
