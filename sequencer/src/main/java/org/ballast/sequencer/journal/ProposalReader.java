package org.ballast.sequencer.journal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.ballast.avro.ClosingRecord;
import org.ballast.avro.ProposalRecord;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.OrderOutcome;
import org.ballast.schemas.mapping.GateMapping;
import org.ballast.schemas.mapping.LookAheadMapping;
import org.ballast.schemas.mapping.ResultMapping;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Parts;
import org.ballast.schemas.topic.Topics;
import org.ballast.sequencer.gate.OpenDecision;

/** Reads the solvers' proposals, which come in parts, and hands those that are whole to the open decision. */
final class ProposalReader implements AutoCloseable {
    private final Cluster cluster;
    private final KafkaConsumer<String, byte[]> consumer;
    private final Map<String, List<ProposalRecord>> parts = new HashMap<>();
    private final Parts slices = new Parts();
    private long offset;

    ProposalReader(Cluster cluster, long offset) {
        this.cluster = cluster;
        this.offset = offset;
        this.consumer = cluster.consumer();
        var partition = new TopicPartition(cluster.name(Topics.PROPOSALS), 0);
        consumer.assign(List.of(partition));
        consumer.seek(partition, offset);
    }

    void poll(Duration wait, OpenDecision decision) {
        for (var record : consumer.poll(wait)) {
            var whole = slices.join(record);
            ProposalRecord part = whole == null ? null : cluster.decode(Topics.PROPOSALS, whole.value());
            if (part != null && decision.awaits(GateMapping.gate(part.getGate()), part.getArea())) {
                add(part, decision);
            }
            offset = record.offset() + 1;
        }
    }

    private void add(ProposalRecord part, OpenDecision decision) {
        List<ProposalRecord> gathered = parts.computeIfAbsent(part.getArea(), unused -> new ArrayList<>());
        gathered.add(part);
        ClosingRecord closing = part.getClosing();
        if (closing == null) {
            return;
        }
        parts.remove(part.getArea());
        List<Activation> activations = gathered.stream()
                .flatMap(each -> each.getActivations().stream())
                .map(ResultMapping::activation)
                .toList();
        List<OrderOutcome> outcomes = gathered.stream()
                .flatMap(each -> each.getOutcomes().stream())
                .map(ResultMapping::outcome)
                .toList();
        if (closing.getActivations() != activations.size() || closing.getOutcomes() != outcomes.size()) {
            return;
        }
        if (closing.getAuction() != null) {
            decision.propose(ResultMapping.auction(closing.getAuction(), outcomes, activations));
        } else if (closing.getMechanism() != null) {
            decision.propose(ResultMapping.mechanism(closing.getMechanism(), activations)
                    .with(LookAheadMapping.margins(closing.getMargins())));
        } else {
            decision.found(part.getArea(), closing.getDirectNeedMw());
        }
    }

    /** Drops the parts of what came too late, and returns the offset to go on from. */
    long endDecision() {
        parts.clear();
        return offset;
    }

    @Override
    public void close() {
        consumer.close();
    }
}
