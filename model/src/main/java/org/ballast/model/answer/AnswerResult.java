package org.ballast.model.answer;

import java.time.Instant;

/**
 * X3: how an activation stands with its provider. A later one replaces an earlier one of the same activation.
 *
 * @param activation its id
 * @param start the start of its delivery
 * @param time the answer's arrival, or the gate at which the silence was noted
 * @param late whether the answer came after {@code answers.within}
 * @param stands false if it is cut for this
 */
public record AnswerResult(
        String activation,
        String unit,
        Instant start,
        Instant time,
        Status status,
        boolean late,
        boolean stands,
        String reason) {
    /** What was heard. */
    public enum Status {
        ACCEPTED,
        UNAVAILABLE,
        SILENT
    }
}
