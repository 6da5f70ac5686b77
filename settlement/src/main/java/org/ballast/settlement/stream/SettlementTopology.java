package org.ballast.settlement.stream;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.TreeMap;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.api.Record;
import org.ballast.avro.SettlementEntryRecord;
import org.ballast.avro.StepFactsRecord;
import org.ballast.model.decision.Proposal;
import org.ballast.model.gate.Gate;
import org.ballast.model.journal.Event;
import org.ballast.model.settlement.AreaBalance;
import org.ballast.model.settlement.PortfolioImbalance;
import org.ballast.model.settlement.Settled;
import org.ballast.model.settlement.UnitSettlement;
import org.ballast.schemas.mapping.FactMapping;
import org.ballast.schemas.mapping.Proposals;
import org.ballast.schemas.mapping.SettlementMapping;
import org.ballast.schemas.stream.SnapshotSender;
import org.ballast.schemas.stream.StageProcessor;
import org.ballast.schemas.stream.StageStore;
import org.ballast.schemas.stream.Wiring;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Snapshot;
import org.ballast.schemas.topic.Topics;
import org.ballast.settlement.book.SettlementBook;
import org.jspecify.annotations.Nullable;

/** Wires a {@link SettlementBook} to the facts that the fleet tells. They have one partition, so other instances stand by. */
public final class SettlementTopology {
    public static final String STAGE = Snapshot.SETTLEMENT;
    private static final String STORE = "steps";

    private SettlementTopology() {}

    public static Topology build(Cluster cluster) {
        var wiring = new Wiring(cluster, STAGE);
        wiring.processor(List.of(Topics.STEP_FACTS), () -> new BookProcessor(cluster), STORE);
        wiring.sink(Topics.SETTLEMENTS);
        wiring.sink(Topics.BALANCES);
        wiring.sink(Topics.PORTFOLIO_IMBALANCES);
        wiring.sink(Topics.LINE_FLOWS);
        wiring.sink(Topics.PROPOSALS);
        wiring.sink(Topics.SNAPSHOTS);
        wiring.sink(Topics.SNAPSHOT_INDEX);
        return wiring.topology();
    }

    /** The book lives on the heap and writes through to the store, from which a new task rebuilds it. */
    private static final class BookProcessor extends StageProcessor implements SettlementBook.Out {
        private final Cluster cluster;
        private @Nullable SettlementBook book;
        private @Nullable LineFlowReports lines;

        BookProcessor(Cluster cluster) {
            this.cluster = cluster;
        }

        @Override
        protected void start() {
            book = load();
        }

        private StageStore<SettlementEntryRecord> store() {
            return new StageStore<>(context(), STORE, cluster.serde(SettlementEntryRecord.class));
        }

        private SettlementBook load() {
            StageStore<SettlementEntryRecord> store = store();
            var saved = new TreeMap<String, SettlementBook.Entry>();
            var reports = new LineFlowReports(store);
            store.forEach((key, entry) -> {
                StepFactsRecord facts = entry.getFacts();
                if (facts.getGrid() != null) {
                    reports.restore(facts.getGrid());
                } else {
                    saved.put(
                            key,
                            new SettlementBook.Entry(
                                    facts.getPartition(), entry.getVersion(), FactMapping.facts(facts)));
                }
            });
            lines = reports;
            return new SettlementBook(
                    cluster.isThrowaway()
                            ? SettlementBook.Store.NONE
                            : (key, entry) -> store.put(
                                    key,
                                    entry == null
                                            ? null
                                            : new SettlementEntryRecord(
                                                    FactMapping.record(entry.partition(), entry.facts()),
                                                    entry.version())),
                    saved);
        }

        @Override
        public void process(Record<String, SpecificRecord> record) {
            var facts = (StepFactsRecord) record.value();
            if (facts.getGrid() != null) {
                requireNonNull(lines)
                        .add(facts)
                        .forEach(flows ->
                                send(Topics.LINE_FLOWS, flows.getStart().toString(), flows));
            } else if (facts.getRestored() != null) {
                store().putEncoded(
                                facts.getRestored().getKey(),
                                Utils.toArray(facts.getRestored().getValue()));
                book = null;
            } else {
                book = book == null ? load() : book;
                book.add(facts.getPartition(), FactMapping.facts(facts), this);
            }
        }

        /** What waits for a later marker is left out, since a replay tells it again. */
        @Override
        public void passed(Event.Marker marker) {
            if (Snapshot.isDue(cluster, marker, Gate.Kind.STEP_END)) {
                SnapshotSender.send(
                        context(),
                        STAGE,
                        marker.gate().time(),
                        store().encoded(),
                        (key, value) -> SettlementBook.isOfStep(key) ? "" : null);
            }
        }

        @Override
        public void settled(Settled record) {
            if (record instanceof UnitSettlement unit) {
                send(Topics.SETTLEMENTS, unit.unit(), SettlementMapping.record(unit));
            } else if (record instanceof AreaBalance area) {
                send(Topics.BALANCES, area.area(), SettlementMapping.record(area));
            } else if (record instanceof PortfolioImbalance portfolio) {
                send(Topics.PORTFOLIO_IMBALANCES, portfolio.portfolio(), SettlementMapping.record(portfolio));
            }
        }

        @Override
        public void finished(Gate end) {
            send(Topics.PROPOSALS, STAGE, Proposals.receipt(end, Proposal.SETTLEMENT));
            context().commit();
        }
    }
}
