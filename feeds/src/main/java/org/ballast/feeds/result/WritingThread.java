package org.ballast.feeds.result;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Does the writing beside the run, in the order given. A run that gets too far ahead waits, so the backlog is bounded. One thread at a time may call. */
final class WritingThread implements AutoCloseable {
    private static final int TASKS_PER_BATCH = 2048;
    private static final int BATCHES_WAITING = 8;

    /** Its thread ends when it is idle, so nothing is left of a writer that is never closed. */
    private final ThreadPoolExecutor thread =
            new ThreadPoolExecutor(0, 1, 1, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), work -> {
                var writer = new Thread(work, "result-writer");
                writer.setDaemon(true);
                return writer;
            });

    private final Deque<CompletableFuture<Void>> waiting = new ArrayDeque<>();
    private CompletableFuture<Void> last = CompletableFuture.completedFuture(null);
    private List<Runnable> batch = new ArrayList<>();

    /** Adds a small task. Once one has failed no other runs, and a later call throws what it threw. */
    void add(Runnable task) {
        batch.add(task);
        if (batch.size() == TASKS_PER_BATCH) {
            handOver(BATCHES_WAITING);
        }
    }

    /** Adds a task that holds as much as a whole batch. */
    void addLarge(Runnable task) {
        batch.add(task);
        handOver(BATCHES_WAITING);
    }

    /** Waits for everything. The caller then sees all that the tasks did. */
    void await() {
        handOver(0);
    }

    private void handOver(int mostWaiting) {
        List<Runnable> tasks = batch;
        batch = new ArrayList<>();
        last = last.thenRunAsync(() -> tasks.forEach(Runnable::run), thread);
        waiting.add(last);
        try {
            while (waiting.size() > mostWaiting) {
                waiting.remove().join();
            }
        } catch (CompletionException failed) {
            if (failed.getCause() instanceof Error error) {
                throw error;
            }
            throw (RuntimeException) requireNonNull(failed.getCause());
        }
    }

    /** Waits for what was handed over, however it ends. */
    @Override
    public void close() {
        last.exceptionally(failure -> null).join();
    }
}
