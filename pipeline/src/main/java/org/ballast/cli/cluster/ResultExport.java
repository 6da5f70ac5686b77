package org.ballast.cli.cluster;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.TopicPartition;
import org.ballast.avro.AuctionRecord;
import org.ballast.avro.GateRecord;
import org.ballast.avro.ImbalanceRecord;
import org.ballast.avro.MarginsRecord;
import org.ballast.avro.MechanismRecord;
import org.ballast.avro.OfferRecord;
import org.ballast.avro.OrderResultsRecord;
import org.ballast.avro.TsoOfferRecord;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.Margin;
import org.ballast.model.decision.OrderOutcome;
import org.ballast.model.decision.Outputs;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.GateOutcome;
import org.ballast.model.input.BadInputException;
import org.ballast.model.name.Labels;
import org.ballast.model.settings.Settings;
import org.ballast.schemas.mapping.AnswerMapping;
import org.ballast.schemas.mapping.GateMapping;
import org.ballast.schemas.mapping.GridMapping;
import org.ballast.schemas.mapping.LookAheadMapping;
import org.ballast.schemas.mapping.NoticeMapping;
import org.ballast.schemas.mapping.OrderMapping;
import org.ballast.schemas.mapping.ResultMapping;
import org.ballast.schemas.mapping.SettlementMapping;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Namespaces;
import org.ballast.schemas.topic.Topic;
import org.ballast.schemas.topic.TopicReader;
import org.ballast.schemas.topic.Topics;

/** Reads a namespace's results from its topics gate by gate, holding one gate at a time. */
public final class ResultExport implements AutoCloseable {
    private static final List<Topic<?>> TOPICS = List.of(
            Topics.BSP_ORDERS,
            Topics.IMBALANCES,
            Topics.TSO_ORDERS,
            Topics.CLEARING_RESULTS,
            Topics.ORDER_RESULTS,
            Topics.MECHANISM_RESULTS,
            Topics.MARGINS,
            Topics.ACTIVATIONS,
            Topics.POSITIONS,
            Topics.REJECTED,
            Topics.NOTICES,
            Topics.ANSWER_RESULTS,
            Topics.SETTINGS,
            Topics.CUTS,
            Topics.LINE_FLOWS,
            Topics.SETTLEMENTS,
            Topics.BALANCES,
            Topics.PORTFOLIO_IMBALANCES);

    private final Cluster cluster;
    private final Outputs out;
    private final Map<TopicPartition, Long> ends = new HashMap<>();
    private final Map<Topic<?>, TopicReader<?>> readers = new HashMap<>();
    private final List<GateOutcome> waiting = new ArrayList<>();
    private final Map<String, String> areaOfZone = new HashMap<>();

    ResultExport(Cluster cluster, Outputs out) {
        this.cluster = cluster;
        this.out = out;
    }

    /** The settings last in force in a namespace. */
    public static Settings settings(Cluster cluster) {
        return Namespaces.settings(cluster)
                .orElseThrow(() -> new BadInputException(
                        "namespace '" + cluster.namespace() + "'", "no sequencer has run in it yet"));
    }

    /** Gives everything up to the last gate that has an outcome. */
    public static void read(Cluster cluster, Outputs out) {
        try (var export = new ResultExport(cluster, out)) {
            export.advance();
            export.finish();
        }
    }

    /** Gives the decisions that have been taken since the last call, with all that came before them. */
    void advance() {
        // Outcomes are read first, so that the other topics hold everything that those outcomes speak of.
        cluster.flushThrowaway();
        lookAgain(List.of(Topics.GATES));
        var seen = new ArrayList<GateOutcome>();
        reader(Topics.GATES).takeWhile(all -> true, record -> seen.add(GateMapping.outcome(record)));
        cluster.flushThrowaway();
        lookAgain(TOPICS);
        // The report needs a step's cuts before the gates that follow that step.
        reader(Topics.NOTICES).takeWhile(all -> true, record -> out.notice(NoticeMapping.notice(record)));
        reader(Topics.ANSWER_RESULTS).takeWhile(all -> true, record -> out.answered(AnswerMapping.result(record)));
        reader(Topics.CUTS).takeWhile(all -> true, record -> out.cut(SettlementMapping.cut(record)));
        seen.forEach(this::outcome);
        reader(Topics.POSITIONS).takeWhile(all -> true, record -> out.positions(ResultMapping.positions(record)));
    }

