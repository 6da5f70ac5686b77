package org.ballast.sequencer.journal;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.ballast.avro.BriefRecord;
import org.ballast.avro.GateRecord;
import org.ballast.avro.ImbalanceRecord;
import org.ballast.avro.TsoOfferRecord;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.Timetable;
import org.ballast.model.settings.Settings;
import org.ballast.schemas.mapping.GateMapping;
import org.ballast.schemas.mapping.ResultMapping;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Namespaces;
import org.ballast.schemas.topic.Parts;
import org.ballast.schemas.topic.Snapshot;
import org.ballast.schemas.topic.Topic;
import org.ballast.schemas.topic.TopicReader;
import org.ballast.schemas.topic.Topics;
import org.jspecify.annotations.Nullable;

/** Copies what a replay does not recompute: the orders, needs and results from before its start, and refused input. */
public final class EarlierResults {
    private final Cluster source;
    private final Cluster target;
    private final KafkaProducer<String, byte[]> producer;
    private final Map<String, Long> offsets;
    private final List<Future<?>> sent = new ArrayList<>();

    private EarlierResults(
            Cluster source, Map<String, Long> offsets, Cluster target, KafkaProducer<String, byte[]> producer) {
        this.offsets = offsets;
        this.source = source;
        this.target = target;
        this.producer = producer;
    }

    /** Copies from the first gate on. */
    public static void copy(Cluster source, Cluster target, Mode mode, Settings settings, Gate last) {
        copy(source, null, target, mode, settings, last);
    }

    /**
     * Copied briefs carry a deadline long past, so that no solver takes them up.
     *
     * @param start if not null, only the auctions and runs that opened after it are copied
     */
    public static void copy(
            Cluster source, @Nullable Snapshot start, Cluster target, Mode mode, Settings settings, Gate last) {
        try (var producer = target.producer()) {
            var copier = new EarlierResults(source, start == null ? Map.of() : start.offsets(), target, producer);
            Predicate<GateRecord> early = gate -> gate.getTime().isBefore(mode.from())
                    && (start == null
                            || opening(GateMapping.gate(gate), settings).isAfter(start.time()));
            var decisions = new ArrayList<Gate>();
            copier.copy(
                    Topics.GATES,
                    outcome -> early.test(outcome.getGate())
                            && !GateMapping.gate(outcome.getGate()).kind().equals(Gate.Kind.END),
                    outcome -> {
                        Gate gate = GateMapping.gate(outcome.getGate());
                        if (gate.isDecision()) {
                            decisions.add(gate);
                        }
                        return outcome;
                    });
            copier.copy(
                    Topics.REJECTED, rejected -> !rejected.getArrival().isAfter(last.time()), UnaryOperator.identity());
            if (decisions.isEmpty()) {
                return;
            }
            Set<String> decided = decisions.stream().map(Gate::frameId).collect(Collectors.toSet());
            copier.copy(
                    Topics.BSP_ORDERS,
                    offer -> early.test(offer.getGate()) && !mode.reopens(GateMapping.gate(offer.getGate()), settings),
                    UnaryOperator.identity());
            copier.copyImbalances(decisions, early);
            copier.copy(
                    Topics.TSO_ORDERS,
                    orders -> early.test(orders.getGate()),
                    orders -> TsoOfferRecord.newBuilder(orders)
                            .setBrief(past(orders.getBrief()))
                            .build());
            copier.copy(Topics.CLEARING_RESULTS, result -> early.test(result.getGate()), UnaryOperator.identity());
            copier.copy(Topics.ORDER_RESULTS, results -> early.test(results.getGate()), UnaryOperator.identity());
            copier.copy(Topics.MECHANISM_RESULTS, result -> early.test(result.getGate()), UnaryOperator.identity());
            copier.copy(Topics.MARGINS, margins -> early.test(margins.getGate()), UnaryOperator.identity());
            copier.copy(
                    Topics.ACTIVATIONS,
                    record -> decided.contains(
                            Gate.frameId(ResultMapping.activation(record).process(), record.getFrameStart())),
                    UnaryOperator.identity());
        }
    }

    private static Instant opening(Gate gate, Settings settings) {
        return (gate.kind() == Gate.Kind.TSO
                        ? Timetable.marketGate(settings, Gate.Kind.BSP, gate.process(), gate.frameStart())
                        : gate)
                .time();
    }

    private static BriefRecord past(BriefRecord brief) {
        return new BriefRecord(brief.getSettings(), Instant.EPOCH, brief.getExpected());
    }

    private <A extends SpecificRecord> void copy(Topic<A> topic, Predicate<A> wanted, UnaryOperator<A> change) {
        try (var reader = new TopicReader<>(source, topic).startAt(offsets)) {
            reader.takeRaw(record -> {
                A value = source.decode(topic, record.value());
                if (wanted.test(value)) {
                    send(topic, record.key(), change.apply(value));
                }
            });
        }
        confirm();
    }

    /** Gate by gate, since areas that had a partition each may share one in the target. */
    private void copyImbalances(List<Gate> decisions, Predicate<GateRecord> wanted) {
        try (var reader = new TopicReader<>(source, Topics.IMBALANCES).startAt(offsets)) {
            for (Gate gate : decisions) {
                reader.takeWhile(needs -> GateMapping.gate(needs.getGate()).compareTo(gate) <= 0, needs -> {
                    if (wanted.test(needs.getGate())) {
                        send(
                                Topics.IMBALANCES,
                                needs.getArea(),
                                ImbalanceRecord.newBuilder(needs)
                                        .setBrief(past(needs.getBrief()))
                                        .build());
                    }
                });
            }
        }
        confirm();
    }

    private <A extends SpecificRecord> void send(Topic<A> topic, String key, A value) {
        Parts.split(target.record(topic, key, value), part -> sent.add(producer.send(part)));
        if (sent.size() >= 10_000) {
            confirm();
        }
    }

    private void confirm() {
        producer.flush();
        sent.forEach(Namespaces::get);
        sent.clear();
    }
}
