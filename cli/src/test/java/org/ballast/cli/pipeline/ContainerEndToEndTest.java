package org.ballast.cli.pipeline;

import java.io.IOException;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.ballast.schemas.registry.RegistryClient;
import org.ballast.schemas.topic.Cluster;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.Network;
import org.testcontainers.containers.wait.strategy.Wait;
import org.testcontainers.junit.jupiter.Testcontainers;
import org.testcontainers.kafka.KafkaContainer;

/** The same suite on the compose file's images of Kafka and Confluent Schema Registry. */
@Testcontainers(disabledWithoutDocker = true)
class ContainerEndToEndTest extends EndToEndSuite {
    private static final AtomicInteger NAMESPACES = new AtomicInteger();
    private static Network network;
    private static KafkaContainer kafka;
    private static GenericContainer<?> registry;

    @BeforeAll
    static void start() throws IOException {
        network = Network.newNetwork();
        kafka = new KafkaContainer(ComposeTest.service("kafka").path("image").asText())
                .withNetwork(network)
                .withListener("kafka:19092");
        kafka.start();
        registry = new GenericContainer<>(
                        ComposeTest.service("schema-registry").path("image").asText())
                .withNetwork(network)
                .withExposedPorts(8081)
                .waitingFor(Wait.forHttp("/subjects"));
        ComposeTest.service("schema-registry")
                .path("environment")
                .properties()
                .forEach(setting ->
                        registry.addEnv(setting.getKey(), setting.getValue().asText()));
        registry.start();
    }

    @AfterAll
    static void stop() {
        registry.stop();
        kafka.stop();
        network.close();
    }

    @Override
    Cluster fresh() {
        return new Cluster(
                Map.of(
                        "bootstrap.servers",
                        kafka.getBootstrapServers(),
                        RegistryClient.URL,
                        "http://" + registry.getHost() + ":" + registry.getMappedPort(8081)),
                "test-" + NAMESPACES.incrementAndGet());
    }
}
