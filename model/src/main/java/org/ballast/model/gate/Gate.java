package org.ballast.model.gate;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Comparator;
import java.util.Locale;
import org.ballast.model.name.Labels;

/**
 * A moment at which the pipeline acts. Gates sort in the order in which they close.
 *
 * @param process whose gate it is; a report and the end of a step or a run count as the mechanism's
 * @param frameStart the start of the uncut frame, which names it
 * @param start the start of the frame, cut to the run's period
 * @param end the end of the frame, cut to the run's period
 * @param execution t_ex: when the results are due, and what notices count from
 */
public record Gate(
        Kind kind,
        BalancingProcess process,
        Instant time,
        Instant frameStart,
        Instant start,
        Instant end,
        Instant execution)
        implements Comparable<Gate> {
    private static final DateTimeFormatter STAMP =
            DateTimeFormatter.ofPattern("yyyyMMdd'T'HHmm'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);
    private static final Comparator<Gate> ORDER = Comparator.comparing(Gate::time)
            .thenComparingInt(gate -> gate.kind.rank)
            .thenComparing(Gate::process)
            .thenComparing(Gate::frameStart);

    /** What a gate is for. */
    public enum Kind {
        /** Re-check, needs, TSO orders and the auction. */
        TSO(1),
        /** A run of the Balancing Mechanism. */
        MECHANISM(2),
        /** BSP orders. */
        BSP(3),
        /** Every hour: positions are published and old state is dropped. */
        REPORT(5),
        /** The last gate of a run or a replay. Once it is answered, every stage has finished. */
        END(6),
        /** A step has ended: its commitments are checked once more, and it is settled. It has no outcome. */
        STEP_END(4);

        /** Its place among the gates that close at one time. */
        private final int rank;

        Kind(int rank) {
            this.rank = rank;
        }
    }

    /** Names the auction or mechanism run, as in {@code rr-20300107T1000Z}. A BSP gate and its TSO gate share it. */
    public String frameId() {
        return frameId(process, frameStart);
    }

    public static String frameId(BalancingProcess process, Instant frameStart) {
        return Labels.of(process) + "-" + stamp(frameStart);
    }

    /** A time as it stands in an id. */
    public static String stamp(Instant time) {
        return STAMP.format(time);
    }

    public String id() {
        return switch (kind) {
            case BSP, TSO -> frameId() + "-" + Labels.of(kind);
            case MECHANISM -> frameId();
            case REPORT, END, STEP_END -> Labels.of(kind) + "-" + stamp(time);
        };
    }

    public boolean isDecision() {
        return kind == Kind.TSO || kind == Kind.MECHANISM;
    }

    @Override
    public int compareTo(Gate other) {
        return ORDER.compare(this, other);
    }
}
