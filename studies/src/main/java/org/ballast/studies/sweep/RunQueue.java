package org.ballast.studies.sweep;

import java.util.Optional;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BooleanSupplier;

/** Hands the runs of a study to the threads of one worker, which all call it, and sees that their outcomes reach its folder. */
public interface RunQueue {
    /** The id of a run that is now this thread's to do. It may wait for one. Empty once none is left, or a stop is asked for. */
    Optional<String> take(BooleanSupplier stopAsked);

    void finish(String id, RunOutcome outcome);

    /** Gives up a run that was stopped before its end. */
    default void release(String id) {}

    /** For a worker that does every run itself. */
    static RunQueue alone(Study study, StudyFolder folder) {
        var waiting = new ConcurrentLinkedQueue<>(study.runIds());
        waiting.removeIf(folder.outcomes()::containsKey);
        return new RunQueue() {
            @Override
            public Optional<String> take(BooleanSupplier stopAsked) {
                return stopAsked.getAsBoolean() ? Optional.empty() : Optional.ofNullable(waiting.poll());
            }

            @Override
            public void finish(String id, RunOutcome outcome) {
                folder.add(id, outcome);
            }
        };
    }
}
