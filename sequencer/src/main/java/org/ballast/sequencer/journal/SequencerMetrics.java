package org.ballast.sequencer.journal;

import java.time.Instant;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.ballast.model.decision.Margin;
import org.ballast.model.decision.MechanismResult;
import org.ballast.model.decision.Proposal;
import org.ballast.model.decision.Solve;
import org.ballast.model.gate.GateOutcome;
import org.ballast.model.name.Labels;
import org.ballast.schemas.stage.GateLatencies;
import org.ballast.schemas.stage.StageStatus;
import org.ballast.schemas.stage.StageThread;
import org.ballast.sequencer.gate.MarginAlerts;
import org.ballast.sequencer.source.Arrival;
import org.jspecify.annotations.Nullable;

/** What the sequencer counts for dashboards and alerts. */
final class SequencerMetrics {
    private final Map<String, Double> values = new ConcurrentHashMap<>();
    private final AtomicLong taken = new AtomicLong();
    private final GateLatencies latencies = new GateLatencies();
    private volatile long lag;
    private volatile @Nullable Instant marketTime;

    /** Counters start at 0, so that their first increase can be seen. */
    SequencerMetrics() {
        Stream.of(
                        "activations_total",
                        "rejected_total",
                        "notices_set_aside_total",
                        "input_missed_gate_total",
                        "unserved_mwh_total",
                        "spilled_mwh_total",
                        "solves_at_time_limit_total",
                        "margin_alerts_total",
                        "margin_beyond_running_mw",
                        "margin_beyond_startable_mw",
                        "deadline_used_worst_ratio")
                .forEach(name -> add(name, 0));
        Labels.all(GateOutcome.Status.class).forEach(status -> add("gates_" + status + "_total", 0));
    }

    void add(String name, double amount) {
        values.merge(name, amount, Double::sum);
    }

    void set(String name, double value) {
        values.put(name, value);
    }

    void count(Arrival arrival) {
        taken.incrementAndGet();
        if (arrival instanceof Arrival.Received received) {
            set("last_arrival_" + received.topic().name().replace('-', '_') + "_epoch_seconds", (double)
                    arrival.time().getEpochSecond());
        }
    }

    GateLatencies latencies() {
        return latencies;
    }

    void count(GateOutcome outcome) {
        latencies.add(outcome);
        add("gates_" + Labels.of(outcome.status()) + "_total", 1);
        if (!outcome.allowed().isZero()) {
            values.merge(
                    "deadline_used_worst_ratio",
                    (double) outcome.took().toMillis() / outcome.allowed().toMillis(),
                    Math::max);
        }
    }

    void count(Proposal released) {
        add("activations_total", released.activations().size());
        add("notices_set_aside_total", released.solve().setsAside() ? 1 : 0);
        add("solves_at_time_limit_total", released.solve().status() == Solve.Status.FEASIBLE ? 1 : 0);
        if (released instanceof MechanismResult result) {
            result.steps().forEach(step -> {
                add("unserved_mwh_total", step.unservedMwh());
                add("spilled_mwh_total", step.spilledMwh());
            });
        }
    }

    void count(MarginAlerts alerts) {
        set("margin_alerts_total", (double) alerts.raised());
        set("margin_beyond_running_mw", alerts.worstMw(Margin::beyondRunningMw));
        set("margin_beyond_startable_mw", alerts.worstMw(Margin::beyondStartableMw));
    }

    void stand(Instant now, long waiting) {
        marketTime = now.equals(Instant.EPOCH) ? null : now;
        lag = waiting;
    }

    StageStatus status(StageThread thread) {
        return thread.status(taken.get(), lag, marketTime, new TreeMap<>(values));
    }
}
