package org.ballast.dashboard.health;

import io.prometheus.metrics.model.registry.Collector;
import io.prometheus.metrics.model.snapshots.ClassicHistogramBuckets;
import io.prometheus.metrics.model.snapshots.HistogramSnapshot;
import io.prometheus.metrics.model.snapshots.HistogramSnapshot.HistogramDataPointSnapshot;
import org.ballast.model.name.Labels;
import org.ballast.schemas.stage.GateLatencies;

/** A stage's gate latencies as a Prometheus histogram for each process. */
record GateLatencyCollector(String stage, GateLatencies latencies) implements Collector {
    @Override
    public HistogramSnapshot collect() {
        var snapshot = HistogramSnapshot.builder()
                .name("ballast_gate_latency_seconds")
                .help("Wall time from a gate to its outcome.");
        latencies
                .byProcess()
                .forEach((process, histogram) -> snapshot.dataPoint(HistogramDataPointSnapshot.builder()
                        .labels(io.prometheus.metrics.model.snapshots.Labels.of(
                                "stage", stage, "process", Labels.of(process)))
                        .classicHistogramBuckets(ClassicHistogramBuckets.of(GateLatencies.EDGES, histogram.counts()))
                        .sum(histogram.totalSeconds())
                        .build()));
        return snapshot.build();
    }
}
