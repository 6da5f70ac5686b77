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
 * @param process whose gate it is; a report and the end of a run count as the mechanism's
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
            .thenComparing(Gate::kind)
            .thenComparing(Gate::process)
            .thenComparing(Gate::frameStart);

    /** In the order in which they close at equal times. */
    public enum Kind {
        /** Re-check, needs, TSO orders and the auction. */
        TSO,
        /** A run of the Balancing Mechanism. */
        MECHANISM,
        /** BSP orders. */
        BSP,
        /** Every hour: positions are published and old state is dropped. */
        REPORT,
        /** The last gate of a run or a replay. Once it is answered, every stage has finished. */
        END
    }

    /** Names the auction or mechanism run, as in {@code rr-20300107T1000Z}. A BSP gate and its TSO gate share it. */
    public String frameId() {
        return frameId(process, frameStart);
    }

    public static String frameId(BalancingProcess process, Instant frameStart) {
        return Labels.of(process) + "-" + STAMP.format(frameStart);
    }

    public String id() {
        return switch (kind) {
            case BSP, TSO -> frameId() + "-" + Labels.of(kind);
            case MECHANISM -> frameId();
            case REPORT, END -> Labels.of(kind) + "-" + STAMP.format(time);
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
