package org.ballast.dashboard.summary;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.stream.IntStream;
import org.ballast.model.position.UnitPositions;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Grid;
import org.ballast.model.unit.UnitType;
import org.junit.jupiter.api.Test;

class OutagesTest {
    private static final Grid GRID = Settings.of("areas.north=").grid();

    private final Outages outages = new Outages();

    private void publish(int first, double... outMw) {
        outages.add(
                new UnitPositions(
                        "gas",
                        UnitType.THERMAL,
                        "north",
                        "",
                        IntStream.range(0, outMw.length)
                                .mapToObj(i -> new UnitPositions.Step(
                                        GRID.start(first + i), 0, 0, 0, 100 - outMw[i], Double.NaN, 0, outMw[i]))
                                .toList()),
                GRID);
    }

    private static Outages.Outage outage(int from, int to, double mw) {
        return new Outages.Outage("gas", "north", GRID.start(from), GRID.start(to), mw, 100 - mw);
    }

    @Test
    void laterPositionsExtendSplitAndEndAnOutage() {
        publish(0, 0, 100, 100, 100);
        publish(3, 100, 100, 100, 100);
        assertThat(outages.during(Instant.MIN, Instant.MAX)).containsExactly(outage(1, 7, 100));

        publish(3, 40, 0);
        assertThat(outages.during(Instant.MIN, Instant.MAX))
                .containsExactly(outage(1, 3, 100), outage(5, 7, 100), outage(3, 4, 40));
        assertThat(outages.during(GRID.start(4), GRID.start(5))).isEmpty();
    }

    @Test
    void onlyTheLatestOfAUnitAreKept() {
        IntStream.range(0, 200).forEach(i -> publish(2 * i, 10, 0));

        assertThat(outages.during(Instant.MIN, Instant.MAX)).hasSize(50).endsWith(outage(398, 399, 10));
    }
}
