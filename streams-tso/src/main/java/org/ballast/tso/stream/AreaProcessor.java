package org.ballast.tso.stream;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Record;
import org.ballast.avro.AreaShareRecord;
import org.ballast.avro.BriefRecord;
import org.ballast.avro.GateRecord;
import org.ballast.avro.GatheredSharesRecord;
import org.ballast.avro.SimulationRequestRecord;
import org.ballast.avro.SimulationResultRecord;
import org.ballast.model.gate.Gate;
import org.ballast.model.need.Imbalance;
import org.ballast.model.need.SimulatedCost;
import org.ballast.model.need.TsoOffer;
import org.ballast.model.settings.Area;
import org.ballast.schemas.mapping.GateMapping;
import org.ballast.schemas.mapping.JournalMapping;
import org.ballast.schemas.mapping.OrderMapping;
import org.ballast.schemas.mapping.Proposals;
import org.ballast.schemas.stream.StageProcessor;
import org.ballast.schemas.stream.StageStore;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.TopicReader;
import org.ballast.schemas.topic.Topics;
import org.ballast.tso.gate.AreaGate;
import org.ballast.tso.gate.AreaOutputs;
import org.ballast.tso.need.AreaTotals;
import org.jspecify.annotations.Nullable;

/** Acts on an area once it holds the marker of every upstream partition, and then any simulations that it asked for. */
final class AreaProcessor extends StageProcessor {
    private final Cluster cluster;
    /** The last gate that each area has acted on; read only if a share of release 0.1.0 comes. */
    private @Nullable Map<String, Gate> actedOn;

    AreaProcessor(Cluster cluster) {
        this.cluster = cluster;
    }

    @Override
    protected void start() {
        actedOn = null;
        context().schedule(Duration.ofSeconds(1), PunctuationType.WALL_CLOCK_TIME, this::stopWaiting);
    }

    private StageStore<GatheredSharesRecord> store() {
        return new StageStore<>(context(), TsoTopology.STORE, cluster.serde(GatheredSharesRecord.class));
    }

    private static String key(GateRecord gate, String area) {
        return GateMapping.gate(gate).id() + "/" + area;
    }

    @Override
    public void process(Record<String, SpecificRecord> record) {
        if (record.value() instanceof SimulationResultRecord result) {
            GatheredSharesRecord waiting = store().get(key(result.getGate(), result.getArea()));
            if (waiting != null) {
                store().put(key(result.getGate(), result.getArea()), null);
                resume(
                        waiting,
                        result.getCosts().stream()
                                .map(cost -> new SimulatedCost(cost.getQuantityMw(), cost.getHourlyCosts()))
                                .toList());
            }
        } else if (record.value() instanceof AreaShareRecord share && (share.getPlaceKept() || !wasActedOn(share))) {
            gather(share);
        }
    }

    /** Release 0.1.0 kept its place in the group's offsets alone. If they have expired, the published needs tell it. */
    private boolean wasActedOn(AreaShareRecord share) {
        if (actedOn == null) {
            var last = new HashMap<String, Gate>();
            TopicReader.readAll(
                    cluster, Topics.IMBALANCES, needs -> last.put(needs.getArea(), GateMapping.gate(needs.getGate())));
            actedOn = last;
        }
        Gate last = actedOn.get(share.getArea());
        return last != null && GateMapping.gate(share.getMarker().getGate()).compareTo(last) <= 0;
    }

    private void gather(AreaShareRecord share) {
        String key = key(share.getMarker().getGate(), share.getArea());
        GatheredSharesRecord earlier = store().get(key);
        var gathered = new GatheredSharesRecord(
                Stream.concat(
                                earlier == null
                                        ? Stream.empty()
                                        : earlier.getShares().stream()
                                                .filter(held -> held.getPartition() != share.getPartition()),
                                Stream.of(share))
                        .toList(),
                null);
        Optional<AreaTotals> complete = totals(gathered);
        store().put(key, complete.isEmpty() ? gathered : null);
        complete.ifPresent(totals -> {
            AreaGate.act(totals, new ToTopics(gathered));
            if (isLastOfTask(totals, share.getMarker().getPartitions())) {
                context().commit();
            }
        });
    }

    /** Each partition of the fleet sends its shares in the order of the areas, so they are complete in that order too. */
    private static boolean isLastOfTask(AreaTotals totals, int partitions) {
        String own = totals.view().area();
        return totals.settings().areas().stream()
                .map(Area::name)
                .dropWhile(name -> !name.equals(own))
                .skip(1)
                .noneMatch(later -> Topics.partition(later, partitions) == Topics.partition(own, partitions));
    }

    /** An area whose simulations do not come in time bids without them, so that its orders keep flowing. */
    private void stopWaiting(long now) {
        store().forEach((key, waiting) -> {
            if (waiting.getAnswerBy() != null && waiting.getAnswerBy().toEpochMilli() < now) {
                store().put(key, null);
                resume(waiting, List.of());
            }
        });
    }

    private void resume(GatheredSharesRecord waiting, List<SimulatedCost> costs) {
        AreaGate.bid(totals(waiting).orElseThrow(), costs, new ToTopics(waiting));
        context().commit();
    }

    private static Optional<AreaTotals> totals(GatheredSharesRecord gathered) {
        return AreaTotals.of(
                gathered.getShares().stream().map(JournalMapping::share).toList());
    }

    private final class ToTopics implements AreaOutputs {
        private final GatheredSharesRecord gathered;
        private final @Nullable Instant deadline;

        ToTopics(GatheredSharesRecord gathered) {
            this.gathered = gathered;
            this.deadline = gathered.getShares().get(0).getMarker().getDeadline();
        }

        @Override
        public void needs(AreaTotals area, Imbalance needs) {
            send(Topics.IMBALANCES, needs.area(), OrderMapping.record(needs, brief(area, deadline, area.unitStates())));
        }

        /** The solver reads the same topic, and picks the mechanism's gates from it. */
        @Override
        public void askMechanism(AreaTotals area, Imbalance needs) {
            needs(area, needs);
        }

        /** Live, the simulations get half the time that is left, and the auction the rest. */
        @Override
        public void askSimulations(AreaTotals area, List<Double> quantities) {
            Instant answerBy = deadline == null
                    ? null
                    : Instant.ofEpochMilli((context().currentSystemTimeMs() + deadline.toEpochMilli()) / 2);
            GateRecord gate = GateMapping.record(area.view().gate());
            String name = area.view().area();
            send(
                    Topics.SIMULATION_REQUESTS,
                    name,
                    new SimulationRequestRecord(gate, name, quantities, brief(area, answerBy, area.unitStates())));
            store().put(key(gate, name), new GatheredSharesRecord(gathered.getShares(), answerBy));
        }

        @Override
        public void orders(AreaTotals area, TsoOffer orders) {
            send(
                    Topics.TSO_ORDERS,
                    orders.area(),
                    OrderMapping.record(orders, area.capacities(), brief(area, deadline, area.offers())));
        }

        @Override
        public void found(AreaTotals area, double mw) {
            send(
                    Topics.PROPOSALS,
                    area.view().area(),
                    Proposals.found(area.view().gate(), area.view().area(), mw));
        }

        @Override
        public void receipt(AreaTotals area) {
            send(
                    Topics.PROPOSALS,
                    area.view().area(),
                    Proposals.receipt(area.view().gate(), area.view().area()));
        }
    }

    private static BriefRecord brief(AreaTotals totals, @Nullable Instant deadline, int expected) {
        return new BriefRecord(GateMapping.records(totals.settings()), deadline, expected);
    }
}
