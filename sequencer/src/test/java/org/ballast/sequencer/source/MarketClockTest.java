package org.ballast.sequencer.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Clock;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import org.junit.jupiter.api.Test;

class MarketClockTest {
    private static final Instant START = Instant.parse("2030-01-07T10:00:00Z");

    private Instant wallTime = Instant.parse("2026-01-01T00:00:00Z");
    private final Clock wall = ((InstantSource) () -> wallTime).withZone(ZoneOffset.UTC);

    @Test
    void aFastClockSlowsToTheWallsSpeedAtTheGate() {
        MarketClock clock = MarketClock.fast(wall, START, 60);
        clock.runTo(START.plusSeconds(600));
        wallTime = wallTime.plusSeconds(4);
        assertThat(clock.now()).isEqualTo(START.plusSeconds(240));
        wallTime = wallTime.plusSeconds(9);
        assertThat(clock.now()).isEqualTo(START.plusSeconds(603));
        clock.runTo(START.plusSeconds(900));
        wallTime = wallTime.plusSeconds(1);
        assertThat(clock.now()).isEqualTo(START.plusSeconds(663));
    }

    @Test
    void itNeverGoesBackBehindItselfOrTheJournal() {
        MarketClock real = MarketClock.real(wall);
        Instant before = real.now();
        wallTime = wallTime.minusSeconds(30);
        assertThat(real.now()).isEqualTo(before);
        MarketClock restarted = MarketClock.fast(wall, START, 60);
        restarted.resume(START.plusSeconds(5000));
        assertThat(restarted.now()).isEqualTo(START.plusSeconds(5000));
    }
}
