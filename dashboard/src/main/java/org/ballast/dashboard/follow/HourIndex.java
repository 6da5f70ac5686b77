package org.ballast.dashboard.follow;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.Stream;

/** Where the records about each recent hour of delivery lie in the partitions of one topic. */
public final class HourIndex {
    private static final int HOURS_KEPT = 10 * 24;

    private final NavigableMap<Instant, Map<Integer, Range>> hours = new ConcurrentSkipListMap<>();

    HourIndex() {}

    void add(Instant step, int partition, Range range) {
        hours.computeIfAbsent(step.truncatedTo(ChronoUnit.HOURS), unused -> new ConcurrentHashMap<>())
                .merge(partition, range, Range::span);
        if (hours.size() > HOURS_KEPT) {
            hours.pollFirstEntry();
        }
    }

    /** The end of the last hour that has a record. */
    Instant horizon() {
        var last = hours.lastEntry();
        return last == null ? Instant.EPOCH : last.getKey().plus(Duration.ofHours(1));
    }

    /** The offsets in a partition that hold every record on the steps of [from, to). */
    public Optional<Range> find(int partition, Instant from, Instant to) {
        return hours.subMap(from.truncatedTo(ChronoUnit.HOURS), to).values().stream()
                .flatMap(ranges -> Stream.ofNullable(ranges.get(partition)))
                .reduce(Range::span);
    }
}
