package org.ballast.dashboard.follow;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.Stream;
import org.ballast.avro.PositionsRecord;
import org.ballast.model.decision.Activation;
import org.jspecify.annotations.Nullable;

/** One line for each unit of a namespace, and where the positions of each recent hour lie. */
public final class Fleet {
    private static final int HOURS_KEPT = 10 * 24;

    /**
     * A unit. Its type and portfolio are empty until its first positions are published.
     *
     * @param activatedAt the step of its latest activation
     */
    public record Member(
            String name,
            String type,
            String zone,
            String portfolio,
            @Nullable Instant activatedAt,
            double activatedMw) {}

    private final Map<String, Member> members = new ConcurrentSkipListMap<>();
    private final Map<String, Integer> partitions = new ConcurrentHashMap<>();
    private final NavigableMap<Instant, Map<Integer, Range>> hours = new ConcurrentSkipListMap<>();

    Member meet(String name, String zone) {
        return members.computeIfAbsent(name, unused -> new Member(name, "", zone, "", null, Double.NaN));
    }

    void add(Activation activation) {
        Member was = meet(activation.unit(), activation.zone());
        members.put(
                was.name(),
                new Member(was.name(), was.type(), was.zone(), was.portfolio(), activation.start(), activation.mw()));
    }

    void add(PositionsRecord positions, int partition, Range range) {
        Member was = meet(positions.getUnit(), positions.getZone());
        members.put(
                was.name(),
                new Member(
                        was.name(),
                        positions.getType(),
                        positions.getZone(),
                        positions.getPortfolio(),
                        was.activatedAt(),
                        was.activatedMw()));
        partitions.put(was.name(), partition);
        positions.getSteps().stream()
                .map(step -> step.getStart().truncatedTo(ChronoUnit.HOURS))
                .distinct()
                .forEach(hour -> hours.computeIfAbsent(hour, unused -> new ConcurrentHashMap<>())
                        .merge(partition, range, Range::span));
        while (hours.size() > HOURS_KEPT) {
            hours.pollFirstEntry();
        }
    }

    /** By name. */
    public List<Member> members() {
        return List.copyOf(members.values());
    }

    public Optional<Member> find(String name) {
        return Optional.ofNullable(members.get(name));
    }

    /** The end of the last hour that any unit has a position for. */
    public Instant horizon() {
        var last = hours.lastEntry();
        return last == null ? Instant.EPOCH : last.getKey().plus(Duration.ofHours(1));
    }

    /** The partition of a unit's positions. */
    public int partition(String unit) {
        return partitions.getOrDefault(unit, 0);
    }

    /** The offsets in a partition that hold every position on the steps of [from, to). */
    public Optional<Range> positions(int partition, Instant from, Instant to) {
        return hours.subMap(from.truncatedTo(ChronoUnit.HOURS), to).values().stream()
                .flatMap(ranges -> Stream.ofNullable(ranges.get(partition)))
                .reduce(Range::span);
    }
}
