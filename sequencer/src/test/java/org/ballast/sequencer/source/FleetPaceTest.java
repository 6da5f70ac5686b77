package org.ballast.sequencer.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FleetPaceTest {
    private static final long SECOND = 1_000_000_000;

    private FleetPace.Progress news;
    private final FleetPace pace = new FleetPace(() -> news, 0);

    private void read(int records, long bytes) {
        IntStream.range(0, records).forEach(record -> pace.read(bytes));
    }

    @Test
    void aMegabyteMayWaitForTheFleetWhateverTheSizeOfItsRecords() {
        read(4096, 256);
        assertThat(pace.holds(0, 0)).isFalse();
        read(1, 256);
        assertThat(pace.holds(0, 0)).isTrue();

        news = new FleetPace.Progress(4097, 4097, true);
        assertThat(pace.holds(0, 0))
                .as("news may be older than what was read since the last")
                .isTrue();
        assertThat(pace.holds(0, 0)).isFalse();
        news = null;
        read(3, 400_000);
        assertThat(pace.holds(0, 0)).isTrue();
    }

    @Test
    void aFastFleetMayBeAsFarBehindAsItHasComeInThreeSeconds() {
        read(10_000, 256);
        news = new FleetPace.Progress(10_000, 0, true);
        assertThat(pace.holds(0, 0)).isTrue();
        news = new FleetPace.Progress(50_000, 30_000, true);
        assertThat(pace.holds(10_000, 2 * SECOND)).isFalse();
        assertThat(pace.holds(10_001, 2 * SECOND)).isTrue();
        assertThat(pace.holds(0, 60 * SECOND)).as("it has stood still since").isTrue();
    }

    @Test
    void nothingWaitsLongForAFleetThatIsDownOrOfWhichThereIsNoNews() {
        read(10_000, 256);
        assertThat(pace.holds(0, 9 * SECOND)).isTrue();
        assertThat(pace.holds(0, 10 * SECOND)).isFalse();
        news = new FleetPace.Progress(10_000, 0, true);
        assertThat(pace.holds(0, 11 * SECOND)).isTrue();
        news = new FleetPace.Progress(10_000, 0, false);
        assertThat(pace.holds(0, 21 * SECOND)).isFalse();
    }
}
