package org.ballast.dashboard.follow;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.ballast.avro.PositionRecord;
import org.ballast.avro.PositionsRecord;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.GateOutcome;
import org.ballast.model.gate.Timetable;
import org.ballast.model.settings.Settings;
import org.ballast.schemas.topic.Topics;
import org.junit.jupiter.api.Test;

/** What is kept of a long history. */
class WindowsTest {
    private static final Instant START = Instant.parse("2030-01-01T00:00:00Z");

    @Test
    void onlyTheLatestFramesAreKeptWhicheverTopicIsReadFirst() {
        List<Gate> gates = new Timetable(Settings.of("areas.north="), START)
                .gates()
                .filter(Gate::isDecision)
                .limit(3L * Frames.KEPT)
                .toList();
        var frames = new Frames();
        gates.forEach(gate -> frames.frame(gate)
                .add(new GateOutcome(gate, GateOutcome.Status.DECIDED, "", Duration.ZERO, Duration.ZERO)));
        for (int offset = 0; offset < gates.size(); offset++) {
            frames.mark(gates.get(offset).frameId(), Topics.BSP_ORDERS, new Range(offset, offset));
        }

        assertThat(frames.all()).hasSize(Frames.KEPT);
        assertThat(frames.find(gates.get(0).frameId())).isEmpty();
        assertThat(frames.find(gates.get(5000).frameId()).orElseThrow().ranges())
                .containsEntry(Topics.BSP_ORDERS, new Range(5000, 5000));
    }

    @Test
    void positionsAreFoundByTheirHoursForTenDays() {
        var fleet = new Fleet();
        for (int hour = 0; hour < 1000; hour++) {
            var step = new PositionRecord(hour(hour), 1.0, 1.0, null, null, null);
            fleet.add(
                    new PositionsRecord("coal", "thermal", "north", "", List.of(step)),
                    2,
                    new Range(10L * hour, 10L * hour));
        }

        assertThat(fleet.members()).hasSize(1);
        assertThat(fleet.positions(2, hour(990).plusSeconds(900), hour(993))).contains(new Range(9900, 9920));
        assertThat(fleet.positions(2, hour(0), hour(1000))).contains(new Range(7600, 9990));
    }

    private static Instant hour(int number) {
        return START.plus(Duration.ofHours(number));
    }
}
