package org.ballast.dashboard.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.ballast.model.decision.Margin;
import org.ballast.model.settings.Settings;
import org.junit.jupiter.api.Test;

class MarginWarningTest {
    /** 100 MW are running either way, and starts can bring 50. */
    private static Margin margin(int step, double needMw, int orderBy) {
        return new Margin(Rows.step(step), needMw, 100, 100, 50, Rows.step(orderBy), 0, 0);
    }

    @Test
    void neighbouringStepsJoinUnderTheirWorstNeedAndEarliestDeadline() {
        List<Margin> margins = List.of(
                margin(4, 110, 1),
                margin(5, 140, 2),
                margin(6, 170, 3),
                margin(7, 100, 4),
                margin(8, 120, 5),
                margin(9, -130, 6));

        assertThat(MarginWarning.of(
                        "north", margins, Settings.of("areas.north=").grid()))
                .containsExactly(
                        new MarginWarning(
                                "north",
                                Margin.Alert.BEYOND_RUNNING,
                                Rows.step(4),
                                Rows.step(6),
                                140,
                                40,
                                50,
                                Rows.step(1)),
                        new MarginWarning(
                                "north",
                                Margin.Alert.BEYOND_STARTABLE,
                                Rows.step(6),
                                Rows.step(7),
                                170,
                                20,
                                50,
                                Rows.step(3)),
                        new MarginWarning(
                                "north",
                                Margin.Alert.BEYOND_RUNNING,
                                Rows.step(8),
                                Rows.step(9),
                                120,
                                20,
                                50,
                                Rows.step(5)),
                        new MarginWarning(
                                "north", Margin.Alert.BEYOND_RUNNING, Rows.step(9), Rows.step(10), -130, 30, 50, null));
    }
}
