package org.ballast.bsp.stream;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.metrics.Sensor;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.processor.api.Record;
import org.ballast.avro.FleetEntryRecord;
import org.ballast.avro.GridShareRecord;
import org.ballast.avro.JournalRecord;
import org.ballast.avro.SnapshotEntryRecord;
import org.ballast.avro.SnapshotPlaceRecord;
import org.ballast.avro.StepFactsRecord;
import org.ballast.bsp.fleet.Fleet;
import org.ballast.bsp.fleet.FleetOutputs;
import org.ballast.bsp.fleet.Saved;
import org.ballast.model.answer.AnswerResult;
import org.ballast.model.decision.Cut;
import org.ballast.model.decision.Notice;
import org.ballast.model.gate.Gate;
import org.ballast.model.grid.GridShare;
import org.ballast.model.journal.Event;
import org.ballast.model.journal.JournalEntry;
import org.ballast.model.name.Labels;
import org.ballast.model.need.AreaShare;
import org.ballast.model.order.Offer;
import org.ballast.model.position.UnitPositions;
import org.ballast.model.series.Series;
import org.ballast.model.settlement.StepFact;
import org.ballast.model.unit.UnitState;
import org.ballast.schemas.mapping.AnswerMapping;
import org.ballast.schemas.mapping.FactMapping;
import org.ballast.schemas.mapping.GridMapping;
import org.ballast.schemas.mapping.JournalMapping;
import org.ballast.schemas.mapping.NoticeMapping;
import org.ballast.schemas.mapping.OrderMapping;
import org.ballast.schemas.mapping.ResultMapping;
import org.ballast.schemas.mapping.SettlementMapping;
import org.ballast.schemas.mapping.StateMapping;
import org.ballast.schemas.stream.SnapshotSender;
import org.ballast.schemas.stream.StageProcessor;
import org.ballast.schemas.stream.StageStore;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Snapshot;
import org.ballast.schemas.topic.Topic;
import org.ballast.schemas.topic.Topics;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The fleet lives on the heap and writes through to the store, from which a new task rebuilds it. */
final class FleetProcessor extends StageProcessor implements FleetOutputs {
    private static final Logger LOG = LoggerFactory.getLogger(FleetProcessor.class);
    private static final String REBUILDING = "rebuilding";

    private final Cluster cluster;
    private @Nullable StageStore<FleetEntryRecord> store;
    private @Nullable Fleet fleet;
    private boolean rebuilding;

    FleetProcessor(Cluster cluster) {
        this.cluster = cluster;
    }

    @Override
    protected void start() {
        store = new StageStore<>(context(), BspTopology.STORE, cluster.serde(FleetEntryRecord.class));
        rebuilding = store.flag(REBUILDING);
        Stream.of(Notice.Kind.values()).forEach(this::counter);
        Stream.of(AnswerResult.Status.values()).forEach(this::counter);
        fleet = load();
    }

    private StageStore<FleetEntryRecord> store() {
        return requireNonNull(store);
    }

    private Fleet load() {
        var saved = new ArrayList<Saved>();
        store().forEach((key, entry) -> saved.add(SavedMapping.saved(entry)));
        return new Fleet(
                context().taskId().partition(),
                cluster.isThrowaway()
                        ? Saved.Store.NONE
                        : (key, entry) -> store().put(key, entry == null ? null : SavedMapping.record(entry)),
                saved);
    }

    @Override
    public void process(Record<String, SpecificRecord> record) {
        var journalled = (JournalRecord) record.value();
        if (journalled.getEvent() instanceof SnapshotEntryRecord restored) {
            restore(restored);
        } else if (!(journalled.getEvent() instanceof SnapshotPlaceRecord)) {
            apply(JournalMapping.entry(journalled), journalled.getPlaceKept());
        }
    }

    /** Settlement reads nothing but what the fleet tells it, so its entries are passed on, ahead of any marker. */
    private void restore(SnapshotEntryRecord entry) {
        if (entry.getStage().equals(Snapshot.FLEET)) {
            store().putEncoded(entry.getKey(), Utils.toArray(entry.getValue()));
            fleet = null;
        } else if (entry.getStage().equals(Snapshot.SETTLEMENT)) {
            send(Topics.STEP_FACTS, "0", new StepFactsRecord(0, List.of(), null, entry));
        }
    }

