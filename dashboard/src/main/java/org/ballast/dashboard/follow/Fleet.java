package org.ballast.dashboard.follow;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Activation;
import org.ballast.model.name.Labels;
import org.ballast.model.position.UnitPositions;
import org.jspecify.annotations.Nullable;

/** One line for each unit of a namespace, and where the positions of each recent hour lie. */
public final class Fleet {

    /**
     * A unit. Its type and portfolio are empty until its first positions are published.
     *
     * @param activatedAt the latest step that it has been activated for
     * @param activatedMw the sum of its activations on that step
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
    private final HourIndex hours = new HourIndex();
    private final PositionSums sums = new PositionSums();

    Member meet(String name, String zone) {
        return members.computeIfAbsent(name, unused -> new Member(name, "", zone, "", null, Double.NaN));
    }

    /** An earlier gate may have decided a later step, so the last record need not be the latest. */
    void add(Activation activation) {
        Member was = meet(activation.unit(), activation.zone());
        int later = was.activatedAt() == null ? 1 : activation.start().compareTo(was.activatedAt());
        if (later >= 0) {
            members.put(
                    was.name(),
                    new Member(
                            was.name(),
                            was.type(),
                            was.zone(),
                            was.portfolio(),
                            activation.start(),
                            Amounts.power(activation.mw() + (later == 0 ? was.activatedMw() : 0))));
        }
    }

    void add(UnitPositions positions, int partition, Range range) {
        Member was = meet(positions.unit(), positions.zone());
        members.put(
                was.name(),
                new Member(
                        was.name(),
                        Labels.of(positions.type()),
                        positions.zone(),
                        positions.portfolio(),
                        was.activatedAt(),
                        was.activatedMw()));
        partitions.put(was.name(), partition);
        positions.steps().forEach(step -> hours.add(step.start(), partition, range));
        sums.add(positions);
    }

    public PositionSums sums() {
        return sums;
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
        return hours.horizon();
    }

    /** The partition of a unit's positions. */
    public int partition(String unit) {
        return partitions.getOrDefault(unit, 0);
    }

    /** The offsets in a partition that hold every position on the steps of [from, to). */
    public Optional<Range> positions(int partition, Instant from, Instant to) {
        return hours.find(partition, from, to);
    }
}
