package org.ballast.schemas.stage;

import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.errors.SerializationException;
import org.ballast.model.input.Failures;
import org.ballast.schemas.registry.Pause;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs a stage's loop on a thread of its own. When Kafka fails the loop, it is started again from what was last
 * committed; any other failure ends the stage.
 */
public final class StageThread {
    private static final Logger LOG = LoggerFactory.getLogger(StageThread.class);

    private final Thread thread;
    private volatile boolean stopping;
    private volatile boolean finished;
    private volatile @Nullable Throwable failure;
    private volatile long lastBeat = System.nanoTime();
    private volatile StageStatus.State state = StageStatus.State.STARTING;
    private volatile String detail = "";

    /** The loop returns when its work is complete, or once {@link #running} is false. */
    public StageThread(String name, Runnable loop) {
        thread = new Thread(() -> supervise(name, loop), name);
        thread.setDaemon(true);
    }

    private void supervise(String name, Runnable loop) {
        try {
            while (!stopping && !finished) {
                try {
                    loop.run();
                    finished = true;
                } catch (KafkaException broken) {
                    if (isPermanent(broken)) {
                        throw broken;
                    }
                    if (!stopping) {
                        state = StageStatus.State.STARTING;
                        detail = Failures.describe(broken);
                        LOG.warn("{} starts again from its last commit: {}", name, detail);
                        Pause.of(Duration.ofMillis(500));
                    }
                }
            }
        } catch (RuntimeException | Error fatal) {
            LOG.debug("{} failed", name, fatal);
            failure = stopping ? null : fatal;
        }
    }

    /** Whether trying again would only fail again. */
    public static boolean isPermanent(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .anyMatch(link -> link instanceof AuthenticationException
                        || link instanceof AuthorizationException
                        || link instanceof RecordTooLargeException
                        || link instanceof ConfigException
                        || link instanceof SerializationException
                        || link instanceof Error);
    }

    public void start() {
        thread.start();
    }

    public boolean running() {
        return !stopping;
    }

    /** The loop calls this on every turn; if it does not, the stage is stuck. */
    public void beat(StageStatus.State now, String doing) {
        lastBeat = System.nanoTime();
        state = now;
        detail = doing;
    }

    /** A turn in which nothing has changed. */
    public void beat() {
        lastBeat = System.nanoTime();
    }

    public StageStatus status(long processed, long lag, @Nullable Instant marketTime, Map<String, Double> figures) {
        Throwable fatal = failure;
        Duration silence = Duration.ofNanos(System.nanoTime() - lastBeat);
        if (fatal != null) {
            return new StageStatus(
                    StageStatus.State.FAILED, Failures.describe(fatal), processed, lag, marketTime, figures);
        } else if (finished || stopping) {
            return new StageStatus(StageStatus.State.STOPPED, "", processed, lag, marketTime, figures);
        } else if (silence.compareTo(Stage.STUCK_AFTER) > 0) {
            return new StageStatus(
                    StageStatus.State.STUCK,
                    ("no progress for " + silence.toSeconds() + " s. " + detail).strip(),
                    processed,
                    lag,
                    marketTime,
                    figures);
        }
        return new StageStatus(state, detail, processed, lag, marketTime, figures);
    }

    /** Lets the loop end its turn, and interrupts it if it does not. */
    public void stop() {
        stopping = true;
        try {
            thread.join(5000);
            thread.interrupt();
            thread.join(2000);
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
