package org.ballast.cli.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.TopologyTestDriver;
import org.ballast.avro.ImbalanceRecord;
import org.ballast.avro.NeedRecord;
import org.ballast.avro.OrderRecord;
import org.ballast.avro.SimulatedCostRecord;
import org.ballast.avro.SimulationRequestRecord;
import org.ballast.avro.SimulationResultRecord;
import org.ballast.avro.TsoOfferRecord;
import org.ballast.cli.cluster.TestCluster;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.Timetable;
import org.ballast.model.journal.Event;
import org.ballast.model.need.AreaShare;
import org.ballast.model.settings.Settings;
import org.ballast.schemas.mapping.GateMapping;
import org.ballast.schemas.mapping.JournalMapping;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Topic;
import org.ballast.schemas.topic.Topics;
import org.ballast.tso.stream.TsoTopology;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class TsoTopologyTest {
    private static final Instant NOW = Instant.parse("2026-01-01T00:00:00Z");
    private static final Settings SETTINGS = Settings.of("areas.north.strategy=elastic", "areas.north.alternative=bm");
    private static final Gate GATE =
            Timetable.marketGate(SETTINGS, Gate.Kind.TSO, BalancingProcess.MFRR, Instant.parse("2030-01-07T10:00:00Z"));

    private final Cluster cluster = TestCluster.fresh();
    private final TopologyTestDriver driver = new TopologyTestDriver(TsoTopology.build(cluster), NOW);

    @AfterEach
    void close() {
        driver.close();
    }

    private <A extends SpecificRecord> void send(Topic<A> topic, A value) {
        driver.createInputTopic(
                        cluster.name(topic),
                        Serdes.String().serializer(),
                        cluster.serde(topic.type()).serializer())
                .pipeInput("north", value);
    }

    private <A extends SpecificRecord> List<A> read(Topic<A> topic) {
        return driver.createOutputTopic(
                        cluster.name(topic),
                        Serdes.String().deserializer(),
                        cluster.serde(topic.type()).deserializer())
                .readValuesToList();
    }

    private void share(int partition, long needKw) {
        send(
                Topics.AREA_SHARES,
                JournalMapping.record(new AreaShare(
                        new Event.Marker(GATE, NOW.plusSeconds(100), 2),
                        "north",
                        partition,
                        List.of(new AreaShare.Step(needKw, 0, 500_000, 0)),
                        0,
                        0,
                        partition == 0 ? new AreaShare.Facts(SETTINGS, List.of(50.0), List.of()) : null)));
    }

    @Test
    void anAreaWaitsForEveryPartitionAndThenForItsSimulation() {
        share(1, -20_000);
        driver.advanceWallClockTime(Duration.ofSeconds(5));
        assertThat(read(Topics.IMBALANCES)).isEmpty();
        share(0, 60_000);
        assertThat(read(Topics.IMBALANCES))
                .flatMap(ImbalanceRecord::getNeeds)
                .map(NeedRecord::getNeedMw)
                .containsExactly(40.0);
        assertThat(read(Topics.SIMULATION_REQUESTS))
                .flatMap(SimulationRequestRecord::getQuantities)
                .containsExactly(40.0);
        assertThat(read(Topics.TSO_ORDERS)).isEmpty();
        send(
                Topics.SIMULATION_RESULTS,
                new SimulationResultRecord(
                        GateMapping.record(GATE), "north", List.of(new SimulatedCostRecord(40.0, List.of(3000.0)))));
        assertThat(read(Topics.TSO_ORDERS))
                .flatMap(TsoOfferRecord::getOrders)
                .map(OrderRecord::getPrice)
                .containsExactly(75.0);
    }

    @Test
    void liveAnAreaBidsOnceWithoutItsSimulationWhenHalfItsTimeHasGone() {
        share(0, 40_000);
        share(1, 0);
        driver.advanceWallClockTime(Duration.ofSeconds(49));
        assertThat(read(Topics.TSO_ORDERS)).isEmpty();
        driver.advanceWallClockTime(Duration.ofSeconds(2));
        send(
                Topics.SIMULATION_RESULTS,
                new SimulationResultRecord(
                        GateMapping.record(GATE), "north", List.of(new SimulatedCostRecord(40.0, List.of(3000.0)))));
        assertThat(read(Topics.TSO_ORDERS)).singleElement().satisfies(offer -> {
            assertThat(offer.getOrders()).map(OrderRecord::getPrice).containsExactly(10_000.0);
            assertThat(offer.getNote()).contains("simulation");
        });
    }
}
