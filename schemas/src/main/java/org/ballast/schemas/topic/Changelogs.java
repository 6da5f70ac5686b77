package org.ballast.schemas.topic;

import static org.ballast.schemas.topic.Topic.Retention.LATEST_BY_KEY;

import java.util.List;
import org.ballast.avro.FleetEntryRecord;
import org.ballast.avro.GatheredSharesRecord;
import org.ballast.avro.PlaceRecord;
import org.ballast.avro.SettlementEntryRecord;

/** The stores of the topologies, under the names that Kafka Streams looks for. Ballast makes them like any topic. */
final class Changelogs {
    static final List<Topic<?>> ALL = List.of(
            new Topic<>("streams-bsp-fleet-changelog", FleetEntryRecord.class, true, LATEST_BY_KEY),
            new Topic<>("streams-tso-shares-changelog", GatheredSharesRecord.class, true, LATEST_BY_KEY),
            new Topic<>("settlement-steps-changelog", SettlementEntryRecord.class, false, LATEST_BY_KEY),
            new Topic<>("streams-bsp-inbox-changelog", PlaceRecord.class, true, LATEST_BY_KEY),
            new Topic<>("streams-tso-inbox-changelog", PlaceRecord.class, true, LATEST_BY_KEY),
            new Topic<>("settlement-inbox-changelog", PlaceRecord.class, false, LATEST_BY_KEY));

    private Changelogs() {}
}
