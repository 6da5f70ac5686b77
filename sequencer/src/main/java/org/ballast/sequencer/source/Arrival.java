package org.ballast.sequencer.source;

import java.time.Instant;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.InterruptException;
import org.ballast.avro.SnapshotEntryRecord;
import org.ballast.avro.SnapshotPlaceRecord;
import org.ballast.model.admission.Limits;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Failures;
import org.ballast.model.input.Input;
import org.ballast.model.journal.Event;
import org.ballast.schemas.mapping.InputMapping;
import org.ballast.schemas.registry.Outages;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Topic;
import org.ballast.sequencer.admission.Admission;
import org.jspecify.annotations.Nullable;

/** Something that reaches the sequencer at a market time. */
public sealed interface Arrival {
    Instant time();

    /** A record of an input topic: either its input, or why it holds none. */
    record Received(
            Instant time,
            Topic<?> topic,
            ConsumerRecord<String, byte[]> record,
            @Nullable Input input,
            String fault) implements Arrival {
        /**
         * Reads a record. Nothing in it makes this fail.
         *
         * @throws KafkaException if the registry is away, which says nothing about the record
         */
        public static Received read(
                Cluster cluster, Topic<?> topic, ConsumerRecord<String, byte[]> record, Instant time) {
            String fault;
            if (record.value() == null) {
                fault = "value: is null; input topics take no tombstones";
            } else if (record.value().length > Limits.RECORD_BYTES) {
                fault = "value: has " + record.value().length + " bytes; the limit is " + Limits.RECORD_BYTES;
            } else {
                try {
                    return new Received(
                            time,
                            topic,
                            record,
                            InputMapping.input(cluster.serde(topic.type())
                                    .deserializer()
                                    .deserialize(record.topic(), record.headers(), record.value())),
                            "");
                } catch (BadInputException meaningless) {
                    fault = Admission.describe(meaningless.faults());
                } catch (InterruptException stopping) {
                    throw stopping;
                } catch (RuntimeException unreadable) {
                    if (Outages.explain(unreadable)) {
                        throw unreadable;
                    }
                    fault = "value: " + Failures.describe(unreadable);
                }
            }
            return new Received(time, topic, record, null, fault);
        }

        Received at(Instant other) {
            return new Received(other, topic, record, input, fault);
        }
    }

    /** The place of the snapshot that a replay starts from. It comes before the settings. */
    record Resumed(Instant time, SnapshotPlaceRecord place) implements Arrival {}

    /** An entry of that snapshot. */
    record Restored(Instant time, SnapshotEntryRecord entry, boolean last) implements Arrival {}

    /** An event that needs no reading: the settings, or an entry of an earlier journal. */
    record Recorded(Instant time, Event event) implements Arrival {}
}
