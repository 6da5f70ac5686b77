package org.ballast.sequencer.journal;

import java.time.Clock;
import java.time.Instant;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.Timetable;
import org.ballast.model.settings.Settings;
import org.ballast.schemas.topic.Cluster;
import org.ballast.sequencer.source.LiveSource;
import org.ballast.sequencer.source.MarketClock;
import org.ballast.sequencer.source.Source;
import org.jspecify.annotations.Nullable;

/**
 * How a sequencer runs.
 *
 * @param clock null to go as fast as the stages allow
 * @param live whether steps have deadlines and gates never end
 * @param from decisions before this time are not taken again: the source brings them
 */
public record Mode(Source.Opener source, @Nullable MarketClock clock, boolean live, Instant from) {
    public static Mode live(Cluster cluster, Settings settings, MarketClock clock) {
        return new Mode(LiveSource.opener(cluster, clock, settings), clock, true, Instant.EPOCH);
    }

    /** Whether a gate before the start opens an auction that is decided after it, and so must be closed again. */
    boolean reopens(Gate gate, Settings settings) {
        return gate.kind() == Gate.Kind.BSP
                && !Timetable.marketGate(settings, Gate.Kind.TSO, gate.process(), gate.frameStart())
                        .time()
                        .isBefore(from);
    }

    /** A run or a replay, as fast as it can or at a speed. */
    public static Mode history(Source.Opener source, Instant from, @Nullable Double speed) {
        return new Mode(source, speed == null ? null : MarketClock.fast(Clock.systemUTC(), null, speed), false, from);
    }
}
