package org.ballast.sequencer.journal;

import java.time.Instant;
import java.util.List;
import org.ballast.avro.OrderResultsRecord;
import org.ballast.model.decision.AuctionResult;
import org.ballast.model.decision.MechanismResult;
import org.ballast.model.decision.OrderOutcome;
import org.ballast.model.decision.Proposal;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.GateOutcome;
import org.ballast.model.journal.Batches;
import org.ballast.model.name.Labels;
import org.ballast.model.settings.Settings;
import org.ballast.schemas.mapping.AnswerMapping;
import org.ballast.schemas.mapping.GateMapping;
import org.ballast.schemas.mapping.LookAheadMapping;
import org.ballast.schemas.mapping.ResultMapping;
import org.ballast.schemas.topic.Topics;
import org.ballast.sequencer.gate.MarginAlerts;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Publishes what the sequencer releases, in the transaction that journals it. */
final class ResultTopics {
    private static final Logger LOG = LoggerFactory.getLogger(ResultTopics.class);
    private static final int OUTCOMES_PER_RECORD = 1000;

    private final JournalWriter writer;
    private final SequencerMetrics metrics;
    private final MarginAlerts alerts = new MarginAlerts();

    ResultTopics(JournalWriter writer, SequencerMetrics metrics) {
        this.writer = writer;
        this.metrics = metrics;
    }

    void publish(Proposal proposal, Instant sentAt, Settings settings) {
        Gate gate = proposal.gate();
        proposal.activations()
                .forEach(activation -> writer.publish(
                        Topics.ACTIVATIONS, activation.unit(), AnswerMapping.sent(activation, sentAt, settings)));
        if (proposal instanceof AuctionResult auction) {
            for (List<OrderOutcome> batch : Batches.of(auction.outcomes(), OUTCOMES_PER_RECORD)) {
                writer.publish(
                        Topics.ORDER_RESULTS,
                        gate.frameId(),
                        new OrderResultsRecord(
                                GateMapping.record(gate),
                                batch.stream().map(ResultMapping::record).toList()));
            }
            writer.publish(Topics.CLEARING_RESULTS, gate.frameId(), ResultMapping.record(auction));
        } else if (proposal instanceof MechanismResult run) {
            writer.publish(Topics.MECHANISM_RESULTS, run.area(), ResultMapping.record(run));
            if (!run.margins().isEmpty()) {
                writer.publish(Topics.MARGINS, run.area(), LookAheadMapping.marginsRecord(run));
            }
            alerts.review(run);
            metrics.count(alerts);
        }
        metrics.count(proposal);
    }

    void publish(GateOutcome outcome) {
        writer.publish(Topics.GATES, outcome.gate().id(), GateMapping.record(outcome));
        metrics.count(outcome);
        if (outcome.status() == GateOutcome.Status.FAILED || outcome.status() == GateOutcome.Status.LATE) {
            LOG.warn("{} {}: {}", outcome.gate().id(), Labels.of(outcome.status()), outcome.detail());
        }
    }
}
