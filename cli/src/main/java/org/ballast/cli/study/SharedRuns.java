package org.ballast.cli.study;

import static java.util.Objects.requireNonNull;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.ballast.cli.study.RunClaims.Kind;
import org.ballast.cli.study.RunClaims.Message;
import org.ballast.model.input.Failures;
import org.ballast.schemas.registry.Pause;
import org.ballast.schemas.topic.Cluster;
import org.ballast.studies.sweep.RunOutcome;
import org.ballast.studies.sweep.RunQueue;
import org.ballast.studies.sweep.Study;
import org.ballast.studies.sweep.StudyFolder;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Shares a study's runs with other workers. Each claims a run on the topic, repeats its claim while it works, and ends with the outcome, which every worker
 * takes into its own folder. A run whose holder falls silent is claimed again; if both then finish, they have the same figures.
 */
final class SharedRuns implements RunQueue, AutoCloseable {
    private static final int MOST_LOSSES = 3;
    private static final int CLAIMS_PER_PATIENCE = 5;
    private static final Duration IDLE = Duration.ofMillis(250);
    private static final Logger LOG = LoggerFactory.getLogger(SharedRuns.class);

    private final String worker = UUID.randomUUID().toString();
    private final RunClaims claims = new RunClaims();
    private final RunTopic topic;
    private final StudyFolder folder;
    private final Duration patience;
    private final PrintWriter progress;
    /** The runs whose outcome is not on the topic, in their order. */
    private final Set<String> open;
    /** The attempt of each run that a thread of this worker is doing. */
    private final Map<String, Integer> mine = new HashMap<>();

    private final ScheduledExecutorService renewals = Executors.newSingleThreadScheduledExecutor();

    /** @param patience how long a holder may be silent */
    @SuppressWarnings("FutureReturnValueIgnored") // A renewal reports its own failure.
    SharedRuns(Study study, StudyFolder folder, Cluster cluster, Duration patience, PrintWriter progress) {
        this.folder = folder;
        this.patience = patience;
        this.progress = progress;
        open = new LinkedHashSet<>(study.runIds());
        topic = new RunTopic(cluster);
        try {
            catchUp(false);
            folder.outcomes().forEach((run, outcome) -> {
                if (open.remove(run)) {
                    topic.send(run, new Message(Kind.END, worker, 0, outcome));
                }
            });
        } catch (RuntimeException failure) {
            topic.close();
            throw failure;
        }
        long period = patience.toMillis() / CLAIMS_PER_PATIENCE;
        renewals.scheduleWithFixedDelay(this::renew, period, period, TimeUnit.MILLISECONDS);
    }

    /** @param failuresCount false for what was said before this worker started, since a new start tries failed runs again */
    private void catchUp(boolean failuresCount) {
        topic.catchUp((run, message) -> {
            if (open.contains(run)) {
                claims.read(run, message, System.nanoTime());
                RunOutcome outcome = message.outcome();
                if (outcome != null && (failuresCount || !outcome.failed())) {
                    folder.add(run, outcome);
                    open.remove(run);
                }
            }
        });
    }

    @Override
    public Optional<String> take(BooleanSupplier stopAsked) {
        while (!stopAsked.getAsBoolean() && !folder.isComplete()) {
            Optional<String> run = claim();
            if (run.isPresent()) {
                return run;
            }
            Pause.of(IDLE);
        }
        return Optional.empty();
    }

    private synchronized Optional<String> claim() {
        catchUp(true);
        Optional<String> free = open.stream()
                .filter(run -> !mine.containsKey(run) && claims.isFree(run, System.nanoTime(), patience))
                .findFirst();
        return free.isPresent() && win(free.get()) ? free : Optional.empty();
    }

    private boolean win(String run) {
        RunClaims.Claim before = claims.of(run);
        topic.send(run, new Message(Kind.CLAIM, worker, before.attempt() + 1, null));
        catchUp(true);
        RunClaims.Claim claim = claims.of(run);
        if (!open.contains(run) || !claim.worker().equals(worker)) {
            return false;
        }
        mine.put(run, claim.attempt());
        if (claim.losses() >= MOST_LOSSES) {
            finish(run, RunOutcome.ofFailure(MOST_LOSSES + " workers fell silent while they had it"));
            return false;
        } else if (!before.worker().isEmpty()) {
            progress.println(
                    "Taking over run " + run + ", whose worker has been silent for " + patience.toSeconds() + " s.");
        }
        return true;
    }

    private synchronized void renew() {
        try {
            mine.forEach((run, attempt) -> topic.send(run, new Message(Kind.CLAIM, worker, attempt, null)));
            catchUp(true);
        } catch (RuntimeException failure) {
            if (!renewals.isShutdown()) {
                LOG.warn(
                        "Claims could not be renewed, so other workers may repeat these runs: {}",
                        Failures.describe(failure));
            }
        }
    }

    /** The folder comes first, so that nothing is lost with the cluster. */
    @Override
    public void finish(String id, RunOutcome outcome) {
        folder.add(id, outcome);
        giveUp(id, Kind.END, outcome);
    }

    @Override
    public void release(String id) {
        giveUp(id, Kind.RELEASE, null);
    }

    private synchronized void giveUp(String run, Kind kind, @Nullable RunOutcome outcome) {
        topic.send(run, new Message(kind, worker, requireNonNull(mine.remove(run)), outcome));
    }

    @Override
    public void close() {
        renewals.shutdown();
        synchronized (this) {
            topic.close();
        }
    }
}
