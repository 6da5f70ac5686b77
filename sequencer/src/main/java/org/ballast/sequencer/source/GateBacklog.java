package org.ballast.sequencer.source;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.ballast.schemas.topic.Namespaces;

/** The input that the broker had acknowledged at a gate's time, and that the sequencer has yet to take. */
final class GateBacklog {
    /** Asked this soon after the gate, the broker's offsets tell what came before it. Later, only producers' clocks can. */
    private static final Duration PROMPT = Duration.ofSeconds(1);

    private final Instant gate;

    private final Map<TopicPartition, Long> ends = new HashMap<>();
    private final Deque<Arrival.Received> read = new ArrayDeque<>();
    private long latestTimestamp = Long.MAX_VALUE;

    GateBacklog(Instant gate) {
        this.gate = gate;
    }

    Instant gate() {
        return gate;
    }

    /** Says whether the broker answered in time. */
    boolean ask(Admin admin, Set<TopicPartition> partitions, Duration ago, Duration patience) {
        Instant wallGate = Instant.now().minus(ago);
        try {
            Namespaces.get(admin.listOffsets(
                                    partitions.stream()
                                            .collect(Collectors.toMap(
                                                    partition -> partition, partition -> OffsetSpec.latest())),
                                    new ListOffsetsOptions().timeoutMs((int) patience.toMillis()))
                            .all())
                    .forEach((partition, end) -> ends.put(partition, end.offset()));
        } catch (TimeoutException silent) {
            return false;
        }
        latestTimestamp = Instant.now().isBefore(wallGate.plus(PROMPT)) ? Long.MAX_VALUE : wallGate.toEpochMilli();
        return true;
    }

    /** Keeps a record if it belongs here. After one that does not, no later one of its partition does. */
    boolean claim(Arrival.Received arrival) {
        if (!arrival.time().isAfter(gate)) {
            return read.add(arrival);
        }
        var record = arrival.record();
        var partition = new TopicPartition(record.topic(), record.partition());
        if (record.timestamp() > latestTimestamp) {
            ends.merge(partition, record.offset(), Math::min);
        }
        return record.offset() < ends.getOrDefault(partition, 0L) && read.add(arrival.at(gate));
    }

    /** What it has claimed, in order. */
    Deque<Arrival.Received> read() {
        return read;
    }

    /** The offsets of a partition that are still to be read from a position. */
    long unread(TopicPartition partition, long position) {
        return Math.max(0, ends.getOrDefault(partition, 0L) - position);
    }
}
