package org.ballast.schemas.stage;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.ballast.avro.BriefRecord;
import org.ballast.schemas.mapping.GateMapping;
import org.ballast.schemas.topic.Namespaces;
import org.ballast.schemas.topic.Parts;
import org.jspecify.annotations.Nullable;

/** The jobs that a solver service has begun and not yet published, and the offsets that they still need. */
final class OpenJobs {
    /** A job that never became complete is dropped once a frame this much later has, whatever its process. */
    private static final Duration ABANDONED = Duration.ofDays(3);

    private static final class Open {
        final Solver.Job job;
        final Map<TopicPartition, Long> firstOffsets = new HashMap<>();

        @Nullable
        Future<List<ProducerRecord<String, byte[]>>> answer;

        Duration limit = Duration.ZERO;

        Open(Solver.Job job) {
            this.job = job;
        }
    }

    private final Solver solver;
    private final Map<Solver.Key, Open> gathering = new LinkedHashMap<>();
    private final List<Open> solving = new ArrayList<>();
    private final Map<TopicPartition, Long> read = new HashMap<>();
    private final Parts parts = new Parts();
    private long lastChange = System.nanoTime();

    OpenJobs(Solver solver) {
        this.solver = solver;
    }

    void add(
            ConsumerRecord<String, byte[]> part,
            Function<ConsumerRecord<String, byte[]>, SpecificRecord> decode,
            BiFunction<Solver.Job, BriefRecord, Future<List<ProducerRecord<String, byte[]>>>> start) {
        var partition = new TopicPartition(part.topic(), part.partition());
        read.put(partition, part.offset() + 1);
        ConsumerRecord<String, byte[]> record = parts.join(part);
        if (record == null) {
            return;
        }
        SpecificRecord value = decode.apply(record);
        Solver.Key key = solver.key(value);
        if (key == null) {
            return;
        }
        Open open = gathering.computeIfAbsent(key, unused -> new Open(solver.newJob()));
        open.firstOffsets.merge(partition, Parts.firstOffset(record), Math::min);
        open.job.add(value);
        BriefRecord brief = open.job.complete();
        if (brief != null) {
            gathering
                    .keySet()
                    .removeIf(other ->
                            other.frameStart().isBefore(key.frameStart().minus(ABANDONED))
                                    || (other.process().equals(key.process())
                                            && other.area().equals(key.area())
                                            && !other.frameStart().isAfter(key.frameStart())));
            open.limit = open.job.timeLimit(GateMapping.settings(brief.getSettings()));
            open.answer = start.apply(open.job, brief);
            lastChange = solving.isEmpty() ? System.nanoTime() : lastChange;
            solving.add(open);
        }
    }

    /** Waits a moment for the running jobs. */
    void awaitAnswers() {
        for (Open open : solving) {
            try {
                requireNonNull(open.answer).get(5, TimeUnit.MILLISECONDS);
            } catch (TimeoutException | ExecutionException notAnswered) {
                break;
            } catch (InterruptedException interrupted) {
                throw new InterruptException(interrupted);
            }
        }
    }

    /** The records of the finished jobs, once all have finished or some have waited long enough; otherwise null. */
    @Nullable
    List<ProducerRecord<String, byte[]>> takeAnswers(Duration sharing) {
        List<Open> done = solving.stream()
                .filter(open -> requireNonNull(open.answer).isDone())
                .toList();
        if (done.isEmpty() || (done.size() < solving.size() && System.nanoTime() - lastChange < sharing.toNanos())) {
            return null;
        }
        solving.removeAll(done);
        lastChange = System.nanoTime();
        return done.stream()
                .flatMap(open -> Namespaces.get(requireNonNull(open.answer)).stream())
                .toList();
    }

    /** Where a successor must read from to rebuild every open job. */
    Map<TopicPartition, OffsetAndMetadata> offsets() {
        var offsets = new HashMap<>(read);
        parts.forEachBegun((partition, offset) -> offsets.merge(partition, offset, Math::min));
        Stream.concat(gathering.values().stream(), solving.stream())
                .forEach(open ->
                        open.firstOffsets.forEach((partition, offset) -> offsets.merge(partition, offset, Math::min)));
        return offsets.entrySet().stream()
                .collect(Collectors.toMap(Map.Entry::getKey, entry -> new OffsetAndMetadata(entry.getValue())));
    }

    int running() {
        return solving.size();
    }

    boolean overdue() {
        return !solving.isEmpty()
                && System.nanoTime() - lastChange
                        > solving.get(0)
                                .limit
                                .multipliedBy(2)
                                .plus(Stage.STUCK_AFTER)
                                .toNanos();
    }

    void clear() {
        solving.forEach(open -> requireNonNull(open.answer).cancel(false));
        solving.clear();
        gathering.clear();
        read.clear();
        parts.clear();
    }
}
