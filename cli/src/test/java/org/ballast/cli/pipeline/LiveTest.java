package org.ballast.cli.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.ballast.cli.Ballast.awaitRecord;
import static org.ballast.cli.Ballast.on;
import static org.ballast.cli.Ballast.read;
import static org.ballast.cli.Ballast.succeed;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.ballast.avro.ActivationRecord;
import org.ballast.avro.GateOutcomeRecord;
import org.ballast.avro.GateRecord;
import org.ballast.avro.RejectedRecord;
import org.ballast.avro.UpdateRecord;
import org.ballast.cli.Ballast;
import org.ballast.cli.cluster.EmbeddedRegistry;
import org.ballast.cli.cluster.Ports;
import org.ballast.cli.cluster.ResultExport;
import org.ballast.cli.cluster.TestCluster;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.Timetable;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitType;
import org.ballast.schemas.mapping.GateMapping;
import org.ballast.schemas.mapping.InputMapping;
import org.ballast.schemas.registry.RegistryClient;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Namespaces;
import org.ballast.schemas.topic.Topic;
import org.ballast.schemas.topic.TopicReader;
import org.ballast.schemas.topic.Topics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LiveTest {
    @TempDir
    Path temp;

    private final Cluster cluster = TestCluster.fresh();

    private Ballast.Running serve(Cluster where, String stages, Object... more) {
        return Live.serve(where, temp, stages, more);
    }

    private Ballast.Running serveAll(Cluster where, Object... more) {
        return serve(where, Live.STAGES, more);
    }

    private static void awaitPosition(Cluster where, String unit, double mw) {
        awaitRecord(
                where,
                Topics.POSITIONS,
                positions -> positions.getUnit().equals(unit)
                        && positions.getSteps().stream().anyMatch(step -> step.getPositionMw() == mw));
    }

    private void send(Topic<?> topic, byte[] value) {
        try (var producer = cluster.producer()) {
            Namespaces.get(producer.send(new ProducerRecord<>(cluster.name(topic), "town", value)));
        }
    }

    @Test
    void badRecordsStopNothingAndAReplayOfLateAndDisorderedUpdatesIsIdentical() throws IOException {
        TinyGrid.publish(cluster, temp);
        byte[] garbage = "not avro".getBytes(StandardCharsets.UTF_8);
        try (var unused = serveAll(cluster)) {
            send(Topics.UNIT_PLANS, garbage);
            send(Topics.UNIT_PLANS, new byte[] {0, 0, 1, 0, 0, 2});
            send(Topics.UNIT_PLANS, null);
            send(
                    Topics.UNIT_PLANS,
                    cluster.encode(
                            Topics.UNITS,
                            InputMapping.unitRecord(
                                    Unit.builder("u", UnitType.WIND, "north").build())));
            TinyGrid.publish(cluster, List.of(TinyGrid.forecast(9, Double.NaN), TinyGrid.forecast(2, -160)));
            awaitPosition(cluster, "coal", 160);
            // The older revision arrives after the newer, and both reach back over steps that are already delivered.
            TinyGrid.publish(cluster, List.of(TinyGrid.forecast(4, -190), TinyGrid.forecast(3, -250)));
            awaitPosition(cluster, "gas", 20);
            awaitRecord(
                    cluster,
                    Topics.GATES,
                    outcome -> outcome.getGate().getKind().equals("report")
                            && outcome.getGate().getTime().isAfter(Instant.parse("2030-01-07T10:30:00Z")));
        }
        List<RejectedRecord> rejected = read(cluster, Topics.REJECTED);
        assertThat(rejected)
                .map(RejectedRecord::getReason)
                .satisfiesExactly(
                        reason -> assertThat(reason).contains("value: not Avro"),
                        reason -> assertThat(reason).contains("unknown schema id 65536"),
                        reason -> assertThat(reason).contains("value: is null"),
                        reason -> assertThat(reason).contains("(UnitRecord) cannot be read as UpdateRecord"),
                        reason -> assertThat(reason).isEqualTo("value: NaN is not a finite number"));
        assertThat(rejected.get(0).getValue()).isEqualTo(ByteBuffer.wrap(garbage));
        assertThat(read(cluster, Topics.GATES))
                .map(GateOutcomeRecord::getStatus)
                .containsOnly("closed", "decided");
        assertThat(read(cluster, Topics.IMBALANCES).stream().flatMap(imbalance -> imbalance.getNeeds().stream()))
                .allMatch(need -> need.getNeedMw() <= 40);

        succeed(on(cluster, "export", "--out", temp.resolve("live")));
        succeed(on(cluster, "replay", "--into", TestCluster.fresh().namespace(), "--out", temp.resolve("replay")));
        Ballast.assertSameResults(temp.resolve("replay"), temp.resolve("live"));
    }

    @Test
    void withTheSolverDownOrdersFlowStepsFailAndNothingIsActivatedForThePast() throws IOException {
        TinyGrid.publish(cluster, temp);
        TinyGrid.publish(cluster, List.of(TinyGrid.forecast(1, -160)));
        try (var rest = serve(
                cluster,
                "sequencer,streams-bsp,streams-tso",
                "--set",
                "processes=[mfrr,bm]",
                "--set",
                "mfrr.clear=false",
                "--set",
                "bm.time_limit=PT2S",
                "--set",
                "bm.lead=0")) {
            assertThat(rest.awaitMessage("Running")).contains("bm.lead is raised from PT0S to PT12S");
            GateRecord failed = awaitRecord(
                            cluster,
                            Topics.GATES,
                            outcome -> outcome.getStatus().equals("failed")
                                    && outcome.getGate().getKind().equals("mechanism"))
                    .getGate();
            awaitRecord(
                    cluster,
                    Topics.BSP_ORDERS,
                    offer -> offer.getGate().getTime().isAfter(failed.getTime()));
            awaitRecord(
                    cluster,
                    Topics.TSO_ORDERS,
                    offer -> offer.getGate().getTime().isAfter(failed.getTime())
                            && !offer.getOrders().isEmpty());
            try (var unused = serve(cluster, "bm-solver")) {
                awaitRecord(cluster, Topics.ACTIVATIONS, any -> true);
            }
            assertThat(read(cluster, Topics.ACTIVATIONS))
                    .allMatch(
                            activation -> activation.getStart().isAfter(failed.getStart()) && activation.getMw() == 10);
        }
        assertThat(ResultExport.settings(cluster).mechanism().lead()).hasSeconds(12);
    }

    @Test
    void everyStageCanRunTwiceAndTheStandbyTakesOverWithoutLosingOrRepeatingAGate() throws IOException {
        TinyGrid.publish(cluster, temp);
        TinyGrid.publish(cluster, List.of(TinyGrid.forecast(1, -160)));
        Ballast.Running first = serveAll(cluster, "--set", "processes=[mfrr,bm]");
        awaitRecord(cluster, Topics.ACTIVATIONS, any -> true);
        try (var unused = serveAll(cluster, "--set", "processes=[mfrr,bm]")) {
            try (first) {
                awaitRecord(
                        cluster,
                        Topics.STAGE_STATUS,
                        status -> status.getStage().equals("sequencer")
                                && status.getState().equals("standby"));
            }
            Instant handedOver = TopicReader.last(cluster, Topics.GATES)
                    .orElseThrow()
                    .getGate()
                    .getTime();
            awaitRecord(
                    cluster,
                    Topics.ACTIVATIONS,
                    activation -> activation.getStart().isAfter(handedOver.plus(Duration.ofMinutes(30))));
        }
        List<Gate> gates = read(cluster, Topics.GATES).stream()
                .map(outcome -> GateMapping.gate(outcome.getGate()))
                .toList();
        Instant origin = read(cluster, Topics.SETTINGS).get(0).getSince();
        assertThat(gates)
                .isEqualTo(new Timetable(ResultExport.settings(cluster), origin)
                        .gates()
                        .limit(gates.size())
                        .toList());
        assertThat(read(cluster, Topics.ACTIVATIONS))
                .allMatch(activation -> activation.getMw() == 10)
                .map(ActivationRecord::getStart)
                .doesNotHaveDuplicates();
    }

    @Test
    void aRegistryOutageDelaysRecordsThatNeedItButRejectsNoneAndStopsNoGate() throws IOException {
        Path file = temp.resolve("schemas.json");
        int port = Ports.free(1)[0];
        var registry = new EmbeddedRegistry(file, port);
        var own = new Cluster(
                Map.of(
                        "bootstrap.servers",
                        cluster.properties().get("bootstrap.servers").toString(),
                        RegistryClient.URL,
                        registry.url()),
                cluster.namespace());
        TinyGrid.publish(own, temp);
        try (var unused = serveAll(own, "--set", "processes=[bm]")) {
            awaitRecord(own, Topics.GATES, outcome -> outcome.getStatus().equals("decided"));
            // A producer's own version of the schema has an id that the sequencer has not yet fetched.
            Schema theirs = new Schema.Parser()
                    .parse(UpdateRecord.getClassSchema()
                            .toString()
                            .replaceFirst("\"fields\":\\[", "\"theirs\":true,\"fields\":["));
            byte[] value = own.encode(Topics.UNIT_PLANS, InputMapping.updateRecord(TinyGrid.forecast(1, -160)));
            ByteBuffer.wrap(value)
                    .putInt(
                            1,
                            new RegistryClient(own.properties())
                                    .register(own.name(Topics.UNIT_PLANS) + "-value", theirs));
            registry.close();
            send(Topics.UNIT_PLANS, value);
            Instant stalled = awaitRecord(
                            own,
                            Topics.STAGE_STATUS,
                            status -> status.getDetail().contains("cannot be reached"))
                    .getMarketTime();
            awaitRecord(
                    own,
                    Topics.GATES,
                    outcome -> outcome.getStatus().equals("decided")
                            && outcome.getGate().getTime().isAfter(stalled));
            assertThat(read(own, Topics.ACTIVATIONS)).isEmpty();
            try (var back = new EmbeddedRegistry(file, port)) {
                assertThat(back.url()).isEqualTo(registry.url());
                awaitPosition(own, "coal", 160);
            }
        }
        assertThat(read(own, Topics.REJECTED)).isEmpty();
    }

    @Test
    void confluentsPythonClientSendsAPlanAndReadsTheOrders() throws Exception {
        assumeTrue(
                Ballast.tool(temp, "/usr/bin/python3", "-c", "import confluent_kafka.avro, avro")
                                .code()
                        == 0,
                "python3-confluent-kafka and python3-avro are not installed");
        TinyGrid.write(temp);
        try (var unused = serveAll(cluster, "--set", "processes=[mfrr]", "--set", "mfrr.clear=false")) {
            Ballast.Ended script = Ballast.tool(
                    Ballast.ROOT,
                    "/usr/bin/python3",
                    "examples/python/plan_and_orders.py",
                    cluster.properties().get("bootstrap.servers").toString(),
                    cluster.properties().get(RegistryClient.URL).toString(),
                    cluster.namespace());
            assertThat(script.code()).as(script.out()).isZero();
            assertThat(script.out()).contains("plain up 0 to 50 MW at 80", "plain down 0 to 30 MW at 80");
        }
    }
}
