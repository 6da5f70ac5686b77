package org.ballast.cli.admin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.ballast.cli.Ballast.on;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.GroupListing;
import org.apache.kafka.clients.admin.NewTopic;
import org.ballast.cli.Ballast;
import org.ballast.cli.cluster.Ports;
import org.ballast.cli.cluster.TestCluster;
import org.ballast.cli.pipeline.TinyGrid;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Namespaces;
import org.ballast.schemas.topic.Topics;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** On the shared broker, which is alone and asks for no rights. */
class NamespaceCommandsTest {
    private final Cluster cluster = TestCluster.fresh();
    private final Admin admin = cluster.admin();

    @TempDir
    Path temp;

    @AfterEach
    void close() {
        admin.close();
    }

    private void make(String name, int partitions, Map<String, String> config) {
        Namespaces.get(
                admin.createTopics(List.of(new NewTopic(cluster.name(name), partitions, (short) 1).configs(config)))
                        .all());
        await().until(() -> topics().contains(cluster.name(name)));
    }

    private List<String> own(Collection<String> names) {
        return names.stream().filter(name -> name.startsWith(cluster.name(""))).toList();
    }

    private List<String> topics() {
        return own(Namespaces.get(admin.listTopics().names()));
    }

    private List<String> groups() {
        return own(Namespaces.get(admin.listGroups().all()).stream()
                .map(GroupListing::groupId)
                .toList());
    }

    private List<String> subjects() {
        return own(cluster.registry().subjects());
    }

    @Test
    void unfitTopicsAreAllNamedBeforeAnythingIsMade() throws IOException {
        make("proposals", 3, Map.of());
        make("journal", 2, Map.of("cleanup.policy", "compact"));
        make("area-shares", 3, Map.of());
        make("sequencer-state", 1, Map.of());
        make("unit-plans", 5, Map.of());
        String[] faults = {
            cluster.name("proposals") + ": 3 partitions where Ballast needs 1",
            cluster.name("area-shares") + ": 3 partitions where Ballast needs 2, as many as the journal",
            cluster.name("journal") + ": compaction would drop records",
            cluster.name("sequencer-state") + ": state would be deleted"
        };

        Ballast.Ended serve = Ballast.run(on(cluster, "serve", TinyGrid.write(temp), "--http-port", 0));
        Ballast.Ended doctor = Ballast.run(on(cluster, "doctor"));

        assertThat(serve.code()).isEqualTo(2);
        assertThat(serve.err()).contains(faults).doesNotContain("unit-plans");
        assertThat(doctor.code()).isEqualTo(1);
        assertThat(doctor.out())
                .contains(faults)
                .contains("warning   " + cluster.name("unit-plans") + ": history is deleted as it ages", "Errors: 4.");
        assertThat(topics()).hasSize(5);
        assertThat(subjects()).isEmpty();
    }

    @Test
    void theDoctorNamesRegistryFaultsAndGoesOnWithoutARegistry() {
        cluster.registry().register(cluster.subject(Topics.GATES), Topics.SUBJECTS.schema());

        Ballast.Ended foreign = Ballast.run(on(
                cluster,
                "doctor",
                "--client-property",
                "auto.register.schemas=false",
                "--client-property",
                "use.latest.version=true"));
        Ballast.Ended away = Ballast.run(
                "doctor",
                "--bootstrap-servers",
                cluster.properties().get("bootstrap.servers"),
                "--namespace",
                cluster.namespace(),
                "--schema-registry-url",
                "http://127.0.0.1:" + Ports.free(1)[0]);

        assertThat(foreign.out())
                .contains(
                        cluster.subject(Topics.GATES) + ": the registry's latest schema is not compatible",
                        "run 'ballast create-namespace'",
                        "warning   use.latest.version",
                        "too few for 3 copies of the journal");
        assertThat(away.out()).contains("ok        brokers: 1 up", "cannot be reached", "Errors: 1.");
        assertThat(subjects()).containsExactly(cluster.subject(Topics.GATES));
    }

