package org.ballast.cli.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.ballast.cli.Ballast.awaitRecord;
import static org.ballast.cli.Ballast.on;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.ballast.avro.SequencerStateRecord;
import org.ballast.cli.Ballast;
import org.ballast.cli.Main;
import org.ballast.cli.cluster.EmbeddedRegistry;
import org.ballast.cli.cluster.Ports;
import org.ballast.cli.cluster.Publisher;
import org.ballast.feeds.scenario.ScenarioReader;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.schemas.registry.RegistryClient;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Namespaces;
import org.ballast.schemas.topic.Topics;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/**
 * Disturbs the live service on three brokers with TLS and SASL, each time while a step is open. {@code -Dfaults.live=200}
 * is the long form, {@code -Dfaults.minutes} ends it early, and {@code -Dfaults.seed} picks other faults.
 */
class LiveFaultTest {
    private static final int LONG_FORM = Integer.getInteger("faults.live", 0);
    private static final String SECRET = "secret-of-this-test";
    private static final String LOGIN =
            "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"ballast\" password=\"" + SECRET
                    + "\"";
    private static final List<String> STAGES = List.of("sequencer", "streams-bsp,streams-tso", "clearing,bm-solver");
    private static final Instant END = Live.at("00:00").plus(Duration.ofDays(1000));

    /** With its share of the long form, in hundredths. */
    private enum Fault {
        FREEZE(50),
        FREEZE_BROKER(25),
        REGISTRY_AWAY(15),
        FREEZE_PAST_DEADLINE(3),
        KILL(6),
        KILL_BROKER(1),
        FULL_STOP(0);

        final int share;

        Fault(int share) {
            this.share = share;
        }
    }

    @TempDir(cleanup = CleanupMode.ON_SUCCESS)
    Path temp;

    private final Random random = new Random(Long.getLong("faults.seed", 1));
    private final int registryPort = Ports.free(1)[0];
    private Processes processes;
    private EmbeddedRegistry registry;
    private Cluster cluster;

    @BeforeEach
    void startCluster() throws Exception {
        processes = new Processes(temp);
        registry = new EmbeddedRegistry(temp.resolve("schemas.json"), registryPort);
        String keys = temp.resolve("keys.p12").toString();
        assertThat(Ballast.tool(
                                temp,
                                Path.of(System.getProperty("java.home"), "bin", "keytool")
                                        .toString(),
                                "-genkeypair",
                                "-keyalg",
                                "EC",
                                "-dname",
                                "CN=broker",
                                "-ext",
                                "san=ip:127.0.0.1",
                                "-keystore",
                                keys,
                                "-storepass",
                                SECRET)
                        .code())
                .isZero();
        String brokers = processes.startBrokers(
                3,
                "listener.security.protocol.map=CLIENT:SASL_SSL,CONTROLLER:PLAINTEXT",
                "sasl.enabled.mechanisms=PLAIN",
                "sasl.mechanism.inter.broker.protocol=PLAIN",
                "listener.name.client.plain.sasl.jaas.config=" + LOGIN + " user_ballast=\"" + SECRET + "\";",
                "ssl.keystore.location=" + keys,
                "ssl.keystore.password=" + SECRET,
                "ssl.truststore.location=" + keys,
                "ssl.truststore.password=" + SECRET,
                "offsets.retention.minutes=1",
                "offsets.retention.check.interval.ms=1000");
        Map<String, String> client = Map.of(
                "bootstrap.servers",
                brokers,
                RegistryClient.URL,
                registry.url(),
                "security.protocol",
                "SASL_SSL",
                "sasl.mechanism",
                "PLAIN",
                "sasl.jaas.config",
                LOGIN + ";",
                "ssl.truststore.location",
                keys,
                "ssl.truststore.password",
                SECRET);
        Files.write(
                temp.resolve("client.properties"),
                client.entrySet().stream().map(Object::toString).toList());
        cluster = new Cluster(client, "live");
        await().atMost(Ballast.PATIENCE).ignoreExceptions().untilAsserted(() -> Namespaces.create(cluster, 2));
    }

    @AfterEach
    void stopCluster() {
        processes.close();
        registry.close();
    }

    private Object[] command(Object... arguments) {
        return on(cluster, EndToEndSuite.with(arguments, "--client-config", temp.resolve("client.properties")));
    }