    private void apply(JournalEntry entry, boolean placeKept) {
        if (entry.sequence() == 0 && !store().encoded().isEmpty()) {
            startOver();
        }
        if (rebuilding && placeKept) {
            rebuilding = false;
            store().setFlag(REBUILDING, false);
        } else if (rebuilding
                && entry.event() instanceof Event.Marker marker
                && marker.gate().isDecision()
                && marker.deadline() == null) {
            throw new IllegalStateException(
                    "the offsets of a run or a replay of release 0.1.0 have expired, so it cannot go on; start it again in a new namespace");
        }
        fleet = fleet == null ? load() : fleet;
        fleet.apply(entry, this);
        if (placeKept
                && entry.event() instanceof Event.Marker marker
                && Snapshot.isDue(cluster, marker, Gate.Kind.REPORT)) {
            SnapshotSender.send(
                    context(),
                    Snapshot.FLEET,
                    marker.gate().time(),
                    store().encoded(),
                    (key, value) -> owner(SavedMapping.saved(store().decode(value))));
        }
    }

    /**
     * The unit whose partition is to get an entry. What every partition keeps has the empty name, and only the first
     * sends it. Open auctions are left out, since a replay starts after they have been decided.
     */
    private @Nullable String owner(Saved saved) {
        if (saved instanceof Saved.OpenAuction
                || saved instanceof Saved.DirectWindow
                || saved instanceof Saved.HeldState) {
            return null;
        }
        String unit = saved instanceof Saved.OfUnit own
                ? own.name()
                : saved instanceof Saved.SeriesDay day && day.series().subject() == Series.Subject.UNIT
                        ? day.subject()
                        : "";
        return unit.isEmpty() && context().taskId().partition() != 0 ? null : unit;
    }

    /**
     * Release 0.1.0 kept its place in the group's offsets alone, and they have expired. Nothing tells how far its state
     * had come, so that is built again, and nothing is published for the entries of that release.
     */
    private void startOver() {
        LOG.warn(
                "The offsets of {} have expired; partition {} is rebuilt from the journal.",
                context().applicationId(),
                context().taskId().partition());
        store().encoded().keySet().forEach(key -> store().put(key, null));
        rebuilding = true;
        store().setFlag(REBUILDING, true);
        fleet = null;
    }

    private <A extends SpecificRecord> void publish(Topic<A> topic, String key, A value) {
        if (!rebuilding) {
            send(topic, key, value);
        }
    }

    @Override
    public void offer(Offer offer) {
        publish(Topics.BSP_ORDERS, offer.owner(), OrderMapping.record(offer));
    }

    @Override
    public void unitState(Gate gate, String area, UnitState state) {
        publish(Topics.UNIT_STATES, state.unit().name(), StateMapping.record(gate, area, state));
    }

    @Override
    public void positions(UnitPositions positions) {
        publish(Topics.POSITIONS, positions.unit(), ResultMapping.record(positions));
    }

    @Override
    public void notice(Notice notice) {
        publish(Topics.NOTICES, notice.subject(), NoticeMapping.record(notice));
        if (!rebuilding) {
            counter(notice.kind()).record();
            if (notice.kind() == Notice.Kind.AREA_REMOVED) {
                LOG.warn("{}: {}.", notice.subject(), notice.detail());
            }
        }
    }

    private Sensor counter(Notice.Kind kind) {
        return counter("notices_" + Labels.of(kind) + "_total");
    }

    @Override
    public void answered(AnswerResult result) {
        publish(Topics.ANSWER_RESULTS, result.unit(), AnswerMapping.record(result));
        if (!rebuilding) {
            counter(result.status()).record();
        }
    }

    private Sensor counter(AnswerResult.Status status) {
        return counter("answers_" + Labels.of(status) + "_total");
    }

    @Override
    public void cut(Cut cut) {
        publish(Topics.CUTS, cut.subject(), SettlementMapping.record(cut));
    }

    @Override
    public void facts(List<StepFact> facts) {
        int partition = context().taskId().partition();
        publish(Topics.STEP_FACTS, String.valueOf(partition), FactMapping.record(partition, facts));
    }

    @Override
    public void gridShare(GridShare share) {
        GridShareRecord record = GridMapping.record(share);
        String key = String.valueOf(share.partition());
        switch (share.marker().gate().kind()) {
            case TSO, DIRECT -> send(Topics.AUCTION_GRID, key, record);
            case MECHANISM -> send(Topics.MECHANISM_GRID, share.area(), record);
            default -> send(Topics.STEP_FACTS, key, new StepFactsRecord(share.partition(), List.of(), record, null));
        }
    }

    @Override
    public void share(AreaShare share) {
        publish(Topics.AREA_SHARES, share.area(), JournalMapping.record(share));
        context().commit();
    }
}
