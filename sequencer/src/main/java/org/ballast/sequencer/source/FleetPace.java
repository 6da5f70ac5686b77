package org.ballast.sequencer.source;

import java.time.Duration;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the journal from running far ahead of the fleet. A gate's marker queues behind every entry before it, so a burst
 * that is admitted faster than the fleet works would use up the gate's time. Unread input holds up no gate.
 */
final class FleetPace {
    /** The fleet may be behind by as many entries as it has taken in this time, which covers two commits. */
    private static final Duration LEAD = Duration.ofSeconds(3);

    /** It may always be behind by this much. */
    private static final long LEAD_BYTES = 1 << 20;

    /** Once it has had no instance for this long, no gate can be saved by waiting for it. */
    private static final Duration GONE = Duration.ofSeconds(10);

    /**
     * Sums of offsets over the journal's partitions.
     *
     * @param running whether the fleet has an instance
     */
    record Progress(long written, long taken, boolean running) {}

    private final Supplier<@Nullable Progress> progress;
    private final NavigableMap<Long, Long> takenAt = new TreeMap<>();
    private long runningAt;
    private long behind;
    private long readSinceNews;
    private double meanBytes;

    /**
     * Times are in nanoseconds.
     *
     * @param progress gives news if there is any, without waiting for it
     */
    FleetPace(Supplier<@Nullable Progress> progress, long now) {
        this.progress = progress;
        this.runningAt = now;
    }

    void read(long bytes) {
        behind++;
        readSinceNews++;
        meanBytes += (bytes - meanBytes) / Math.min(behind, 1000);
    }

    /**
     * Whether to leave further updates unread for now.
     *
     * @param waiting the records that have been read and are not yet in the journal
     */
    boolean holds(long waiting, long now) {
        Progress news = behind * meanBytes > LEAD_BYTES / 2.0 ? progress.get() : null;
        if (news != null) {
            // The answer may be older than the last records read.
            behind = news.written - news.taken + Math.max(waiting, readSinceNews);
            readSinceNews = 0;
            runningAt = news.running ? now : runningAt;
            takenAt.put(now, news.taken);
        }
        takenAt.headMap(now - LEAD.toNanos()).clear();
        Map.Entry<Long, Long> earliest = takenAt.firstEntry();
        long takenLately = earliest == null ? 0 : takenAt.lastEntry().getValue() - earliest.getValue();
        return behind * meanBytes > LEAD_BYTES && behind > takenLately && now - runningAt < GONE.toNanos();
    }
}
