package org.ballast.schemas.stage;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.ballast.avro.BriefRecord;
import org.ballast.model.settings.Settings;
import org.ballast.schemas.mapping.GateMapping;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Topic;
import org.jspecify.annotations.Nullable;

/**
 * Gathers a solver's jobs from topics, runs them off the polling thread and outside any transaction, and publishes
 * each answer in one transaction with the offsets that it frees. Instances share the partitions.
 */
public final class SolverService implements Stage {
    /** Kept back from a deadline for publishing and releasing the answer. */
    private static final Duration PUBLISHING = Duration.ofSeconds(2);

    /** Answers wait this long for the other jobs of their step, to share a transaction. */
    private static final Duration SHARING = Duration.ofMillis(200);

    private final String name;
    private final Cluster cluster;
    private final @Nullable String instance;
    private final Solver solver;
    private final StageThread thread;
    private final ExecutorService workers;
    private final AtomicLong processed = new AtomicLong();
    private final AtomicLong lag = new AtomicLong();
    private final AtomicLong solveMillis = new AtomicLong();

    public SolverService(String name, Cluster cluster, @Nullable String instance, Solver solver) {
        this.name = name;
        this.cluster = cluster;
        this.instance = instance;
        this.solver = solver;
        this.thread = new StageThread(name, this::serve);
        this.workers = Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors(), work -> {
            var worker = new Thread(work, name + "-worker");
            worker.setDaemon(true);
            return worker;
        });
    }

    private void serve() {
        var jobs = new OpenJobs(solver);
        Map<String, Topic<?>> topics =
                solver.inputs().stream().collect(Collectors.toMap(cluster::name, topic -> topic));
        // The consumer is closed last: leaving the group hands the work on, so no transaction may still be open.
        try (var consumer = cluster.member(name, instance);
                var membership = new SolverMembership(name, cluster, consumer, jobs)) {
            consumer.subscribe(topics.keySet(), membership);
            while (thread.running()) {
                // A worker cannot wake the poll without also breaking other calls, so the wait is on its answer.
                jobs.awaitAnswers();
                List<ProducerRecord<String, byte[]>> answers = jobs.takeAnswers(SHARING);
                if (answers != null) {
                    membership.publish(answers);
                }
                for (var record : consumer.poll(jobs.running() > 0 ? Duration.ZERO : Duration.ofMillis(100))) {
                    processed.incrementAndGet();
                    jobs.add(
                            record,
                            whole -> cluster.decode(requireNonNull(topics.get(whole.topic())), whole.value()),
                            this::submit);
                }
                lag.set(consumer.assignment().stream()
                        .mapToLong(partition -> consumer.currentLag(partition).orElse(0))
                        .sum());
                report(jobs, membership.state());
            }
        }
    }

    private void report(OpenJobs jobs, StageStatus.State membership) {
        if (jobs.overdue()) {
            thread.beat(StageStatus.State.STUCK, "a solve has run far past its time limit");
        } else if (jobs.running() > 0) {
            thread.beat(StageStatus.State.WORKING, "solving " + jobs.running());
        } else {
            thread.beat(membership, "");
        }
    }

    private Future<List<ProducerRecord<String, byte[]>>> submit(Solver.Job job, BriefRecord brief) {
        return workers.submit(() -> {
            Settings settings = GateMapping.settings(brief.getSettings());
            Duration limit = job.timeLimit(settings);
            Instant start = Instant.now();
            if (brief.getDeadline() != null) {
                Duration left = Duration.between(start, brief.getDeadline());
                if (left.isNegative()) {
                    return List.of();
                }
                limit = Collections.min(
                        List.of(limit, Collections.max(List.of(left.minus(PUBLISHING), left.dividedBy(2)))));
            }
            try {
                return job.run(settings, limit);
            } finally {
                solveMillis.addAndGet(Duration.between(start, Instant.now()).toMillis());
            }
        });
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public void start() {
        thread.start();
    }

    @Override
    public StageStatus status() {
        return thread.status(
                processed.get(), lag.get(), null, Map.of("solve_seconds_total", solveMillis.get() / 1000.0));
    }

    @Override
    public void close() {
        thread.stop();
        workers.shutdownNow();
    }
}
