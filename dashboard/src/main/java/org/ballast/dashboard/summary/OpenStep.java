package org.ballast.dashboard.summary;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.ballast.model.gate.BalancingProcess;
import org.jspecify.annotations.Nullable;

/** One area on a step that a later gate may still change. */
final class OpenStep {
    /**
     * Cover that a cut took away.
     *
     * @param process null for a border's flow, which either market may have put there
     */
    record TakenBack(Instant time, @Nullable BalancingProcess process, double mw) {}

    final double[] covered = new double[BalancingProcess.values().length];
    final Map<Coverage.Line, Double> prices = new HashMap<>();
    final List<TakenBack> takenBack = new ArrayList<>();
    double need = Double.NaN;
    Instant needSeenAt = Instant.MIN;
    double unservedMwh;
    double spilledMwh;
    double shortfallCost;

    double covered() {
        return Arrays.stream(covered).sum();
    }

    double by(BalancingProcess process) {
        return covered[index(process)];
    }

    void cover(BalancingProcess process, double mw) {
        covered[index(process)] += mw;
    }

    /** A gate that came after a cut saw its need again, and that must not count twice. */
    void applyCuts() {
        BalancingProcess market = Math.abs(by(BalancingProcess.MFRR)) > Math.abs(by(BalancingProcess.RR))
                ? BalancingProcess.MFRR
                : BalancingProcess.RR;
        for (TakenBack cut : takenBack) {
            cover(Objects.requireNonNullElse(cut.process(), market), -cut.mw());
            need -= cut.time().isAfter(needSeenAt) ? 0 : cut.mw();
        }
    }

    @SuppressWarnings("EnumOrdinal") // The array is never stored.
    private static int index(BalancingProcess process) {
        return process.ordinal();
    }
}
