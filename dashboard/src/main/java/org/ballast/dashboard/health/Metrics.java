package org.ballast.dashboard.health;

import io.javalin.config.RoutesConfig;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.jvm.JvmGcMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.ballast.dashboard.web.Route;
import org.ballast.model.name.Labels;
import org.ballast.schemas.stage.Stage;
import org.ballast.schemas.stage.StageStatus;

/** Prometheus metrics of a process: each stage's status and figures, Kafka's clients' and the JVM's. */
public final class Metrics implements AutoCloseable {
    private record Key(String name, Tags tags) {}

    private final List<Stage> stages;
    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final JvmGcMetrics collections = new JvmGcMetrics();
    private final Map<Key, Double> values = new ConcurrentHashMap<>();

    public Metrics(List<Stage> stages) {
        this.stages = List.copyOf(stages);
        Stream.of(
                        collections,
                        new JvmMemoryMetrics(),
                        new JvmThreadMetrics(),
                        new ProcessorMetrics(),
                        new UptimeMetrics())
                .forEach(binder -> binder.bindTo(registry));
        registry.getPrometheusRegistry().register(new KafkaClientCollector());
        stages.forEach(stage -> stage.gateLatencies()
                .ifPresent(latencies ->
                        registry.getPrometheusRegistry().register(new GateLatencyCollector(stage.name(), latencies))));
    }

    public void serve(RoutesConfig routes) {
        Route.of(Route.Audience.OVERSEERS, "Metrics for Prometheus.", "text/plain")
                .get(
                        routes,
                        "/metrics",
                        request -> request.contentType("text/plain; version=0.0.4; charset=utf-8")
                                .result(scrape()));
    }

    private synchronized String scrape() {
        for (Stage stage : stages) {
            StageStatus status = stage.status();
            Tags tags = Tags.of("stage", stage.name());
            for (StageStatus.State state : StageStatus.State.values()) {
                set("stage_state", tags.and("state", Labels.of(state)), state == status.state() ? 1 : 0);
            }
            set("stage_alive", tags, status.state().isAlive() ? 1 : 0);
            set("stage_ready", tags, status.state().isReady() ? 1 : 0);
            set("stage_processed_total", tags, (double) status.processed());
            set("stage_lag_records", tags, (double) status.lag());
            Instant marketTime = status.marketTime();
            if (marketTime != null) {
                set("market_time_epoch_seconds", tags, marketTime.toEpochMilli() / 1000.0);
            }
            status.figures().forEach((name, value) -> set(name, tags, value));
        }
        return registry.scrape();
    }

    /** A stage may report a figure for the first time at any moment, so meters are made as they are met. */
    private void set(String name, Tags tags, double value) {
        var key = new Key(name, tags);
        if (values.put(key, value) != null) {
            return;
        }
        ToDoubleFunction<Map<Key, Double>> read = all -> all.getOrDefault(key, Double.NaN);
        if (name.endsWith("_total")) {
            FunctionCounter.builder("ballast_" + name, values, read).tags(tags).register(registry);
        } else {
            Gauge.builder("ballast_" + name, values, read).tags(tags).register(registry);
        }
    }

    @Override
    public void close() {
        collections.close();
        registry.close();
    }
}
