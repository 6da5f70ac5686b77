package org.ballast.cli.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.kafka.common.TopicPartition;
import org.ballast.avro.SequencerStateRecord;
import org.ballast.cli.Ballast;
import org.ballast.cli.Main;
import org.ballast.cli.cluster.EmbeddedRegistry;
import org.ballast.feeds.scenario.ScenarioReader;
import org.ballast.schemas.registry.RegistryClient;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Namespaces;
import org.ballast.schemas.topic.Topics;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Kills each stage at a seeded moment while the example runs. {@code -Dfaults.kills=36} is the long form, which also kills
 * brokers, of which it has three or {@code -Dfaults.brokers}. {@code -Dfaults.seed} picks other moments.
 */
class FaultTest {
    private static final int KILLS = Integer.getInteger("faults.kills", 5);
    private static final List<String> VICTIMS =
            List.of("sequencer", "streams-bsp", "streams-tso", "clearing", "bm-solver", "broker");
    private static final int BROKERS = Integer.getInteger("faults.brokers", KILLS < VICTIMS.size() ? 1 : 3);

    @TempDir
    Path temp;

    private Processes processes;
    private final Random random = new Random(Long.getLong("faults.seed", 1));

    @BeforeEach
    void prepare() {
        processes = new Processes(temp);
    }

    @AfterEach
    void killAll() {
        processes.close();
    }

    @Test
    void hardKillsLoseAndDoubleNothing() throws Exception {
        Instant from =
                ScenarioReader.read(Ballast.EXAMPLE, List.of()).settings().from();
        List<String> period = List.of("to=" + from.plus(Duration.ofHours(Math.min(24, KILLS))));
        Ballast.succeed(
                "run",
                Ballast.EXAMPLE,
                "--set",
                period.get(0),
                "--engine",
                "direct",
                "--out",
                temp.resolve("undisturbed"));

        try (var registry = new EmbeddedRegistry(temp.resolve("schemas.json"), 0)) {
            var source = new Cluster(
                    Map.of("bootstrap.servers", processes.startBrokers(BROKERS), RegistryClient.URL, registry.url()),
                    "source");
            Cluster target = source.in("target");
            await().atMost(Ballast.PATIENCE).ignoreExceptions().untilAsserted(() -> Namespaces.create(target, 3));
            Namespaces.create(source, 1);
            TinyGrid.publish(
                    source, ScenarioReader.read(Ballast.EXAMPLE, period).inputs());
            for (String stage : VICTIMS.subList(1, 5)) {
                processes.start(
                        stage,
                        Main.class,
                        Ballast.on(target, "serve", "--stages", stage, "--instance", "one", "--http-port", 0));
            }
            processes.start(
                    "sequencer",
                    Main.class,
                    Ballast.on(
                            source,
                            "replay",
                            "--inputs",
                            Ballast.EXAMPLE,
                            "--set",
                            period.get(0),
                            "--into",
                            "target",
                            "--stages",
                            "sequencer",
                            "--instance",
                            "one",
                            "--resume"));

            int midGate = disturb(target);
            await().atMost(Ballast.PATIENCE)
                    .until(() -> !processes.get("sequencer").isAlive());
            assertThat(processes.get("sequencer").exitValue())
                    .as(processes.log("sequencer"))
                    .isZero();
            Ballast.succeed(Ballast.on(target, "export", "--out", temp.resolve("disturbed")));
            System.out.println(KILLS + " hard kills, " + midGate + " of them while a step was open.");
            assertThat(midGate).isGreaterThanOrEqualTo(KILLS / 2);
            assertThat(Ballast.read(target, Topics.ACTIVATIONS))
                    .isNotEmpty()
                    .hasSameSizeAs(Ballast.rows(temp.resolve("undisturbed"), "activations.csv"));
        }
        Ballast.assertSameResults(temp.resolve("disturbed"), temp.resolve("undisturbed"));
    }

    /** Each kill waits for the run to have moved since the last, so that all of them hit it. Counts those mid-gate. */
    private int disturb(Cluster target) throws InterruptedException {
        int midGate = 0;
        var order = new ArrayList<String>();
        try (var states = target.consumer()) {
            states.assign(List.of(new TopicPartition(target.name(Topics.SEQUENCER_STATE), 0)));
            for (int kill = 0; kill < KILLS; kill++) {
                if (order.isEmpty()) {
                    order.addAll(VICTIMS.subList(0, Math.min(KILLS, VICTIMS.size())));
                    Collections.shuffle(order, random);
                }
                SequencerStateRecord state = processes.awaitStates(states, target, 4, each -> each.getMarker() != null);
                assertThat(state.getMarker().getGate().getKind())
                        .as("the run is still going")
                        .isNotEqualTo("end");
                midGate += state.getOpenSince() == null ? 0 : 1;
                Thread.sleep(random.nextInt(120));
                String victim = order.remove(0);
                String name = victim.equals("broker") ? victim + random.nextInt(BROKERS) : victim;
                processes.kill(name);
                processes.restart(name);
            }
        }
        return midGate;
    }
}
