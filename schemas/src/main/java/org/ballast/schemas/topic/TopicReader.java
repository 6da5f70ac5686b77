package org.ballast.schemas.topic;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsResult;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Reads a topic from its start to where it ended when the reader was made, each partition at its own pace. */
public final class TopicReader<A extends SpecificRecord> implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(2);
    private static final int TAIL = 32;

    private final Cluster cluster;
    private final Topic<A> topic;
    private final KafkaConsumer<String, byte[]> consumer;
    private final List<TopicPartition> partitions;
    private List<Long> ends;
    private final List<Deque<ConsumerRecord<String, byte[]>>> fetched = new ArrayList<>();
    private final Map<Integer, A> heads = new HashMap<>();
    private final Parts parts = new Parts();

    public TopicReader(Cluster cluster, Topic<A> topic) {
        this(cluster, topic, ends(cluster, List.of(topic)));
    }

    /** Reads up to offsets that {@link #ends} gave. */
    public TopicReader(Cluster cluster, Topic<A> topic, Map<TopicPartition, Long> ends) {
        this.cluster = cluster;
        this.topic = topic;
        this.partitions = ends.keySet().stream()
                .filter(partition -> partition.topic().equals(cluster.name(topic)))
                .sorted(Comparator.comparingInt(TopicPartition::partition))
                .toList();
        this.ends = own(ends);
        partitions.forEach(partition -> fetched.add(new ArrayDeque<>()));
        this.consumer = cluster.consumer();
        consumer.assign(partitions);
    }

    /**
     * Where the partitions of those topics that exist end now. Transactions still open count, so that a reader waits
     * for their outcome and cannot miss one that has just been committed.
     */
    public static Map<TopicPartition, Long> ends(Cluster cluster, List<Topic<?>> topics) {
        return offsets(cluster, topics, OffsetSpec.latest());
    }

    /** Where they begin: after 0, if their first records have been deleted. */
    public static Map<TopicPartition, Long> starts(Cluster cluster, List<Topic<?>> topics) {
        return offsets(cluster, topics, OffsetSpec.earliest());
    }

    private static Map<TopicPartition, Long> offsets(Cluster cluster, List<Topic<?>> topics, OffsetSpec which) {
        try (Admin admin = cluster.admin()) {
            Set<String> existing = Namespaces.get(admin.listTopics().names());
            var wanted = new HashMap<TopicPartition, OffsetSpec>();
            Namespaces.get(admin.describeTopics(topics.stream()
                                    .map(cluster::name)
                                    .filter(existing::contains)
                                    .toList())
                            .allTopicNames())
                    .forEach((name, topic) -> topic.partitions()
                            .forEach(partition -> wanted.put(new TopicPartition(name, partition.partition()), which)));
            Map<TopicPartition, ListOffsetsResult.ListOffsetsResultInfo> offsets =
                    Namespaces.get(admin.listOffsets(wanted).all());
            return offsets.entrySet().stream()
                    .collect(Collectors.toMap(
                            Map.Entry::getKey, entry -> entry.getValue().offset()));
        }
    }

    /** Gives every value of a topic, one partition after another. */
    public static <A extends SpecificRecord> void readAll(Cluster cluster, Topic<A> topic, Consumer<A> action) {
        try (var reader = new TopicReader<>(cluster, topic)) {
            reader.takeWhile(value -> true, action);
        }
    }

    /** The last value of a topic of one partition. */
    public static <A extends SpecificRecord> Optional<A> last(Cluster cluster, Topic<A> topic) {
        var last = new AtomicReference<byte[]>();
        Map<TopicPartition, Long> ends = ends(cluster, List.of(topic));
        long end = ends.values().stream().mapToLong(Long::longValue).max().orElse(0);
        // It looks ever further back, so that the time does not grow with the topic's age.
        for (long back = TAIL, from = end; last.get() == null && from > 0; back *= TAIL) {
            from = Math.max(0, end - back);
            try (var reader = new TopicReader<>(cluster, topic, ends)) {
                reader.startAt(Map.of(cluster.name(topic) + "-0", from)).takeRaw(record -> last.set(record.value()));
            }
        }
        return Optional.ofNullable(last.get()).map(value -> cluster.decode(topic, value));
    }

    /** Leaves out what lies before some offsets, given by the partitions' names. To be called before anything is read. */
    public TopicReader<A> startAt(Map<String, Long> offsets) {
        partitions.forEach(partition -> consumer.seek(partition, offsets.getOrDefault(partition.toString(), 0L)));
        return this;
    }

    /** Reads on, up to later offsets that {@link #ends} gave. */
    public void extendTo(Map<TopicPartition, Long> later) {
        ends = own(later);
    }

    private List<Long> own(Map<TopicPartition, Long> offsets) {
        return partitions.stream()
                .map(partition -> requireNonNull(offsets.get(partition)))
                .toList();
    }

    public int partitions() {
        return partitions.size();
    }

    /** Takes from each partition until a value fails the test; that one stays next. */
    public void takeWhile(Predicate<A> test, Consumer<A> action) {
        for (int partition = 0; partition < partitions.size(); partition++) {
            for (A value = peek(partition); value != null && test.test(value); value = peek(partition)) {
                skip(partition);
                action.accept(value);
            }
        }
    }

    /** Takes all the records that are left, undecoded. */
    public void takeRaw(Consumer<ConsumerRecord<String, byte[]>> action) {
        for (int partition = 0; partition < partitions.size(); partition++) {
            for (var record = head(partition); record != null; record = head(partition)) {
                skip(partition);
                action.accept(record);
            }
        }
    }

    /** The next value of a partition, or null at its end. */
    public @Nullable A peek(int partition) {
        var record = head(partition);
        return record == null
                ? null
                : heads.computeIfAbsent(partition, unused -> cluster.decode(topic, record.value()));
    }

    /** Moves past the value that {@link #peek} gave. */
    public void skip(int partition) {
        fetched.get(partition).remove();
        heads.remove(partition);
    }

    private @Nullable ConsumerRecord<String, byte[]> head(int partition) {
        long waitingSince = System.nanoTime();
        while (fetched.get(partition).isEmpty() && !exhausted(partition)) {
            if (System.nanoTime() - waitingSince > PATIENCE.toNanos()) {
                throw new TimeoutException(
                        "Nothing came from " + partitions.get(partition) + " for " + PATIENCE.toSeconds() + " s");
            }
            // Only partitions with nothing in hand are fetched, which bounds the memory.
            consumer.pause(partitions);
            consumer.resume(partitions.stream()
                    .filter(each -> fetched.get(each.partition()).isEmpty() && !exhausted(each.partition()))
                    .toList());
            for (var record : consumer.poll(Duration.ofMillis(20))) {
                // Input is never in parts, whatever its headers say.
                var whole = Topics.INPUTS.contains(topic) ? record : parts.join(record);
                if (whole != null) {
                    fetched.get(record.partition()).add(whole);
                }
            }
        }
        var next = fetched.get(partition).peek();
        return next != null && next.offset() < ends.get(partition) ? next : null;
    }

    private boolean exhausted(int partition) {
        return ends.get(partition) == 0 || consumer.position(partitions.get(partition)) >= ends.get(partition);
    }

    @Override
    public void close() {
        consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
}
