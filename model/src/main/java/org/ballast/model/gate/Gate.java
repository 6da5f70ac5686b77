package org.ballast.model.gate;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import org.ballast.model.name.Labels;
import org.ballast.model.time.Grid;
import org.jspecify.annotations.Nullable;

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
    private static final DateTimeFormatter FINE_STAMP =
            DateTimeFormatter.ofPattern("yyyyMMdd'T'HHmmssSSS'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

    /** Every step, and so every frame of the timetable, starts at a multiple of this many milliseconds. */
    private static final long SHORTEST_STEP = Duration.ofMinutes(5).toMillis();

    /** The stamps last made, each in the place of its minute. A race only makes one twice. */
    private static final @Nullable Stamp[] STAMPS = new Stamp[64];

    private record Stamp(long minute, String text) {}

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
        END(8),
        /** A step has ended: its commitments are checked once more, and it is settled. It has no outcome. */
        STEP_END(4),
        /** X1: input may have made a need. Commitments are checked, and each area says what has appeared. It has an outcome only if it fails. */
        TRIGGER(6),
        /** X1: the remaining mFRR orders cover what a trigger found. Its frame runs from the start of delivery, which may lie within a step. */
        DIRECT(7);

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
        return Labels.of(process) + (isDirect(process, frameStart) ? "-direct-" : "-") + stamp(frameStart);
    }

    /** X1: whether a frame is that of a direct activation. */
    public static boolean isDirect(BalancingProcess process, Instant frameStart) {
        return process == BalancingProcess.MFRR && frameStart.toEpochMilli() % SHORTEST_STEP != 0;
    }

    /** X1: a direct activation is named by the start of its delivery, or a millisecond later if a scheduled frame could start then. */
    static Instant directFrameStart(Instant delivery) {
        return isDirect(BalancingProcess.MFRR, delivery) ? delivery : delivery.plusMillis(1);
    }

    /** X1: the start of delivery of the direct activation with this frame. */
    public static Instant directDelivery(Instant frameStart) {
        Instant earlier = frameStart.minusMillis(1);
        return isDirect(BalancingProcess.MFRR, earlier) ? frameStart : earlier;
    }

    /** A time as it stands in an id: to the minute, with seconds and milliseconds if it has any. */
    public static String stamp(Instant time) {
        if (time.toEpochMilli() % 60_000 != 0) {
            return FINE_STAMP.format(time).replaceFirst("000Z$", "Z");
        }
        long minute = time.toEpochMilli() / 60_000;
        int place = Math.floorMod(minute, STAMPS.length);
        Stamp known = STAMPS[place];
        if (known == null || known.minute != minute) {
            known = new Stamp(minute, STAMP.format(time));
            STAMPS[place] = known;
        }
        return known.text;
    }

    public String id() {
        return switch (kind) {
            case BSP, TSO -> frameId() + "-" + Labels.of(kind);
            case MECHANISM, DIRECT -> frameId();
            case REPORT, END, STEP_END, TRIGGER -> Labels.of(kind) + "-" + stamp(time);
        };
    }

    public boolean isDecision() {
        return isAuction() || kind == Kind.MECHANISM;
    }

    /** Whether orders are cleared at it. */
    public boolean isAuction() {
        return kind == Kind.TSO || kind == Kind.DIRECT;
    }

    /** When its moves on a step begin. */
    public Instant deliveryStart(Grid grid, int step) {
        return kind == Kind.DIRECT && step == grid.floor(start) ? start : grid.start(step);
    }

    /** The part of a step for which its moves are delivered. */
    public double share(Grid grid, int step) {
        return kind == Kind.DIRECT ? grid.shareFrom(deliveryStart(grid, step)) : 1;
    }

    @Override
    public int compareTo(Gate other) {
        int order = time.compareTo(other.time);
        order = order != 0 ? order : Integer.compare(kind.rank, other.kind.rank);
        order = order != 0 ? order : process.compareTo(other.process);
        return order != 0 ? order : frameStart.compareTo(other.frameStart);
    }
}