    private void lookAgain(List<Topic<?>> topics) {
        ends.putAll(TopicReader.ends(cluster, topics));
        readers.values().forEach(reader -> reader.extendTo(ends));
    }

    /** Gives the rest of what the last {@link #advance} saw. */
    void finish() {
        catchUp();
        reader(Topics.REJECTED).takeWhile(all -> true, record -> out.rejected(ResultMapping.rejection(record)));

        reader(Topics.LINE_FLOWS).takeWhile(all -> true, record -> out.lineFlows(GridMapping.flows(record)));
        reader(Topics.SETTLEMENTS).takeWhile(all -> true, record -> out.settled(SettlementMapping.unit(record)));
        reader(Topics.BALANCES).takeWhile(all -> true, record -> out.settled(SettlementMapping.area(record)));
        reader(Topics.PORTFOLIO_IMBALANCES)
                .takeWhile(all -> true, record -> out.settled(SettlementMapping.portfolio(record)));
    }

    /** Partitions run ahead of each other over gates that nobody waits for, so only a decision is a clean cut. */
    private void outcome(GateOutcome outcome) {
        waiting.add(outcome);
        if (outcome.gate().isDecision()) {
            catchUp();
        }
    }

    private void catchUp() {
        if (waiting.isEmpty()) {
            return;
        }
        Gate gate = waiting.get(waiting.size() - 1).gate();
        take(Topics.BSP_ORDERS, OfferRecord::getGate, gate).forEach(record -> out.offer(OrderMapping.offer(record)));
        waiting.stream().filter(earlier -> !earlier.gate().isDecision()).forEach(out::outcome);
        take(Topics.IMBALANCES, ImbalanceRecord::getGate, gate)
                .forEach(record -> out.imbalance(OrderMapping.imbalance(record)));
        take(Topics.TSO_ORDERS, TsoOfferRecord::getGate, gate)
                .forEach(record -> out.tsoOffer(OrderMapping.tsoOffer(record)));
        if (gate.isDecision()) {
            results(gate);
            out.outcome(waiting.get(waiting.size() - 1));
        }
        waiting.clear();
    }

    private void results(Gate gate) {
        var activations = new ArrayList<Activation>();
        reader(Topics.ACTIVATIONS)
                .takeWhile(
                        record -> record.getProcess().equals(Labels.of(gate.process()))
                                && record.getFrameStart().equals(gate.frameStart()),
                        record -> activations.add(ResultMapping.activation(record)));
        List<OrderOutcome> outcomes = take(Topics.ORDER_RESULTS, OrderResultsRecord::getGate, gate).stream()
                .flatMap(batch -> batch.getOutcomes().stream())
                .map(ResultMapping::outcome)
                .toList();
        take(Topics.CLEARING_RESULTS, AuctionRecord::getGate, gate)
                .forEach(record -> out.auction(ResultMapping.auction(record, outcomes, activations)));
        reader(Topics.SETTINGS)
                .takeWhile(
                        record -> !record.getSince().isAfter(gate.time()),
                        record -> GateMapping.settings(record.getGiven())
                                .areas()
                                .forEach(area -> area.zones().forEach(zone -> areaOfZone.put(zone, area.name()))));
        var margins = new HashMap<String, List<Margin>>();
        take(Topics.MARGINS, MarginsRecord::getGate, gate)
                .forEach(record -> margins.put(record.getArea(), LookAheadMapping.margins(record.getSteps())));
        take(Topics.MECHANISM_RESULTS, MechanismRecord::getGate, gate)
                .forEach(record -> out.mechanism(ResultMapping.mechanism(
                                record,
                                activations.stream()
                                        .filter(activation ->
                                                record.getArea().equals(areaOfZone.get(activation.zone())))
                                        .toList())
                        .with(margins.getOrDefault(record.getArea(), List.of()))));
    }

    private <A extends SpecificRecord> List<A> take(Topic<A> topic, Function<A, GateRecord> gateOf, Gate through) {
        var records = new ArrayList<A>();
        reader(topic).takeWhile(record -> GateMapping.gate(gateOf.apply(record)).compareTo(through) <= 0, records::add);
        return records;
    }

    @SuppressWarnings("unchecked") // Each reader is stored under its own topic.
    private <A extends SpecificRecord> TopicReader<A> reader(Topic<A> topic) {
        return (TopicReader<A>) readers.computeIfAbsent(topic, unused -> new TopicReader<>(cluster, topic, ends));
    }

    @Override
    public void close() {
        readers.values().forEach(TopicReader::close);
    }
}
