package org.ballast.bsp.stream;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.ballast.avro.AreaShareRecord;
import org.ballast.avro.FleetEntryRecord;
import org.ballast.avro.JournalRecord;
import org.ballast.avro.UnitStateRecord;
import org.ballast.bsp.fleet.Fleet;
import org.ballast.bsp.fleet.FleetOutputs;
import org.ballast.bsp.fleet.Saved;
import org.ballast.model.decision.Cut;
import org.ballast.model.gate.Gate;
import org.ballast.model.need.AreaShare;
import org.ballast.model.order.Offer;
import org.ballast.model.position.UnitPositions;
import org.ballast.model.settlement.StepFact;
import org.ballast.model.unit.UnitState;
import org.ballast.schemas.mapping.FactMapping;
import org.ballast.schemas.mapping.JournalMapping;
import org.ballast.schemas.mapping.OrderMapping;
import org.ballast.schemas.mapping.ResultMapping;
import org.ballast.schemas.mapping.SettlementMapping;
import org.ballast.schemas.mapping.StateMapping;
import org.ballast.schemas.stream.StageProcessor;
import org.ballast.schemas.stream.Wiring;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Topics;
import org.jspecify.annotations.Nullable;

/** Wires a {@link Fleet} to each partition of the journal. */
public final class BspTopology {
    public static final String STAGE = "streams-bsp";
    public static final String STORE = "fleet";

    private BspTopology() {}

    public static Topology build(Cluster cluster) {
        var wiring = new Wiring(cluster, STAGE);
        wiring.processor(List.of(Topics.JOURNAL), FleetProcessor::new, STORE, FleetEntryRecord.class);
        wiring.sink(Topics.BSP_ORDERS);
        wiring.sink(Topics.POSITIONS);
        wiring.sink(Topics.CUTS);
        wiring.sink(Topics.STEP_FACTS);
        wiring.sink(Topics.UNIT_STATES, UnitStateRecord::getArea);
        wiring.sink(Topics.AREA_SHARES, AreaShareRecord::getArea);
        return wiring.topology();
    }

    /** The fleet lives on the heap and writes through to the store, from which a new task rebuilds it. */
    private static final class FleetProcessor extends StageProcessor implements FleetOutputs {
        private @Nullable Fleet fleet;

        @Override
        protected void start() {
            KeyValueStore<String, FleetEntryRecord> store = context().getStateStore(STORE);
            var saved = new ArrayList<Saved>();
            try (var entries = store.all()) {
                entries.forEachRemaining(entry -> saved.add(SavedMapping.saved(entry.value)));
            }
            fleet = new Fleet(
                    context().taskId().partition(),
                    (key, entry) -> store.put(key, entry == null ? null : SavedMapping.record(entry)),
                    saved);
        }

        @Override
        public void process(Record<String, SpecificRecord> record) {
            requireNonNull(fleet).apply(JournalMapping.entry((JournalRecord) record.value()), this);
        }

        @Override
        public void offer(Offer offer) {
            send(Topics.BSP_ORDERS, offer.owner(), OrderMapping.record(offer));
        }

        @Override
        public void unitState(Gate gate, String area, UnitState state) {
            send(Topics.UNIT_STATES, state.unit().name(), StateMapping.record(gate, area, state));
        }

        @Override
        public void positions(UnitPositions positions) {
            send(Topics.POSITIONS, positions.unit(), ResultMapping.record(positions));
        }

        @Override
        public void cut(Cut cut) {
            send(Topics.CUTS, cut.subject(), SettlementMapping.record(cut));
        }

        @Override
        public void facts(List<StepFact> facts) {
            int partition = context().taskId().partition();
            send(Topics.STEP_FACTS, String.valueOf(partition), FactMapping.record(partition, facts));
        }

        @Override
        public void share(AreaShare share) {
            send(Topics.AREA_SHARES, share.area(), JournalMapping.record(share));
            context().commit();
        }
    }
}
