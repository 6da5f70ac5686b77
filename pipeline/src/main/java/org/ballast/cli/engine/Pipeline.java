package org.ballast.cli.engine;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.KafkaException;
import org.ballast.bm.service.MechanismSolver;
import org.ballast.bsp.stream.BspTopology;
import org.ballast.clearing.service.AuctionSolver;
import org.ballast.schemas.stage.SolverService;
import org.ballast.schemas.stage.Stage;
import org.ballast.schemas.stage.StageStatus;
import org.ballast.schemas.stream.StreamsStage;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Topics;
import org.ballast.sequencer.journal.Mode;
import org.ballast.sequencer.journal.Sequencer;
import org.ballast.settlement.stream.SettlementTopology;
import org.ballast.tso.stream.TsoTopology;
import org.jspecify.annotations.Nullable;

/** The stages that run in this process, and their heartbeats. */
public final class Pipeline implements AutoCloseable {
    private static final Duration HEARTBEAT = Duration.ofSeconds(1);

    private final Cluster cluster;
    private final String instance;
    private final List<Stage> stages = new ArrayList<>();
    private final KafkaProducer<String, byte[]> heartbeats;
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();

    /**
     * Starts stages on a namespace that exists.
     *
     * @param mode needed only if the sequencer is among them
     * @param instance a name that lasts across restarts, so that this process takes its old place at once
     * @param modelFolder where to write each solved model, if anywhere
     */
    @SuppressWarnings("FutureReturnValueIgnored") // The heartbeat runs until the timer is shut down.
    public Pipeline(
            Cluster cluster,
            Set<StageName> names,
            Supplier<Mode> mode,
            @Nullable String instance,
            @Nullable Path modelFolder) {
        this.cluster = cluster;
        this.instance = instance == null ? "pid-" + ProcessHandle.current().pid() : instance;
        var all = EnumSet.noneOf(StageName.class);
        all.addAll(names);
        if (names.contains(StageName.STREAMS_TSO)) {
            all.add(StageName.SETTLEMENT);
        }
        for (StageName name : all) {
            switch (name) {
                case SEQUENCER -> stages.add(new Sequencer(cluster, mode.get(), instance));
                case STREAMS_BSP ->
                    stages.add(new StreamsStage(BspTopology.STAGE, cluster, instance, BspTopology.build(cluster)));
                case STREAMS_TSO ->
                    stages.add(new StreamsStage(TsoTopology.STAGE, cluster, instance, TsoTopology.build(cluster)));
                case CLEARING ->
                    stages.add(new SolverService(
                            AuctionSolver.STAGE, cluster, instance, new AuctionSolver(cluster, modelFolder)));
                case BM_SOLVER ->
                    stages.add(new SolverService(
                            MechanismSolver.STAGE, cluster, instance, new MechanismSolver(cluster, modelFolder)));
                case SETTLEMENT ->
                    stages.add(new StreamsStage(
                            SettlementTopology.STAGE, cluster, instance, SettlementTopology.build(cluster)));
                case DASHBOARD -> {
                    // It only reads, and lives in the web server.
                }
            }
        }
        heartbeats = cluster.producer();
        stages.forEach(Stage::start);
        timer.scheduleWithFixedDelay(this::beat, 0, HEARTBEAT.toMillis(), TimeUnit.MILLISECONDS);
    }

    public List<Stage> stages() {
        return stages;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A heartbeat that is lost shows as a silent stage, which is true.
    private void beat() {
        try {
            for (Stage stage : stages) {
                heartbeats.send(cluster.record(
                        Topics.STAGE_STATUS,
                        stage.name() + "/" + instance,
                        stage.status().record(stage.name(), instance, Instant.now())));
            }
        } catch (KafkaException unreachable) {
            // The next one may get through.
        }
    }

    /**
     * Waits until the sequencer has closed its last gate, or a stop is asked for, and says which it was.
     *
     * @param onProgress told the market time now and then
     * @throws IllegalStateException if a stage fails
     */
    public boolean await(BooleanSupplier stopAsked, Consumer<Instant> onProgress) {
        for (int turn = 0; !stopAsked.getAsBoolean(); turn++) {
            for (Stage stage : stages) {
                if (stage instanceof Sequencer || turn % 20 == 0) {
                    StageStatus status = stage.status();
                    if (status.state() == StageStatus.State.FAILED) {
                        throw new IllegalStateException(stage.name() + " stopped: " + status.detail());
                    } else if (status.marketTime() != null) {
                        onProgress.accept(status.marketTime());
                    }
                    if (stage instanceof Sequencer && status.state() == StageStatus.State.STOPPED) {
                        return true;
                    }
                }
            }
            LockSupport.parkNanos(50_000_000);
        }
        return false;
    }

    @Override
    public void close() {
        timer.shutdownNow();
        if (!stages.isEmpty() && stages.get(0) instanceof Sequencer sequencer) {
            boolean finished = sequencer.status().state() == StageStatus.State.STOPPED;
            sequencer.close();
            // What it has released is carried through to the positions before the other stages stop.
            for (int turn = 0;
                    !finished
                            && turn < 10
                            && (turn < 2
                                    || stages.stream()
                                            .skip(1)
                                            .map(Stage::status)
                                            .anyMatch(status ->
                                                    status.lag() > 0 || status.state() == StageStatus.State.WORKING));
                    turn++) {
                LockSupport.parkNanos(300_000_000);
            }
        }
        // Each on a thread of its own: with the broker gone, every one of them waits for its time-out.
        stages.stream()
                .map(stage -> CompletableFuture.runAsync(stage::close, work -> new Thread(work).start()))
                .toList()
                .forEach(CompletableFuture::join);
        CompletableFuture.runAsync(this::beat, work -> new Thread(work).start())
                .exceptionally(closed -> null)
                .completeOnTimeout(null, 1, TimeUnit.SECONDS)
                .join();
        heartbeats.close(Duration.ofSeconds(1));
    }
}
