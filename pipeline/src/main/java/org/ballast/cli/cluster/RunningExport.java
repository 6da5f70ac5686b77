package org.ballast.cli.cluster;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import org.ballast.model.decision.Outputs;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Namespaces;

/** Exports the results of a run on a thread of its own while the run goes on, since its stages mostly take turns. */
public final class RunningExport implements AutoCloseable {
    private static final Duration BETWEEN_LOOKS = Duration.ofSeconds(2);

    private final CountDownLatch ended = new CountDownLatch(1);
    private final FutureTask<Void> work;
    private final Thread thread;

    /** The outputs belong to that thread until {@link #finish} or {@link #close} returns. */
    public RunningExport(Cluster cluster, Outputs out) {
        work = new FutureTask<>(() -> {
            try (var export = new ResultExport(cluster, out)) {
                while (!ended.await(BETWEEN_LOOKS.toMillis(), TimeUnit.MILLISECONDS)) {
                    export.advance();
                }
                export.advance();
                export.finish();
            }
            return null;
        });
        thread = new Thread(work, "export");
        thread.start();
    }

    /** Throws what has stopped the export, such as a full disk, so that the run does not go on in vain. */
    public void check() {
        if (work.isDone()) {
            Namespaces.get(work);
        }
    }

    /** The last gate has its outcome, so the rest can be read while the stages stop. */
    public void runHasEnded() {
        ended.countDown();
    }

    /** Waits until everything has been given. */
    public void finish() {
        runHasEnded();
        Namespaces.get(work);
    }

    @Override
    public void close() {
        work.cancel(true);
        try {
            thread.join();
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
