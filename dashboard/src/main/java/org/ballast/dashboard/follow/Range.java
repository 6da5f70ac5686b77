package org.ballast.dashboard.follow;

import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.ballast.schemas.topic.Parts;

/** The offsets, both included, between which some records lie in a partition. Others may lie among them. */
public record Range(long first, long last) {
    static Range of(ConsumerRecord<?, ?> record) {
        return new Range(Parts.firstOffset(record), record.offset());
    }

    Range span(Range other) {
        return new Range(Math.min(first, other.first), Math.max(last, other.last));
    }
}
