package org.ballast.cli.admin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.apache.kafka.server.policy.CreateTopicPolicy;
import org.ballast.cli.Ballast;
import org.ballast.cli.cluster.EmbeddedBroker;
import org.ballast.cli.cluster.EmbeddedRegistry;
import org.ballast.cli.cluster.Ports;
import org.ballast.schemas.registry.RegistryClient;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Namespaces;
import org.ballast.schemas.topic.Topic;
import org.ballast.schemas.topic.Topics;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** Three brokers with logins, access lists and a policy on new topics, as a hosted cluster has. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class HostedClusterTest {
    private static final String LOGIN =
            "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"%s\" password=\"test\"";
    private static final List<EmbeddedBroker> BROKERS = new ArrayList<>();

    @TempDir
    static Path temp;

    private static EmbeddedRegistry registry;
    private static int[] ports;
    private static Admin admin;

    /** Confluent Cloud's least segment size, and its fixed codec. */
    public static final class Policy implements CreateTopicPolicy {
        @Override
        public void validate(RequestMetadata topic) {
            if (topic.topic().startsWith("__")) {
                return;
            }
            if (Long.parseLong(topic.configs().getOrDefault("segment.bytes", "104857600")) < 52_428_800
                    || topic.configs().containsKey("compression.type")) {
                throw new PolicyViolationException("segment.bytes or compression.type is not allowed.");
            }
        }

        @Override
        public void configure(Map<String, ?> unused) {}

        @Override
        public void close() {}
    }

    @BeforeAll
    static void start() throws IOException {
        ports = Ports.free(4);
        registry = new EmbeddedRegistry(temp.resolve("schemas.json"), 0);
        for (int node = 1; node <= 3; node++) {
            var config = new HashMap<String, String>();
            config.put("node.id", String.valueOf(node));
            config.put("listener.security.protocol.map", "CLIENT:SASL_PLAINTEXT,CONTROLLER:PLAINTEXT");
            config.put("sasl.enabled.mechanisms", "PLAIN");
            config.put("sasl.mechanism.inter.broker.protocol", "PLAIN");
            config.put(
                    "listener.name.client.plain.sasl.jaas.config",
                    LOGIN.formatted("admin") + " user_admin=\"test\" user_guest=\"test\";");
            config.put("authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer");
            config.put("super.users", "User:admin;User:ANONYMOUS");
            config.put("create.topic.policy.class.name", Policy.class.getName());
            config.put("offsets.topic.replication.factor", "2");
            config.put("transaction.state.log.replication.factor", "4");
            if (node > 1) {
                config.put("process.roles", "broker");
                config.put("listeners", "CLIENT://127.0.0.1:" + ports[node]);
            }
            BROKERS.add(EmbeddedBroker.start(temp.resolve("broker-" + node), ports[node], ports[0], config));
        }
        admin = new Cluster(properties("admin"), "any").admin();
        await().until(() -> Namespaces.get(admin.describeCluster().nodes()).size() == 3);
    }

    @AfterAll
    static void stop() {
        admin.close();
        registry.close();
        Collections.reverse(BROKERS);
        BROKERS.forEach(EmbeddedBroker::close);
    }

    private static Map<String, String> properties(String user) {
        return Map.of(
                "bootstrap.servers",
                "127.0.0.1:" + ports[1],
                RegistryClient.URL,
                registry.url(),
                "security.protocol",
                "SASL_PLAINTEXT",
                "sasl.mechanism",
                "PLAIN",
                "sasl.jaas.config",
                LOGIN.formatted(user) + ";");
    }

    /** The command's words are parted by spaces. */
    private static Ballast.Ended run(String user, String command, String... properties) {
        return Ballast.run(Stream.concat(
                        Stream.of(command.split(" ")),
                        Stream.concat(properties(user).entrySet().stream().map(Object::toString), Stream.of(properties))
                                .flatMap(property -> Stream.of("--client-property", property)))
                .toArray());
    }

    private static ConfigResource topic(String name) {
        return new ConfigResource(ConfigResource.Type.TOPIC, name);
    }

    private static String setting(String topic, String name) {
        return Namespaces.get(admin.describeConfigs(List.of(topic(topic))).all())
                .get(topic(topic))
                .get(name)
                .value();
    }

    private static int copies(String topic) {
        return Namespaces.get(admin.describeTopics(List.of(topic)).allTopicNames())
                .get(topic)
                .partitions()
                .get(0)
                .replicas()
                .size();
    }

    private static void allowGuest(ResourceType type, AclOperation operation) {
        Namespaces.get(admin.createAcls(List.of(new AclBinding(
                        new ResourcePattern(type, "grid.", PatternType.PREFIXED),
                        new AccessControlEntry("User:guest", "*", operation, AclPermissionType.ALLOW))))
                .all());
    }

    @Test
    @Order(1)
    void onAFreshClusterTheDoctorFindsWhatWouldGoWrongAndLeavesNoTrace() {
        Ballast.Ended doctor = run("admin", "doctor", "topics.subjects.segment.bytes=16777216");

        assertThat(doctor.code()).isEqualTo(1);
        assertThat(doctor.out())
                .contains(
                        "ok        brokers: 3 up",
                        "error     ballast.subjects: cannot be made: segment.bytes or compression.type is not allowed",
                        "error     __transaction_state: the brokers cannot make it with 4 copies",
                        "warning   __consumer_offsets: fewer copies",
                        "Errors: 2. Warnings: 1.");
        assertThat(Namespaces.get(admin.listTopics(new ListTopicsOptions().listInternal(true))
                        .names()))
                .isEmpty();
        assertThat(new RegistryClient(properties("admin")).subjects()).isEmpty();
    }

    @Test
    @Order(2)
    void everyTopicGetsThreeCopiesWithTwoInSyncUnlessOverridden() {
        Ballast.Ended made = run(
                "admin",
                "create-namespace --namespace grid --partitions 1",
                "topic.retention.bytes=-1",
                "topic.max.message.bytes=2000000",
                "topics.bsp.orders.retention.ms=604800000",
                "topics.stage-status.replication.factor=1",
                "topics.stage-status.segment.ms=");

        assertThat(made.code()).as(made.err()).isZero();
        for (Topic<?> topic : Namespaces.TOPICS) {
            String name = "grid." + topic.name();
            assertThat(List.of(copies(name), setting(name, "min.insync.replicas"), setting(name, "max.message.bytes")))
                    .as(name)
                    .isEqualTo(
                            topic.equals(Topics.STAGE_STATUS)
                                    ? List.of(1, "1", "2000000")
                                    : List.of(3, "2", "2000000"));
        }
        assertThat(List.of(
                        setting("grid.bsp-orders", "retention.ms"),
                        setting("grid.journal", "retention.ms"),
                        setting("grid.stage-status", "segment.ms")))
                .containsExactly("604800000", "-1", "604800000");
    }

    @Test
    @Order(3)
    void settingsThatHaveDriftedAreNamed() {
        Namespaces.get(admin.incrementalAlterConfigs(Map.of(
                        topic("grid.journal"),
                        Stream.of(
                                        new ConfigEntry("min.insync.replicas", "1"),
                                        new ConfigEntry("unclean.leader.election.enable", "true"),
                                        new ConfigEntry("max.message.bytes", "100000"))
                                .map(entry -> new AlterConfigOp(entry, AlterConfigOp.OpType.SET))
                                .toList()))
                .all());

        await().untilAsserted(() -> assertThat(run("admin", "doctor --namespace grid", "topics.gates.retention.ms=5")
                        .out())
                .contains(
                        "grid.journal: a write counts once a single copy has it",
                        "grid.journal: a copy that lacks committed records",
                        "grid.journal: the largest records",
                        "grid.stage-status: 1 copy where 3 are wanted",
                        "grid.bsp-orders: history is deleted",
                        "grid.gates: retention.ms is -1"));
    }

    @Test
    @Order(4)
    void missingRightsAreNamedAndNeitherCreateNorDeleteIsNeededToStart() {
        assertThat(run("guest", "doctor --namespace grid").out())
                .contains(
                        "grant CREATE on topics that start with 'grid.'",
                        "grant READ on groups that start with 'grid.'",
                        "grant WRITE on transactional ids that start with 'grid.'");

        allowGuest(ResourceType.TOPIC, AclOperation.READ);
        await().untilAsserted(
                        () -> assertThat(run("guest", "doctor --namespace grid").out())
                                .contains("grant WRITE on topics that start with 'grid.'", "grant DESCRIBE_CONFIGS")
                                .doesNotContain("grant CREATE"));
        assertThat(run("guest", "create-namespace --namespace grid").code()).isZero();
        assertThat(run("guest", "delete-namespace grid --yes").code())
                .as("it cannot see whether the stages run")
                .isNotZero();

        allowGuest(ResourceType.GROUP, AclOperation.READ);
        await().atMost(Duration.ofMinutes(1))
                .untilAsserted(() -> assertThat(
                                run("guest", "delete-namespace grid --yes").err())
                        .contains("grant DELETE"));
        assertThat(copies("grid.journal")).isEqualTo(3);
    }

    @Test
    @Order(5)
    void aBrokerThatIsDownIsNamedAndCostsANewNamespaceNoCopy() {
        BROKERS.remove(2).close();

        await().atMost(Duration.ofMinutes(1))
                .untilAsserted(
                        () -> assertThat(run("admin", "doctor --namespace grid").out())
                                .contains("2 of 3 are up", "a copy is out of sync"));
        assertThat(run("admin", "doctor --namespace later").out()).doesNotContain("cannot be made");
        assertThat(run("admin", "create-namespace --namespace later --partitions 1")
                        .code())
                .isZero();
        assertThat(copies("later.journal")).isEqualTo(3);
    }
}
