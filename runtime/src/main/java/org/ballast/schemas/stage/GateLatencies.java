package org.ballast.schemas.stage;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.GateOutcome;

/** How long each process's decisions have taken since this program started. It may be used from any thread. */
public final class GateLatencies {
    /** The upper edges of the buckets, in seconds. */
    public static final List<Double> EDGES = List.of(
            0.05, 0.1, 0.25, 0.5, 1.0, 2.5, 5.0, 10.0, 30.0, 60.0, 120.0, 300.0, 600.0, Double.POSITIVE_INFINITY);

    /**
     * One process's decisions.
     *
     * @param counts for each edge, those above the edge before it and up to this one
     */
    public record Histogram(List<Long> counts, double totalSeconds) {
        private Histogram with(double seconds) {
            var more = new ArrayList<>(counts);
            int bucket = (int) EDGES.stream().filter(edge -> edge < seconds).count();
            more.set(bucket, more.get(bucket) + 1);
            return new Histogram(List.copyOf(more), totalSeconds + seconds);
        }
    }

    private final Map<BalancingProcess, Histogram> histograms = new EnumMap<>(BalancingProcess.class);

    /** Every process starts at 0, so that its first decision shows as an increase. */
    public GateLatencies() {
        for (BalancingProcess process : BalancingProcess.values()) {
            histograms.put(process, new Histogram(Collections.nCopies(EDGES.size(), 0L), 0));
        }
    }

    /** A gate that was only closed, or was missed, has waited for no decision and is left out. */
    public synchronized void add(GateOutcome outcome) {
        if (outcome.status() != GateOutcome.Status.CLOSED && outcome.status() != GateOutcome.Status.MISSED) {
            histograms.computeIfPresent(
                    outcome.gate().process(),
                    (process, before) -> before.with(outcome.took().toMillis() / 1000.0));
        }
    }

    public synchronized Map<BalancingProcess, Histogram> byProcess() {
        return new EnumMap<>(histograms);
    }
}
