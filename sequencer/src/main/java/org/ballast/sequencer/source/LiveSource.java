package org.ballast.sequencer.source;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.ballast.model.input.Failures;
import org.ballast.model.journal.Event;
import org.ballast.model.name.Labels;
import org.ballast.model.settings.Settings;
import org.ballast.schemas.registry.Outages;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Topic;
import org.ballast.schemas.topic.TopicReader;
import org.ballast.schemas.topic.Topics;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The input topics as they are written. A record is stamped when it is read, even while a step keeps it waiting. */
public final class LiveSource implements Source {
    private static final Logger LOG = LoggerFactory.getLogger(LiveSource.class);
    private static final long WAITING_BYTES = 32 << 20;
    private static final Duration REGISTRY_RETRY = Duration.ofSeconds(2);

    private final Cluster cluster;
    private final MarketClock clock;
    private final KafkaConsumer<String, byte[]> consumer;
    private final Admin admin;
    private final FleetPace pace;
    private final Set<String> paced;
    private final Map<String, Long> offsets;
    private final Deque<Arrival> waiting = new ArrayDeque<>();
    private final Set<TopicPartition> heldBack = new HashSet<>();
    private long waitingBytes;
    private long heldBackAt;
    private @Nullable String outage;
    private @Nullable GateBacklog backlog;

    private LiveSource(Cluster cluster, MarketClock clock, Map<String, Long> place) {
        this.cluster = cluster;
        this.clock = clock;
        this.offsets = new TreeMap<>(place);
        Map<TopicPartition, Long> starts = TopicReader.starts(cluster, Topics.INPUTS);
        this.admin = cluster.admin();
        this.pace = new FleetPace(new FleetOffsets(cluster, admin), System.nanoTime());
        // Only updates come in bursts, and bids and definitions need not wait behind them.
        this.paced = Set.of(cluster.name(Topics.UNIT_PLANS), cluster.name(Topics.ZONE_UPDATES));
        this.consumer = cluster.consumer();
        consumer.assign(starts.keySet());
        starts.forEach((partition, start) -> {
            long next = place.getOrDefault(partition.toString(), start);
            // The offset after a record may be its transaction's end.
            if (start > next + 1) {
                LOG.warn(
                        "{} has lost up to {} records that were never admitted; send that input again.",
                        partition,
                        start - next);
            }
            consumer.seek(partition, Math.max(start, next));
        });
    }

    /** Settings that differ from those in force are journalled as the first arrival. The preset stays until another is named. */
    public static Opener opener(Cluster cluster, MarketClock clock, Settings wanted) {
        return (place, settings) -> {
            var source = new LiveSource(cluster, clock, place);
            Settings next = settings == null ? wanted : wanted.orRules(settings.rules());
            if (!next.recorded().equals(wanted.recorded())) {
                LOG.info("The namespace keeps its rules, {}; set 'rules' to change them.", Labels.of(next.rules()));
            }
            if (settings == null || !settings.recorded().equals(next.recorded())) {
                source.waiting.add(new Arrival.Recorded(clock.now(), new Event.Configured(next)));
            }
            return source;
        };
    }

    @Override
    public void poll(Duration wait) {
        boolean retrying = !heldBack.isEmpty() && System.nanoTime() - heldBackAt > REGISTRY_RETRY.toNanos();
        if (retrying) {
            heldBack.clear();
        }
        boolean ahead = pace.holds(waiting.size(), System.nanoTime());
        consumer.resume(consumer.assignment());
        consumer.pause(consumer.assignment().stream()
                .filter(partition -> heldBack.contains(partition)
                        || (ahead && paced.contains(partition.topic()))
                        || (backlog == null ? waitingBytes > WAITING_BYTES : unread(partition) == 0))
                .toList());
        ConsumerRecords<String, byte[]> records = consumer.poll(wait);
        Instant now = clock.now();
        for (Topic<?> topic : Topics.INPUTS) {
            records.records(cluster.name(topic)).forEach(record -> receive(topic, record, now));
        }
        if (heldBack.isEmpty() && !records.isEmpty()) {
            outage = null;
        }
    }

    /** A record whose schema cannot be fetched holds back its partition, and nothing else. */
    private void receive(Topic<?> topic, ConsumerRecord<String, byte[]> record, Instant now) {
        var partition = new TopicPartition(record.topic(), record.partition());
        if (heldBack.contains(partition)) {
            return;
        }
        try {
            Arrival.Received arrival = Arrival.Received.read(cluster, topic, record, now);
            if (backlog == null || !backlog.claim(arrival)) {
                waiting.add(arrival);
            }
            waitingBytes += size(record);
            pace.read(size(record));
        } catch (KafkaException failure) {
            if (!Outages.explain(failure)) {
                throw failure;
            }
            if (outage == null) {
                LOG.warn("{}. Input that needs it waits; gates go on closing.", Failures.describe(failure));
            }
            outage = Failures.describe(failure);
            consumer.seek(partition, record.offset());
            heldBack.add(partition);
            heldBackAt = System.nanoTime();
        }
    }

    /** With an allowance for the objects that hold even an empty record. */
    private static long size(ConsumerRecord<String, byte[]> record) {
        return 200L + record.serializedValueSize() + record.serializedKeySize();
    }

    @Override
    public boolean catchUp(Instant gate, Duration ago, Duration patience) {
        var owed = new GateBacklog(gate);
        boolean known = owed.ask(admin, consumer.assignment(), ago, patience);
        waiting.removeIf(arrival -> arrival instanceof Arrival.Received received && owed.claim(received));
        backlog = owed;
        return known;
    }

    private long unread(TopicPartition partition) {
        return backlog == null ? 0 : backlog.unread(partition, consumer.position(partition));
    }

    @Override
    public boolean isBehind() {
        return consumer.assignment().stream()
                .anyMatch(partition -> !heldBack.contains(partition) && unread(partition) > 0);
    }

    @Override
    public long endCatchUp() {
        GateBacklog owed = requireNonNull(backlog);
        Deque<Arrival.Received> left = owed.read();
        long count = left.size()
                + consumer.assignment().stream().mapToLong(this::unread).sum();
        left.descendingIterator()
                .forEachRemaining(
                        arrival -> waiting.addFirst(arrival.at(owed.gate().plusMillis(1))));
        backlog = null;
        return count;
    }

    private Deque<? extends Arrival> queue() {
        return backlog == null || backlog.read().isEmpty() ? waiting : backlog.read();
    }

    @Override
    public @Nullable Instant nextTime() {
        return queue().isEmpty() ? null : queue().element().time();
    }

    @Override
    public Arrival take() {
        Arrival arrival = queue().remove();
        if (arrival instanceof Arrival.Received received) {
            waitingBytes -= size(received.record());
            offsets.put(
                    new TopicPartition(
                                    received.record().topic(), received.record().partition())
                            .toString(),
                    received.record().offset() + 1);
        }
        return arrival;
    }

    @Override
    public Map<String, Long> place() {
        return offsets;
    }

    @Override
    public long lag() {
        return waiting.size()
                + consumer.assignment().stream()
                        .mapToLong(partition -> consumer.currentLag(partition).orElse(0))
                        .sum();
    }

    @Override
    public Optional<String> trouble() {
        return Optional.ofNullable(outage);
    }

    @Override
    public void close() {
        consumer.close();
        admin.close(Duration.ZERO);
    }
}
