package org.ballast.studies.sweep;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.ballast.engine.Ballast;
import org.ballast.feeds.result.ResultFiles;
import org.ballast.feeds.result.ResultLayout;
import org.ballast.feeds.result.Summary;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.feeds.scenario.ScenarioWriter;
import org.ballast.model.input.Failures;
import org.jspecify.annotations.Nullable;

/** Does runs of a study on several threads, each on the direct engine. */
public final class StudyWorker {
    private final Study study;
    private final StudyFolder folder;
    private final @Nullable ResultLayout kept;
    private volatile boolean stopping;

    /** @param kept how to keep each run's results, beside the scenario that was drawn for it; null keeps only its figures */
    public StudyWorker(Study study, StudyFolder folder, @Nullable ResultLayout kept) {
        this.study = study;
        this.folder = folder;
        this.kept = kept;
    }

    /**
     * Returns once the queue has nothing left, or at the next gates after a stop is asked for.
     *
     * @param stopAsked asked on the calling thread
     */
    public void work(RunQueue queue, int threads, BooleanSupplier stopAsked) {
        CompletableFuture<Void> all = CompletableFuture.allOf(IntStream.range(0, threads)
                .mapToObj(number -> CompletableFuture.runAsync(
                        () -> drain(queue), work -> new Thread(work, "study-" + number).start()))
                .toArray(CompletableFuture<?>[]::new));
        while (!all.isDone()) {
            if (stopAsked.getAsBoolean()) {
                stopping = true;
            }
            LockSupport.parkNanos(50_000_000);
        }
        all.join();
    }

    /** What goes wrong here is no run's fault, such as a full disk or a lost cluster, so it stops every thread. */
    private void drain(RunQueue queue) {
        try {
            for (Optional<String> next = queue.take(() -> stopping);
                    next.isPresent();
                    next = queue.take(() -> stopping)) {
                String id = next.get();
                run(id).ifPresentOrElse(outcome -> queue.finish(id, outcome), () -> queue.release(id));
            }
        } catch (RuntimeException failure) {
            stopping = true;
            throw failure;
        }
    }

    /** Empty if it was stopped. */
    private Optional<RunOutcome> run(String id) {
        try {
            Scenario scenario = study.scenarioOf(study.run(id));
            try (ResultFiles files = results(id, scenario)) {
                var bids = new BidCost(files);
                if (!Ballast.of(scenario).run(bids, () -> stopping, time -> {})) {
                    return Optional.empty();
                }
                Summary summary = files.finish(Map.of());
                return Optional.of(new RunOutcome(Figure.all(summary, bids.total(summary)), ""));
            }
        } catch (OutOfMemoryError failure) {
            return Optional.of(RunOutcome.ofFailure("it ran out of memory; try fewer --jobs"));
        } catch (RuntimeException | StackOverflowError | AssertionError | LinkageError failure) {
            return Optional.of(RunOutcome.ofFailure(Failures.describe(failure)));
        }
    }

    private ResultFiles results(String id, Scenario scenario) {
        if (kept == null) {
            return ResultFiles.totalsOnly(scenario.settings());
        }
        ScenarioWriter.write(scenario, folder.filesOf(id).resolve("scenario"));
        return new ResultFiles(folder.filesOf(id).resolve("results"), scenario.settings(), kept);
    }
}
