package org.ballast.sequencer.journal;

import java.time.Duration;
import java.time.Instant;
import java.util.function.Supplier;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.TimeoutException;
import org.ballast.avro.JournalRecord;
import org.ballast.avro.SequencerStateRecord;
import org.ballast.avro.SnapshotEntryRecord;
import org.ballast.avro.SnapshotPlaceRecord;
import org.ballast.model.answer.Answer;
import org.ballast.model.decision.Activation;
import org.ballast.model.grid.GridPart;
import org.ballast.model.input.Input;
import org.ballast.model.journal.Event;
import org.ballast.model.journal.JournalEntry;
import org.ballast.model.order.OutsideOrders;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.schemas.mapping.JournalMapping;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Parts;
import org.ballast.schemas.topic.Snapshot;
import org.ballast.schemas.topic.Topic;
import org.ballast.schemas.topic.Topics;

/** Writes the journal and what is released with it, in transactions that also save the sequencer's place. */
final class JournalWriter implements AutoCloseable {
    /** Long backlogs are committed in parts, well within a transaction's time-out. */
    private static final Duration LONGEST_TRANSACTION = Duration.ofSeconds(1);

    private final Cluster cluster;
    private final KafkaProducer<String, byte[]> producer;
    private final int partitions;
    private long sequence;
    private long openedAt;
    private boolean open;

    /** Fences any other sequencer of the namespace, so the state read after this is final. */
    JournalWriter(Cluster cluster) {
        this.cluster = cluster;
        this.producer = cluster.transactionalProducer(Sequencer.STAGE);
        this.partitions = producer.partitionsFor(cluster.name(Topics.JOURNAL)).size();
    }

    int partitions() {
        return partitions;
    }

    long sequence() {
        return sequence;
    }

    void resume(long nextSequence) {
        sequence = nextSequence;
    }

    /** What concerns one unit goes to its partition, and the rest to all. */
    void append(Instant arrival, Event event) {
        byte[] value =
                cluster.encode(Topics.JOURNAL, JournalMapping.record(new JournalEntry(sequence++, arrival, event)));
        if (event instanceof Event.Admitted admitted) {
            Input input = admitted.input();
            if (input instanceof OutsideOrders
                    || input instanceof GridPart
                    || (input instanceof Answer answer && answer.unit().isEmpty())
                    || (input instanceof Update update && update.series().subject() != Series.Subject.UNIT)) {
                broadcast(input.key(), value);
            } else {
                journal(Topics.partition(input.key(), partitions), input.key(), value);
            }
        } else if (event instanceof Event.Activated activated) {
            Activation first = activated.activations().get(0);
            if (first.outside()) {
                broadcast(first.unit(), value);
            } else {
                journal(Topics.partition(first.unit(), partitions), first.unit(), value);
            }
        } else {
            broadcast(
                    event instanceof Event.Marker marker
                            ? marker.gate().id()
                            : event instanceof Event.Configured ? "settings" : "exchanges",
                    value);
        }
    }

    /** The entries go on from the snapshot's number, since the state may be ordered by those before it. */
    void append(Instant arrival, SnapshotPlaceRecord snapshot) {
        sequence = snapshot.getSequence();
        journal(0, "snapshot", encode(arrival, snapshot));
    }

    /** The first partition takes what is not the fleet's. */
    void append(Instant arrival, SnapshotEntryRecord entry) {
        byte[] value = encode(arrival, entry);
        if (!entry.getUnit().isEmpty()) {
            journal(Topics.partition(entry.getUnit(), partitions), entry.getUnit(), value);
        } else if (entry.getStage().equals(Snapshot.FLEET)) {
            broadcast("snapshot", value);
        } else {
            journal(0, "snapshot", value);
        }
    }

    private byte[] encode(Instant arrival, SpecificRecord body) {
        return cluster.encode(Topics.JOURNAL, new JournalRecord(sequence++, arrival, body, true));
    }

    private void broadcast(String key, byte[] value) {
        for (int partition = 0; partition < partitions; partition++) {
            journal(partition, key, value);
        }
    }

    private void journal(int partition, String key, byte[] value) {
        send(new ProducerRecord<>(cluster.name(Topics.JOURNAL), partition, key, value));
    }

    void publishEncoded(String topic, String key, byte[] value) {
        send(new ProducerRecord<>(cluster.name(topic), key, value));
    }

    <A extends SpecificRecord> void publish(Topic<A> topic, String key, A value) {
        send(cluster.record(topic, key, value));
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A send that fails makes the commit fail.
    private void send(ProducerRecord<String, byte[]> record) {
        if (!open) {
            producer.beginTransaction();
            open = true;
            openedAt = System.nanoTime();
        }
        Parts.split(record, producer::send);
    }

    boolean overdue() {
        return open && System.nanoTime() - openedAt > LONGEST_TRANSACTION.toNanos();
    }

    /**
     * Commits unless the deadline passes before the broker has everything.
     *
     * @throws TimeoutException after aborting, if it does
     */
    void commitBy(Instant deadline, SequencerStateRecord state) {
        flush(state);
        if (Instant.now().isAfter(deadline)) {
            producer.abortTransaction();
            open = false;
            throw new TimeoutException("a release was not written by its deadline, and is called off");
        }
        producer.commitTransaction();
        open = false;
    }

    /** Returns once the broker has all that was written. It takes nothing before readers can see the last transaction. */
    void flush(SequencerStateRecord state) {
        save(state);
        producer.flush();
    }

    /** Writes the state, so that the next commit takes place even if nothing else is written. */
    void save(SequencerStateRecord state) {
        publish(Topics.SEQUENCER_STATE, Sequencer.STAGE, state);
    }

    /** Commits what has been written, if anything has, together with the state. */
    void commit(Supplier<SequencerStateRecord> state) {
        if (open) {
            if (!cluster.isThrowaway()) {
                save(state.get());
            }
            producer.commitTransaction();
            open = false;
        }
    }

    @Override
    public void close() {
        producer.close(Duration.ofSeconds(2));
    }
}
