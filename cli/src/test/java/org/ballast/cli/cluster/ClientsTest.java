package org.ballast.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.ballast.avro.RejectedRecord;
import org.ballast.avro.SubjectRecord;
import org.ballast.cli.Ballast;
import org.ballast.dashboard.WebServer;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Namespaces;
import org.ballast.schemas.topic.Topics;
import org.junit.jupiter.api.Test;

/** Kafka's clients as Ballast makes them, seen through a process's HTTP port. */
class ClientsTest {
    private final Cluster cluster = TestCluster.fresh();

    private WebServer serve(boolean dashboard) {
        return WebServer.start(cluster, new WebServer.Options("127.0.0.1", 0, null, dashboard), List.of());
    }

    private static double metric(WebServer server, String series) throws IOException, InterruptedException {
        return Ballast.get(server.url() + "/metrics")
                .body()
                .lines()
                .filter(line -> line.startsWith(series + " "))
                .mapToDouble(line -> Double.parseDouble(line.substring(series.length())))
                .findFirst()
                .orElse(Double.NaN);
    }

    @Test
    void aProducerCompressesAndItsMetricsLastAsLongAsItDoes() throws Exception {
        Namespaces.create(cluster, 1);
        try (WebServer server = serve(false)) {
            String client = "{client_id=\"producer-" + cluster.name("counted") + "\"}";
            try (var producer = cluster.transactionalProducer("counted")) {
                producer.beginTransaction();
                IntStream.range(0, 3)
                        .mapToObj(index -> producer.send(
                                cluster.record(Topics.SUBJECTS, "key", new SubjectRecord("a".repeat(10_000)))))
                        .toList()
                        .forEach(Namespaces::get);
                producer.commitTransaction();

                assertThat(metric(server, "kafka_producer_record_send_total" + client))
                        .isEqualTo(3);
                assertThat(metric(server, "kafka_producer_compression_rate_avg" + client))
                        .isLessThan(0.1);
            }
            assertThat(metric(server, "kafka_producer_record_send_total" + client))
                    .isNaN();
        }
    }

    @Test
    void theDashboardFollowsANamespaceThatLacksATopicAndTakesItUpLater() throws Exception {
        Namespaces.create(cluster, 1);
        try (Admin admin = cluster.admin()) {
            Namespaces.get(
                    admin.deleteTopics(List.of(cluster.name(Topics.REJECTED))).all());
            await().until(() -> !Namespaces.get(admin.listTopics().names()).contains(cluster.name(Topics.REJECTED)));
        }
        try (WebServer server = serve(true);
                var producer = cluster.producer()) {
            await().atMost(Duration.ofMinutes(1))
                    .until(() -> Ballast.get(server.url() + "/health/ready")
                            .body()
                            .contains("following " + cluster.namespace()));

            Namespaces.create(cluster, 1);
            Namespaces.get(producer.send(cluster.record(
                    Topics.REJECTED, "key", new RejectedRecord(Instant.EPOCH, "units", "key", "why", 0, 0L, null))));

            await().atMost(Duration.ofMinutes(1))
                    .until(() -> metric(server, "ballast_stage_processed_total{stage=\"dashboard\"}") == 1);
        }
    }
}
