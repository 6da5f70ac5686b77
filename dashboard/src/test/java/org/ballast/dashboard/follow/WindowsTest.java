package org.ballast.dashboard.follow;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.ballast.model.decision.Activation;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.GateOutcome;
import org.ballast.model.gate.Timetable;
import org.ballast.model.position.UnitPositions;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.UnitType;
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
            var step = new UnitPositions.Step(hour(hour), 1, 1, 0, 1, Double.NaN);
            fleet.add(
                    new UnitPositions("coal", UnitType.THERMAL, "north", "", List.of(step)),
                    2,
                    new Range(10L * hour, 10L * hour));
        }

        assertThat(fleet.members()).hasSize(1);
        assertThat(fleet.positions(2, hour(990).plusSeconds(900), hour(993))).contains(new Range(9900, 9920));
        assertThat(fleet.positions(2, hour(0), hour(1000))).contains(new Range(7600, 9990));
    }

    @Test
    void aUnitsLastActivationIsThatOfItsLatestStep() {
        var fleet = new Fleet();

        for (int[] hourAndMw : new int[][] {{2, 30}, {2, -10}, {1, 99}}) {
            fleet.add(new Activation(
                    BalancingProcess.BM,
                    START,
                    "coal",
                    "north",
                    hour(hourAndMw[0]),
                    hour(hourAndMw[0] + 1),
                    hourAndMw[1],
                    50,
                    ""));
        }

        assertThat(fleet.members()).containsExactly(new Fleet.Member("coal", "", "north", "", hour(2), 20));
    }

    @Test
    void positionsAddUpOnTheStepsThatEveryUnitHas() {
        var sums = new PositionSums();
        sums.add(positions("coal", 0, 10, 10, 10));
        sums.add(positions("rival", 0, 500, 500, 500));
        sums.add(positions("gas", 0, 1, 2));
        sums.add(positions("coal", 1, 30));

        assertThat(sums.of(List.of("coal", "gas"), hour(0), hour(9)))
                .containsExactly(new PositionSums.Sum(hour(0), 2, 11), new PositionSums.Sum(hour(1), 2, 32));
    }

    private static UnitPositions positions(String unit, int firstHour, double... mw) {
        return new UnitPositions(
                unit,
                UnitType.THERMAL,
                "north",
                "",
                IntStream.range(0, mw.length)
                        .mapToObj(i -> new UnitPositions.Step(hour(firstHour + i), 1, mw[i], 0, 999, Double.NaN))
                        .toList());
    }

    private static Instant hour(int number) {
        return START.plus(Duration.ofHours(number));
    }
}
