package org.ballast.model.decision;

import java.time.Instant;
import java.util.Comparator;

/**
 * Something that an operator should know of input that was admitted. It follows from the journal, so a replay says the same.
 *
 * @param time the arrival or the gate at which it came about
 * @param subject a unit, or whatever else an update describes
 */
public record Notice(Instant time, Kind kind, String subject, String detail) {
    public static final Comparator<Notice> IN_TIME = Comparator.comparing(Notice::time)
            .thenComparing(Notice::subject)
            .thenComparing(Notice::kind)
            .thenComparing(Notice::detail);

    /** What it is about. */
    public enum Kind {
        /** The rules failed on a unit, which takes no part in decisions until its next input. */
        SET_ASIDE,
        /** An update changed nothing, since others overrule all of it. */
        UPDATE_LOST,
        /** An update's issue time lies after its arrival. */
        ISSUED_AHEAD,
        SERIES_RESET,
        RETIRED,
        /** New settings leave a unit in no area. */
        AREA_REMOVED,
        /** An answer changed nothing: it names no activation that is still to be delivered, or accepts one that is already cut. */
        ANSWER_LOST
    }
}
