package org.ballast.tso.stream;

import java.util.List;
import org.apache.kafka.streams.Topology;
import org.ballast.avro.ImbalanceRecord;
import org.ballast.avro.SimulationRequestRecord;
import org.ballast.schemas.stream.Wiring;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Topics;

/** Wires each area's shares and simulations to its needs and orders. */
public final class TsoTopology {
    public static final String STAGE = "streams-tso";
    public static final String STORE = "shares";

    private TsoTopology() {}

    public static Topology build(Cluster cluster) {
        var wiring = new Wiring(cluster, STAGE);
        wiring.processor(
                List.of(Topics.AREA_SHARES, Topics.SIMULATION_RESULTS), () -> new AreaProcessor(cluster), STORE);
        wiring.sink(Topics.IMBALANCES, ImbalanceRecord::getArea);
        wiring.sink(Topics.SIMULATION_REQUESTS, SimulationRequestRecord::getArea);
        wiring.sink(Topics.TSO_ORDERS);
        wiring.sink(Topics.PROPOSALS);
        return wiring.topology();
    }
}
