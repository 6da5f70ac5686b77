package org.ballast.schemas.stream;

import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.Metric;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.ballast.model.input.Failures;
import org.ballast.schemas.stage.Stage;
import org.ballast.schemas.stage.StageStatus;
import org.ballast.schemas.stage.StageThread;
import org.ballast.schemas.topic.Cluster;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs a topology exactly once as a stage. */
public final class StreamsStage implements Stage {
    private static final Logger LOG = LoggerFactory.getLogger(StreamsStage.class);

    /** The group of the metrics that a processor adds. */
    static final String FIGURES = "ballast-stage";

    private final String name;
    private final KafkaStreams streams;
    private volatile @Nullable Throwable failure;
    private long lastProcessed;
    private long processedInAll;
    private long lastProgress = System.nanoTime();

    public StreamsStage(String name, Cluster cluster, @Nullable String instance, Topology topology) {
        this.name = name;
        var config = new Properties();
        config.putAll(Map.of(
                StreamsConfig.POLL_MS_CONFIG,
                "50",
                StreamsConfig.MAX_TASK_IDLE_MS_CONFIG,
                "-1",
                StreamsConfig.COMMIT_INTERVAL_MS_CONFIG,
                "500",
                // A new instance takes its share at once, rather than at a probe ten minutes later.
                StreamsConfig.ACCEPTABLE_RECOVERY_LAG_CONFIG,
                String.valueOf(Long.MAX_VALUE)));
        config.putAll(cluster.properties());
        config.remove("group.id");
        config.put(StreamsConfig.APPLICATION_ID_CONFIG, cluster.name(name));
        config.put(
                StreamsConfig.PROCESSING_GUARANTEE_CONFIG,
                cluster.isThrowaway() ? StreamsConfig.AT_LEAST_ONCE : StreamsConfig.EXACTLY_ONCE_V2);
        if (instance != null) {
            config.put(StreamsConfig.mainConsumerPrefix("group.instance.id"), instance);
        }
        streams = cluster.isThrowaway()
                ? new KafkaStreams(topology, config, new ThrowawayClients(cluster))
                : new KafkaStreams(topology, config);
        streams.setUncaughtExceptionHandler(this::broken);
    }

    /** A failure of Kafka passes; one of the rules would only come back with the same record. */
    private StreamThreadExceptionResponse broken(Throwable error) {
        boolean kafkas = Stream.iterate(error, Objects::nonNull, Throwable::getCause)
                .allMatch(link -> link instanceof KafkaException || link instanceof IOException);
        if (kafkas && !StageThread.isPermanent(error)) {
            LOG.warn("{} starts again from its last commit: {}", name, Failures.describe(error));
            return StreamThreadExceptionResponse.REPLACE_THREAD;
        }
        LOG.debug("{} failed", name, error);
        failure = error;
        return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public void start() {
        streams.start();
    }

    @Override
    public synchronized StageStatus status() {
        long processed = 0;
        long lag = 0;
        boolean hasTasks = false;
        var figures = new TreeMap<String, Double>();
        boolean polledLately = true;
        for (Metric metric : streams.metrics().values()) {
            var id = metric.metricName();
            if (id.name().equals("process-total") && id.group().equals("stream-thread-metrics")) {
                processed += ((Number) metric.metricValue()).longValue();
            } else if (id.name().equals("records-lag")
                    && !id.tags().getOrDefault("client-id", "").contains("restore")) {
                lag += ((Number) metric.metricValue()).longValue();
            } else if (id.name().equals("last-poll-seconds-ago")
                    && !id.tags().getOrDefault("client-id", "").contains("restore")) {
                // An idle thread keeps polling; one that is blocked, or cannot commit, does not.
                polledLately &= ((Number) metric.metricValue()).doubleValue() <= 2;
            } else if (id.group().equals(FIGURES)) {
                figures.put(id.name(), ((Number) metric.metricValue()).doubleValue());
            }
        }
        boolean moved = processed > lastProcessed;
        // A thread's count goes with it, when it is replaced or stops.
        processedInAll += Math.max(0, processed - lastProcessed);
        lastProcessed = processed;
        processed = processedInAll;
        KafkaStreams.State state = streams.state();
        if (state == KafkaStreams.State.RUNNING) {
            hasTasks = streams.metadataForLocalThreads().stream()
                    .anyMatch(thread -> !thread.activeTasks().isEmpty());
        }
        if (moved || (state == KafkaStreams.State.RUNNING && polledLately)) {
            lastProgress = System.nanoTime();
        }
        Duration silence = Duration.ofNanos(System.nanoTime() - lastProgress);
        Throwable fatal = failure;
        if (fatal != null) {
            return new StageStatus(StageStatus.State.FAILED, Failures.describe(fatal), processed, lag, null, figures);
        } else if (state.hasStartedOrFinishedShuttingDown()) {
            return new StageStatus(StageStatus.State.STOPPED, "", processed, lag, null, figures);
        } else if (silence.compareTo(STUCK_AFTER.multipliedBy(state == KafkaStreams.State.RUNNING ? 1 : 10)) > 0) {
            return new StageStatus(
                    StageStatus.State.STUCK,
                    "no progress for " + silence.toSeconds() + " s",
                    processed,
                    lag,
                    null,
                    figures);
        } else if (state != KafkaStreams.State.RUNNING) {
            return new StageStatus(
                    StageStatus.State.STARTING,
                    "joining its group and restoring its state",
                    processed,
                    lag,
                    null,
                    figures);
        }
        return new StageStatus(
                !hasTasks ? StageStatus.State.STANDBY : moved ? StageStatus.State.WORKING : StageStatus.State.IDLE,
                "",
                processed,
                lag,
                null,
                figures);
    }

    @Override
    public void close() {
        streams.close(CloseOptions.timeout(Duration.ofSeconds(10))
                .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
    }
}
