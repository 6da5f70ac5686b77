package org.ballast.dashboard.summary;

import java.time.Instant;
import org.ballast.model.decision.Solve;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.GateOutcome;
import org.jspecify.annotations.Nullable;

/**
 * An auction or mechanism run in one line. It holds no timing, so the same input gives the same line.
 *
 * @param time when its last gate so far closed
 * @param status null until it is decided
 * @param solve the worst of its solves
 * @param lowestPrice over its zones and steps: the clearing price, or the mean price as bid of a mechanism run
 */
public record FrameSummary(
        String id,
        BalancingProcess process,
        Instant time,
        Instant start,
        Instant end,
        GateOutcome.@Nullable Status status,
        String detail,
        Solve.@Nullable Status solve,
        double gap,
        double upMwh,
        double downMwh,
        double cost,
        double unservedMwh,
        double spilledMwh,
        @Nullable Double lowestPrice,
        @Nullable Double highestPrice) {

    public FrameSummary withoutDetail() {
        return new FrameSummary(
                id,
                process,
                time,
                start,
                end,
                status,
                "",
                solve,
                gap,
                upMwh,
                downMwh,
                cost,
                unservedMwh,
                spilledMwh,
                lowestPrice,
                highestPrice);
    }

    public static boolean isTrouble(GateOutcome.@Nullable Status status) {
        return status == GateOutcome.Status.FAILED || status == GateOutcome.Status.MISSED;
    }
}
