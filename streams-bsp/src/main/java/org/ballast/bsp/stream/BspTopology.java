package org.ballast.bsp.stream;

import java.util.List;
import org.apache.kafka.streams.Topology;
import org.ballast.avro.AreaShareRecord;
import org.ballast.avro.GridShareRecord;
import org.ballast.avro.UnitStateRecord;
import org.ballast.bsp.fleet.Fleet;
import org.ballast.schemas.stream.Wiring;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Snapshot;
import org.ballast.schemas.topic.Topics;

/** Wires a {@link Fleet} to each partition of the journal. */
public final class BspTopology {
    public static final String STAGE = Snapshot.FLEET;
    public static final String STORE = "fleet";

    private BspTopology() {}

    public static Topology build(Cluster cluster) {
        var wiring = new Wiring(cluster, STAGE);
        wiring.processor(List.of(Topics.JOURNAL), () -> new FleetProcessor(cluster), STORE);
        wiring.sink(Topics.BSP_ORDERS);
        wiring.sink(Topics.POSITIONS);
        wiring.sink(Topics.CUTS);
        wiring.sink(Topics.NOTICES);
        wiring.sink(Topics.ANSWER_RESULTS);
        wiring.sink(Topics.STEP_FACTS);
        wiring.sink(Topics.AUCTION_GRID);
        wiring.sink(Topics.MECHANISM_GRID, GridShareRecord::getArea);
        wiring.sink(Topics.UNIT_STATES, UnitStateRecord::getArea);
        wiring.sink(Topics.AREA_SHARES, AreaShareRecord::getArea);
        wiring.sink(Topics.SNAPSHOTS);
        wiring.sink(Topics.SNAPSHOT_INDEX);
        return wiring.topology();
    }
}