    @Test
    void stagesThatStartAtOnceAgreeOnOneNamespace() {
        IntStream.range(0, 4)
                .mapToObj(stage -> Ballast.start(on(cluster, "create-namespace", "--partitions", 2)))
                .toList()
                .forEach(running -> assertThat(running.join()).matches(ended -> ended.code() == 0));
        assertThat(topics()).hasSameSizeAs(Namespaces.TOPICS);
    }

    @Test
    void aMisspeltTopicOrSettingIsRefused() {
        assertThat(Ballast.run(on(cluster, "create-namespace", "--client-property", "topics.jornal.retention.ms=1"))
                        .err())
                .contains("topics.jornal.retention.ms", "journal");
        assertThat(Ballast.run(on(cluster, "create-namespace", "--client-property", "topics.gates.retension.ms=1"))
                        .err())
                .contains(cluster.name("gates"), "retension.ms");
        assertThat(Ballast.run(on(cluster, "create-namespace", "--client-property", "replication.factor=three"))
                        .err())
                .contains("replication.factor must be");
        assertThat(Ballast.run(on(cluster, "create-namespace", "--client-property", "replication.factor=2"))
                        .err())
                .contains("start more brokers");
        assertThat(topics()).isEmpty();
    }

    @Test
    void aNamespaceIsDeletedWholeButOnlyWhenAskedAndNotWhileServed() throws IOException {
        Path scenario = TinyGrid.publish(cluster, temp);
        Cluster neighbour = cluster.in(cluster.namespace() + "-2");
        TinyGrid.publish(neighbour, temp);
        Object[] delete = on(cluster, "delete-namespace", cluster.namespace(), "--yes");
        // With every schema registered beforehand, no stage needs the right to add one.
        try (var unused = Ballast.start(on(
                cluster,
                "serve",
                scenario,
                "--speed",
                600,
                "--http-port",
                0,
                "--client-property",
                "auto.register.schemas=false"))) {
            Ballast.awaitRecord(
                    cluster, Topics.GATES, outcome -> outcome.getStatus().equals("decided"));
            await().atMost(Ballast.PATIENCE)
                    .untilAsserted(() -> assertThat(groups())
                            .as("a stage's group is missing from StageGroups")
                            .containsExactlyInAnyOrderElementsOf(StageGroups.names(cluster)));
            assertThat(topics())
                    .as("a store is missing from Changelogs.ALL")
                    .containsExactlyInAnyOrderElementsOf(
                            Namespaces.TOPICS.stream().map(cluster::name).toList());

            Ballast.Ended refused = Ballast.run(delete);
            assertThat(refused.code()).isEqualTo(2);
            assertThat(refused.err()).contains("is being served by sequencer, streams-bsp");
            assertThat(Ballast.succeed(on(cluster, "doctor", "--client-property", "replication.factor=1")))
                    .contains("Errors: 0. Warnings: 0.", "READ and WRITE allowed", "the registry holds");
        }
        make("someone-elses", 1, Map.of());
        await().atMost(Ballast.PATIENCE).pollInterval(Duration.ofSeconds(1)).untilAsserted(() -> {
            Ballast.Ended unconfirmed = Ballast.run(on(cluster, "delete-namespace", cluster.namespace()));
            assertThat(unconfirmed.err()).contains("--yes: is needed");
            assertThat(unconfirmed.out()).contains("topic    " + cluster.name("streams-bsp-fleet-changelog"));
        });
        assertThat(Ballast.run(on(neighbour, "delete-namespace", cluster.namespace(), "--yes"))
                        .err())
                .contains("names another namespace");
        assertThat(topics()).hasSize(Namespaces.TOPICS.size() + 1);

        Ballast.succeed(delete);

        await().untilAsserted(() -> assertThat(topics()).containsExactly(cluster.name("someone-elses")));
        assertThat(groups()).isEmpty();
        assertThat(subjects()).isEmpty();
        assertThat(Ballast.succeed(on(neighbour, "tail", "units"))).contains("coal");
        assertThat(Ballast.run(delete).code()).isEqualTo(2);
        Ballast.succeed(on(cluster, "create-namespace", "--partitions", 1));
        assertThat(subjects()).hasSameSizeAs(Namespaces.TOPICS);
        assertThat(Ballast.read(cluster, Topics.JOURNAL)).isEmpty();
    }
}
