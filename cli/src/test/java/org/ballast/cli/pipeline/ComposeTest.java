package org.ballast.cli.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.ballast.cli.Ballast;
import org.ballast.cli.Main;
import org.ballast.cli.cluster.Ports;
import org.ballast.cli.cluster.TestCluster;
import org.ballast.schemas.registry.RegistryClient;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Topics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.yaml.snakeyaml.Yaml;

class ComposeTest {
    private static final List<String> STAGES =
            List.of("sequencer", "streams-bsp", "streams-tso", "clearing", "bm-solver", "dashboard");

    @TempDir
    Path temp;

    private static JsonNode services() throws IOException {
        Object compose = new Yaml().load(Files.readString(Ballast.ROOT.resolve("docker-compose.yml")));
        return new ObjectMapper().valueToTree(compose).path("services");
    }

    static JsonNode service(String name) throws IOException {
        return services().required(name);
    }

    @Test
    void theFileIsValidAndPublishesPortsOnLoopbackOnly() throws Exception {
        assertThat(services().findValues("ports").stream()
                        .flatMap(JsonNode::valueStream)
                        .map(JsonNode::asText))
                .hasSize(5)
                .allMatch(port -> port.startsWith("127.0.0.1:"));
        Ballast.Ended check = Ballast.tool(Ballast.ROOT, "docker-compose", "config", "--quiet");
        assumeTrue(check.code() != 127, "docker-compose is not installed");
        assertThat(check.code()).as(check.out()).isZero();
    }

    @Test
    void buildsShareNoImageNameAndEveryLastingServiceRestarts() throws IOException {
        assertThat(services().valueStream().filter(service -> service.has("build")))
                .hasSize(STAGES.size() + 1)
                .noneMatch(service -> service.has("image"));
        assertThat(services()
                        .propertyStream()
                        .filter(service ->
                                !service.getValue().path("restart").asText().equals("unless-stopped"))
                        .map(Map.Entry::getKey))
                .containsExactly("share");
    }

    @Test
    void eachReplicaIsNamedAfterItsHost() throws Exception {
        Path launcher = Files.writeString(temp.resolve("launcher"), "#!/bin/sh\necho \"$BALLAST_INSTANCE|$*\"\n");
        assumeTrue(
                launcher.toFile().setExecutable(true)
                        && Ballast.tool(temp, "uname", "-n").code() == 0,
                "this is no Unix");
        JsonNode service = service("clearing");
        String[] words = Stream.of("entrypoint", "command")
                .flatMap(part -> service.path(part).valueStream())
                .map(word -> word.asText().replace("$$", "$").replace("/opt/ballast/ballast", launcher.toString()))
                .toArray(String[]::new);

        assertThat(Ballast.tool(temp, words).out())
                .isEqualTo(Ballast.tool(temp, "uname", "-n").out().strip() + "|serve --stages clearing\n");
        assertThat(services().findValues("command").toString()).doesNotContain("--instance");
    }

    @Test
    void filesThatOnlyTheirOwnerMayReadReachTheContainersReadable() throws Exception {
        String script = Ballast.ROOT.resolve("deploy/share.sh").toString();
        assumeTrue(
                Ballast.tool(
                                        temp,
                                        "sh",
                                        "-c",
                                        "umask 077; mkdir -p deploy/prometheus deploy/grafana/dashboards; echo a >deploy/prometheus/alerts.yml")
                                .code()
                        == 0,
                "this is no Unix");
        assertThat(Ballast.tool(temp, "sh", script, "deploy", "shared").out()).contains("deploy/token is missing");

        Ballast.Ended shared =
                Ballast.tool(temp, "sh", "-c", "umask 077; echo word >deploy/token; sh \"$0\" deploy shared", script);

        assertThat(shared.code()).as(shared.out()).isZero();
        assertThat(temp.resolve("shared/secrets/ballast_token")).hasContent("word");
        try (Stream<Path> files = Files.walk(temp.resolve("shared"))) {
            assertThat(files)
                    .hasSize(7)
                    .allSatisfy(file -> assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                            .endsWith(Files.isDirectory(file) ? "r-x" : "r--"));
        }
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(temp.resolve("deploy/token"))))
                .isEqualTo("rw-------");
    }

    /** Only addresses differ from the containers': the environment's, and where the secret is mounted. */
    @Test
    void itsCommandsRunAsPlainProcessesAndActivateTheDemoFeed() throws Exception {
        Cluster cluster = TestCluster.fresh();
        Path token = Files.writeString(temp.resolve("token"), "a-token-for-this-test\n");
        int[] ports = Ports.free(STAGES.size() + 1);
        var processes = new ArrayList<Process>();
        try {
            for (String name : STAGES) {
                processes.add(start(name, cluster, ports[STAGES.indexOf(name)], token));
            }
            for (int stage = 0; stage < STAGES.size(); stage++) {
                String url = "http://127.0.0.1:" + ports[stage] + "/health/ready";
                Process process = processes.get(stage);
                Path log = temp.resolve(STAGES.get(stage) + ".log");
                await(STAGES.get(stage))
                        .failFast(() -> assertThat(process.isAlive())
                                .as(Files.readString(log))
                                .isTrue())
                        .atMost(Ballast.PATIENCE)
                        .pollInterval(Duration.ofSeconds(1))
                        .ignoreExceptions()
                        .until(() -> Ballast.get(url).statusCode() == 200);
            }
            processes.add(start("demo-feed", cluster, ports[STAGES.size()], token));
            Ballast.awaitRecord(cluster, Topics.ACTIVATIONS, any -> true);
            Ballast.awaitRecord(
                    cluster,
                    Topics.MECHANISM_RESULTS,
                    result -> result.getSolve().getStatus().equals("optimal"));
            assertThat(Ballast.read(cluster, Topics.REJECTED)).isEmpty();
            assertThat(processes).allMatch(Process::isAlive);
        } finally {
            processes.forEach(Process::destroyForcibly);
        }
    }

    private Process start(String name, Cluster cluster, int port, Path token) throws IOException {
        JsonNode service = service(name);
        Map<String, String> environment = new HashMap<>(Map.of(
                "BALLAST_BOOTSTRAP_SERVERS",
                cluster.properties().get("bootstrap.servers").toString(),
                "BALLAST_SCHEMA_REGISTRY_URL",
                cluster.properties().get(RegistryClient.URL).toString(),
                "BALLAST_HTTP_HOST",
                "127.0.0.1",
                "BALLAST_HTTP_PORT",
                String.valueOf(port)));
        assertThat(service.path("environment").fieldNames())
                .toIterable()
                .containsExactlyInAnyOrderElementsOf(environment.keySet());
        environment.put("BALLAST_NAMESPACE", cluster.namespace());
        return Ballast.spawn(
                Main.class,
                temp.resolve(name + ".log"),
                environment,
                service.path("command")
                        .valueStream()
                        .map(word -> word.asText().replace("/run/secrets/ballast_token", token.toString()))
                        .toArray());
    }
}
