package org.ballast.sequencer.gate;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.Timetable;
import org.ballast.model.settings.Settings;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeadlinesTest {
    @ParameterizedTest
    @CsvSource({
        // RR would have until 09:30, but mFRR closes at 09:20 too and needs a minute before 09:22:30.
        "rr-20300107T1000Z-tso,09:21:30",
        "mfrr-20300107T0930Z-tso,09:22:30",
        "bm-20300107T0930Z,09:26:10",
        "rr-20300107T1000Z-bsp,09:30:00"
    })
    void aStepEndsByItsResultsAndLeavesTheNextItsTimeLimit(String id, String deadline) {
        Settings settings = Settings.of("areas.a=");
        var timetable = new Timetable(settings, Instant.parse("2030-01-07T09:00:00Z"));
        Gate gate = timetable
                .gates()
                .limit(50)
                .filter(each -> each.id().equals(id))
                .findFirst()
                .orElseThrow();
        assertThat(Deadlines.of(gate, timetable, settings)).isEqualTo("2030-01-07T" + deadline + "Z");
    }
}
