package org.ballast.dashboard.door;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.ballast.dashboard.web.Refusal;
import org.ballast.model.input.Failures;
import org.ballast.schemas.registry.Pause;
import org.ballast.schemas.stage.StageThread;
import org.ballast.schemas.topic.Cluster;
import org.jspecify.annotations.Nullable;

/**
 * Writes one post at a time, each in a transaction. Every process of a namespace uses one transactional id, so Kafka lets only
 * the last to have claimed it commit. What a post was checked against therefore still holds when it is written.
 */
final class PostWriter {
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    private final Cluster cluster;
    private final Lock turn = new ReentrantLock(true);
    private @Nullable KafkaProducer<String, byte[]> producer;
    private volatile boolean closed;

    PostWriter(Cluster cluster) {
        this.cluster = cluster;
    }

    /**
     * Returns once Kafka holds all the records.
     *
     * @param decide gives them, from what the topics hold by then; it is asked again after each failure
     * @return false if there were none
     */
    boolean write(Supplier<List<ProducerRecord<String, byte[]>>> decide) {
        long began = System.nanoTime();
        try {
            if (!turn.tryLock(PATIENCE.toMillis(), TimeUnit.MILLISECONDS)) {
                throw unsure("other posts are still waiting");
            }
        } catch (InterruptedException interrupted) {
            throw new InterruptException(interrupted);
        }
        try {
            while (!closed) {
                try {
                    return attempt(decide);
                } catch (KafkaException | IllegalStateException inDoubt) {
                    // The next producer settles the open transaction, and the receipt then tells which way it went.
                    drop();
                    if (StageThread.isPermanent(inDoubt) || System.nanoTime() - began > PATIENCE.toNanos()) {
                        throw unsure(Failures.describe(inDoubt));
                    }
                    Pause.of(Duration.ofMillis(ThreadLocalRandom.current().nextLong(20, 200)));
                }
            }
            throw unsure("the server is stopping");
        } finally {
            turn.unlock();
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A send that fails makes the commit fail.
    private boolean attempt(Supplier<List<ProducerRecord<String, byte[]>>> decide) {
        KafkaProducer<String, byte[]> sender = producer == null ? cluster.transactionalProducer("door") : producer;
        producer = sender;
        List<ProducerRecord<String, byte[]>> records = decide.get();
        if (!records.isEmpty()) {
            sender.beginTransaction();
            records.forEach(sender::send);
            sender.commitTransaction();
        }
        return !records.isEmpty();
    }

    private static Refusal unsure(String cause) {
        return new Refusal(503, "Kafka has not confirmed it (" + cause + "); send it again with the same " + Posts.KEY);
    }

    private void drop() {
        if (producer != null) {
            producer.close(Duration.ZERO);
        }
        producer = null;
    }

    void close() {
        closed = true;
        turn.lock();
        try {
            drop();
        } finally {
            turn.unlock();
        }
    }
}