    @Test
    void nothingIsLostDoubledOrLateInSilence() throws Exception {
        Path scenario = TinyGrid.write(temp);
        TinyGrid.publish(cluster, ScenarioReader.read(scenario, List.of()).inputs());
        declare("coal", Series.PLAN, Live.at("00:00"), 150);
        declare("gas", Series.PLAN, Live.at("00:00"), 0);
        declare("town", Series.FORECAST, Live.at("00:00"), -160);
        for (String stages : STAGES) {
            processes.start(
                    stages,
                    Main.class,
                    command(
                            "serve",
                            scenario,
                            "--stages",
                            stages,
                            "--instance",
                            "one",
                            "--http-port",
                            0,
                            "--start",
                            "2030-01-07T09:00:00Z",
                            "--speed",
                            900,
                            "--set",
                            "processes=[mfrr,bm]",
                            "--set",
                            "bm.look_ahead=0",
                            "--set",
                            "bm.time_limit=PT2S",
                            "--set",
                            "mfrr.time_limit=PT2S"));
        }

        Map<Fault, Integer> faults = disturb();

        var history = new LiveHistory(cluster, temp);
        history.assertEverythingAppearsOnce();
        history.assertNoLateReleaseIsUnmarked();
        // Each fault adds about a quarter hour of history.
        Ballast.Ended replay = Ballast.start(command("replay", "--into", "again", "--partitions", 1))
                .join(Duration.ofMinutes(10 + LONG_FORM / 4));
        assertThat(replay.code()).as(replay.err()).isZero();
        int compared = history.assertDecidedGatesEqual(cluster.in("again"));
        System.out.println("Faults: " + faults + ". Decisions: " + history.decisions() + ". " + compared
                + " quarter hours equal their replay.");
    }

    private void declare(String unit, Series series, Instant from, double mw) {
        TinyGrid.publish(cluster, List.of(new Update(unit, series, from, 1, List.of(new Segment(from, END, mw)))));
    }

    /** One of each kind comes first. The short form leaves out the freeze that waits out a deadline. */
    private List<Fault> plan() {
        var plan = new ArrayList<>(List.of(Fault.values()));
        if (LONG_FORM == 0) {
            plan.remove(Fault.FREEZE_PAST_DEADLINE);
        }
        List<Fault> urn = Stream.of(Fault.values())
                .flatMap(fault -> Collections.nCopies(fault.share, fault).stream())
                .toList();
        while (plan.size() < LONG_FORM) {
            plan.add(urn.get(random.nextInt(urn.size())));
        }
        return plan;
    }

    private Map<Fault, Integer> disturb() throws Exception {
        var done = new EnumMap<Fault, Integer>(Fault.class);
        try (var states = cluster.consumer();
                var feed = new Publisher(cluster, "feed")) {
            states.assign(List.of(new TopicPartition(cluster.name(Topics.SEQUENCER_STATE), 0)));
            Instant end = Instant.now().plus(Duration.ofMinutes(Integer.getInteger("faults.minutes", 120)));
            for (Fault fault : plan()) {
                if (Instant.now().isAfter(end)) {
                    break;
                }
                Instant now = awaitRecovery(states).getTime();
                feed.publish(List.of(new Update(
                        "town", Series.FORECAST, now, 1, List.of(new Segment(now, END, -151 - random.nextInt(40))))));
                processes.awaitStates(
                        states, cluster, 1, state -> state.getOpenSince() != null && state.getReleased() == null);
                Thread.sleep(random.nextInt(200));
                inflict(fault);
                done.merge(fault, 1, Integer::sum);
                System.out.println(Instant.now() + " " + fault + " at " + now + ", so far " + done);
            }
            Instant recovered = awaitRecovery(states).getTime();
            awaitRecord(cluster, Topics.BALANCES, balance -> balance.getStart().isAfter(recovered.plusSeconds(1800)));
            Process sequencer = processes.get("sequencer");
            sequencer.destroy();
            assertThat(sequencer.waitFor()).as(processes.log("sequencer")).isZero();
        }
        STAGES.forEach(processes::kill);
        return done;
    }

    /** The service has recovered once it releases a decision that it has opened since. */
    private SequencerStateRecord awaitRecovery(KafkaConsumer<String, byte[]> states) {
        Instant since = Instant.now();
        return processes.awaitStates(
                states,
                cluster,
                1,
                state -> state.getReleased() != null && state.getOpenSince().isAfter(since));
    }

    private void inflict(Fault fault) throws Exception {
        String stage = STAGES.get(random.nextInt(STAGES.size()));
        String broker = Processes.BROKERS.get(random.nextInt(3));
        Duration moment = Duration.ofMillis(200 + random.nextInt(800));
        switch (fault) {
            case FREEZE -> processes.freeze(stage, moment);
            case FREEZE_BROKER -> processes.freeze(broker, moment);
            case FREEZE_PAST_DEADLINE ->
                processes.freeze(random.nextInt(4) == 0 ? broker : stage, Duration.ofSeconds(15));
            case KILL, KILL_BROKER -> {
                String victim = fault == Fault.KILL ? stage : broker;
                processes.kill(victim);
                processes.restart(victim);
            }
            case REGISTRY_AWAY -> {
                registry.close();
                Thread.sleep(moment.toMillis());
                registry = new EmbeddedRegistry(temp.resolve("schemas.json"), registryPort);
            }
            case FULL_STOP -> {
                STAGES.forEach(processes::kill);
                outlastOffsets();
                STAGES.forEach(processes::restart);
            }
        }
    }

    /** The long form waits for the brokers to expire them, and the short one saves that minute. */
    private void outlastOffsets() {
        if (LONG_FORM == 0) {
            Live.expireOffsets(cluster);
            return;
        }
        try (Admin admin = cluster.admin()) {
            await().atMost(Ballast.PATIENCE)
                    .pollInterval(Duration.ofSeconds(2))
                    .until(() -> Namespaces.get(admin.listGroups().all()).isEmpty());
        }
    }
}
