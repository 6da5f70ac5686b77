package org.ballast.schemas.stage;

import java.time.Instant;
import java.util.Map;
import org.ballast.avro.StageStatusRecord;
import org.ballast.model.name.Labels;
import org.jspecify.annotations.Nullable;

/**
 * How a stage is doing.
 *
 * @param processed records taken since the process started
 * @param lag records waiting
 * @param marketTime the sequencer's clock
 * @param figures by name; each name ends in its unit, or in {@code _total} for a count since the process started
 */
public record StageStatus(
        State state,
        String detail,
        long processed,
        long lag,
        @Nullable Instant marketTime,
        Map<String, Double> figures) {
    /** An idle stage has nothing to do; a stuck one has, and is not doing it. */
    public enum State {
        STARTING,
        STANDBY,
        IDLE,
        WORKING,
        STUCK,
        FAILED,
        STOPPED;

        public boolean isAlive() {
            return this != STUCK && this != FAILED;
        }

        public boolean isReady() {
            return this == STANDBY || this == IDLE || this == WORKING;
        }
    }

    public StageStatus(State state, String detail, long processed, long lag) {
        this(state, detail, processed, lag, null, Map.of());
    }

    public StageStatusRecord record(String stage, String instance, Instant now) {
        return new StageStatusRecord(
                stage, instance, Labels.of(state), detail, now, processed, lag, marketTime, figures);
    }
}
