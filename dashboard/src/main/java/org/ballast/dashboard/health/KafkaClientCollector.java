package org.ballast.dashboard.health;

import io.prometheus.metrics.model.registry.MultiCollector;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.CounterSnapshot.CounterDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot.GaugeDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.lang.management.ManagementFactory;
import java.util.ConcurrentModificationException;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import javax.management.Attribute;
import javax.management.JMException;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanServer;
import javax.management.ObjectName;

/**
 * The metrics of the Kafka clients that are open in this process. They are read from JMX, where every client puts
 * them, even those inside Kafka Streams. Figures by node, topic, partition or task are left out, to bound the series.
 */
final class KafkaClientCollector implements MultiCollector {
    private static final Set<String> DOMAINS = Set.of("kafka.producer", "kafka.consumer", "kafka.streams");
    private static final Set<String> OWNERS = Set.of("client-id", "thread-id");
    private static final String TOTAL = "_total";

    private final MBeanServer beans = ManagementFactory.getPlatformMBeanServer();

    @Override
    public MetricSnapshots collect() {
        var values = new TreeMap<String, Map<Labels, Double>>();
        for (ObjectName bean : beans.queryNames(null, null)) {
            if (DOMAINS.contains(bean.getDomain())
                    && bean.getKeyPropertyListString().split(",", -1).length == 2) {
                OWNERS.stream()
                        .filter(owner -> bean.getKeyProperty(owner) != null)
                        .forEach(owner -> read(bean, owner, values));
            }
        }
        return new MetricSnapshots(values.entrySet().stream()
                .map(metric -> snapshot(metric.getKey(), metric.getValue()))
                .toList());
    }

    /** The attribute {@code record-send-total} of the type {@code producer-metrics} is {@code kafka_producer_record_send_total}. */
    private void read(ObjectName bean, String owner, Map<String, Map<Labels, Double>> values) {
        String type = String.valueOf(bean.getKeyProperty("type"));
        if (!type.endsWith("-metrics")) {
            return;
        }
        String id = bean.getKeyProperty(owner);
        Labels labels = Labels.of(owner.replace('-', '_'), id.startsWith("\"") ? ObjectName.unquote(id) : id);
        try {
            String[] names = Stream.of(beans.getMBeanInfo(bean).getAttributes())
                    .map(MBeanAttributeInfo::getName)
                    .toArray(String[]::new);
            for (Attribute attribute : beans.getAttributes(bean, names).asList()) {
                if (attribute.getValue() instanceof Number number && Double.isFinite(number.doubleValue())) {
                    String name =
                            ("kafka-" + type.replaceFirst("metrics$", "") + attribute.getName()).replaceAll("\\W", "_");
                    values.computeIfAbsent(name, first -> new HashMap<>()).put(labels, number.doubleValue());
                }
            }
        } catch (JMException | ConcurrentModificationException changing) {
            // The client is opening or closing; the next scrape sees the result.
        }
    }

    private static MetricSnapshot snapshot(String name, Map<Labels, Double> values) {
        if (name.endsWith(TOTAL)) {
            var counter = CounterSnapshot.builder().name(name.substring(0, name.length() - TOTAL.length()));
            values.forEach((labels, value) -> counter.dataPoint(CounterDataPointSnapshot.builder()
                    .labels(labels)
                    .value(Math.max(0, value))
                    .build()));
            return counter.build();
        }
        var gauge = GaugeSnapshot.builder().name(name);
        values.forEach((labels, value) -> gauge.dataPoint(
                GaugeDataPointSnapshot.builder().labels(labels).value(value).build()));
        return gauge.build();
    }
}
