package org.ballast.sequencer.journal;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.ballast.schemas.stage.GateLatencies;
import org.ballast.schemas.stage.Stage;
import org.ballast.schemas.stage.StageStatus;
import org.ballast.schemas.stage.StageThread;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Snapshot;
import org.ballast.schemas.topic.Topics;
import org.jspecify.annotations.Nullable;

/**
 * The stage that admits input, closes gates and releases activations. Of several instances, the one that holds the
 * state topic's partition is in charge and the others stand by. Its transactional id fences whoever was before.
 */
public final class Sequencer implements Stage {
    public static final String STAGE = Snapshot.SEQUENCER;

    private static final Duration ELECTION_POLL = Duration.ofMillis(250);

    private final Cluster cluster;
    private final Mode mode;
    private final @Nullable String instance;
    private final SequencerMetrics metrics = new SequencerMetrics();
    private final StageThread thread;
    private long polledAt;
    private boolean elected;

    public Sequencer(Cluster cluster, Mode mode, @Nullable String instance) {
        this.cluster = cluster;
        this.mode = mode;
        this.instance = instance;
        this.thread = new StageThread(STAGE, this::serve);
    }

    private void serve() {
        elected = false;
        try (var election = cluster.member(STAGE, instance)) {
            election.subscribe(List.of(cluster.name(Topics.SEQUENCER_STATE)), new ConsumerRebalanceListener() {
                @Override
                public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
                    election.pause(partitions);
                    elected = !partitions.isEmpty();
                    if (!elected) {
                        thread.beat(StageStatus.State.STANDBY, "another sequencer is in charge");
                    }
                }

                /** It goes on until it learns the result: if another has won, fencing stops it anyway. */
                @Override
                public void onPartitionsRevoked(Collection<TopicPartition> partitions) {}
            });
            while (thread.running()) {
                election.poll(Duration.ofMillis(50));
                thread.beat();
                if (elected && GateLoop.serve(cluster, mode, metrics, thread, () -> inCharge(election))) {
                    return;
                }
            }
        }
    }

    private boolean inCharge(KafkaConsumer<String, byte[]> election) {
        if (System.nanoTime() - polledAt > ELECTION_POLL.toNanos()) {
            election.poll(Duration.ZERO);
            polledAt = System.nanoTime();
            thread.beat();
        }
        return elected && thread.running();
    }

    @Override
    public String name() {
        return STAGE;
    }

    @Override
    public void start() {
        thread.start();
    }

    /** Stopped, once the last gate of a run or a replay has been answered. */
    @Override
    public StageStatus status() {
        return metrics.status(thread);
    }

    @Override
    public Optional<GateLatencies> gateLatencies() {
        return Optional.of(metrics.latencies());
    }

    @Override
    public void close() {
        thread.stop();
    }
}
