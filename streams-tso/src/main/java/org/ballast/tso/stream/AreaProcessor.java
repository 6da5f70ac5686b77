package org.ballast.tso.stream;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.ballast.avro.AreaShareRecord;
import org.ballast.avro.BriefRecord;
import org.ballast.avro.GateRecord;
import org.ballast.avro.GatheredSharesRecord;
import org.ballast.avro.SimulationRequestRecord;
import org.ballast.avro.SimulationResultRecord;
import org.ballast.model.gate.Gate;
import org.ballast.model.need.AreaView;
import org.ballast.model.need.SimulatedCost;
import org.ballast.model.settings.Settings;
import org.ballast.schemas.mapping.GateMapping;
import org.ballast.schemas.mapping.JournalMapping;
import org.ballast.schemas.mapping.OrderMapping;
import org.ballast.schemas.mapping.Proposals;
import org.ballast.schemas.stream.StageProcessor;
import org.ballast.schemas.topic.Topics;
import org.ballast.tso.need.AreaTotals;
import org.ballast.tso.order.TsoOrders;
import org.jspecify.annotations.Nullable;

/** Acts on an area once it holds the marker of every upstream partition, and then any simulations that it asked for. */
final class AreaProcessor extends StageProcessor {
    @Override
    protected void start() {
        context().schedule(Duration.ofSeconds(1), PunctuationType.WALL_CLOCK_TIME, this::stopWaiting);
    }

    private KeyValueStore<String, GatheredSharesRecord> store() {
        return context().getStateStore(TsoTopology.STORE);
    }

    private static String key(GateRecord gate, String area) {
        return GateMapping.gate(gate).id() + "/" + area;
    }

    @Override
    public void process(Record<String, SpecificRecord> record) {
        if (record.value() instanceof SimulationResultRecord result) {
            GatheredSharesRecord waiting = store().delete(key(result.getGate(), result.getArea()));
            if (waiting != null) {
                resume(
                        waiting,
                        result.getCosts().stream()
                                .map(cost -> new SimulatedCost(cost.getQuantityMw(), cost.getHourlyCosts()))
                                .toList());
            }
        } else {
            gather((AreaShareRecord) record.value());
        }
    }

    private void gather(AreaShareRecord share) {
        String key = key(share.getMarker().getGate(), share.getArea());
        GatheredSharesRecord earlier = store().get(key);
        var gathered = new GatheredSharesRecord(
                Stream.concat(earlier == null ? Stream.empty() : earlier.getShares().stream(), Stream.of(share))
                        .toList(),
                null);
        Optional<AreaTotals> complete = totals(gathered);
        store().put(key, complete.isEmpty() ? gathered : act(gathered, complete.get()));
    }

    /** Returns what must be kept until the simulations come back, or null if the area is done. */
    private @Nullable GatheredSharesRecord act(GatheredSharesRecord gathered, AreaTotals totals) {
        context().commit();
        AreaView view = totals.view();
        Gate gate = view.gate();
        Settings settings = totals.settings();
        if (gate.kind() == Gate.Kind.END) {
            send(Topics.PROPOSALS, view.area(), Proposals.receipt(gate, view.area()));
            return null;
        }
        Instant deadline = deadline(gathered);
        send(
                Topics.IMBALANCES,
                view.area(),
                OrderMapping.record(TsoOrders.imbalance(view, settings), brief(totals, deadline, totals.unitStates())));
        if (gate.kind() == Gate.Kind.MECHANISM) {
            return null;
        }
        if (!settings.area(view.area()).simulates()) {
            bid(totals, deadline, List.of());
            return null;
        }
        // Live, the simulations get half the time that is left, and the auction the rest.
        Instant answerBy = deadline == null
                ? null
                : Instant.ofEpochMilli((context().currentSystemTimeMs() + deadline.toEpochMilli()) / 2);
        send(
                Topics.SIMULATION_REQUESTS,
                view.area(),
                new SimulationRequestRecord(
                        GateMapping.record(gate),
                        view.area(),
                        TsoOrders.simulationsNeeded(view, settings),
                        brief(totals, answerBy, totals.unitStates())));
        return new GatheredSharesRecord(gathered.getShares(), answerBy);
    }

    /** An area whose simulations do not come in time bids without them, so that its orders keep flowing. */
    private void stopWaiting(long now) {
        var late = new ArrayList<KeyValue<String, GatheredSharesRecord>>();
        try (var entries = store().all()) {
            entries.forEachRemaining(entry -> {
                if (entry.value.getAnswerBy() != null
                        && entry.value.getAnswerBy().toEpochMilli() < now) {
                    late.add(entry);
                }
            });
        }
        for (var entry : late) {
            store().delete(entry.key);
            resume(entry.value, List.of());
        }
    }

    private void resume(GatheredSharesRecord waiting, List<SimulatedCost> costs) {
        bid(totals(waiting).orElseThrow(), deadline(waiting), costs);
    }

    private void bid(AreaTotals totals, @Nullable Instant deadline, List<SimulatedCost> costs) {
        AreaView view = totals.view();
        send(
                Topics.TSO_ORDERS,
                view.area(),
                OrderMapping.record(
                        TsoOrders.formulate(view, costs, totals.settings()),
                        totals.capacities(),
                        brief(totals, deadline, totals.offers())));
        if (!totals.settings().market(view.gate().process()).clear()) {
            send(Topics.PROPOSALS, view.area(), Proposals.receipt(view.gate(), view.area()));
        }
        context().commit();
    }

    private static Optional<AreaTotals> totals(GatheredSharesRecord gathered) {
        return AreaTotals.of(
                gathered.getShares().stream().map(JournalMapping::share).toList());
    }

    private static @Nullable Instant deadline(GatheredSharesRecord gathered) {
        return gathered.getShares().get(0).getMarker().getDeadline();
    }

    private static BriefRecord brief(AreaTotals totals, @Nullable Instant deadline, int expected) {
        return new BriefRecord(GateMapping.records(totals.settings()), deadline, expected);
    }
}
