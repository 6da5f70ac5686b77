package org.ballast.dashboard.door;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.utils.Utils;
import org.ballast.avro.ActivationRecord;
import org.ballast.avro.AnswerRecord;
import org.ballast.avro.OrderResultsRecord;
import org.ballast.avro.OutsideOrdersRecord;
import org.ballast.avro.RejectedRecord;
import org.ballast.avro.UnitRecord;
import org.ballast.avro.UpdateRecord;
import org.ballast.dashboard.owner.Sight;
import org.ballast.dashboard.web.JsonRecords;
import org.ballast.model.decision.Activation;
import org.ballast.model.input.BadInputException;
import org.ballast.schemas.mapping.ResultMapping;
import org.ballast.schemas.mapping.SettlementMapping;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Topic;
import org.ballast.schemas.topic.Topics;
import org.jspecify.annotations.Nullable;

/**
 * A topic of one partition as a program reads it over HTTP.
 *
 * @param keyedByUnit whether a provider's records can be picked before they are decoded
 * @param own what a provider may see of a record, if anything; it may change the record
 */
record Feed<A extends SpecificRecord>(String name, Topic<A> topic, boolean keyedByUnit, Filter<A> own, String summary) {
    /** Called for providers only. */
    interface Filter<A> {
        boolean keeps(A record, Sight sight, Cluster cluster);
    }

    /** A cursor names feeds, so new ones may go anywhere.  */
    static final List<Feed<?>> ALL = List.of(
            new Feed<>(
                    "orders",
                    Topics.BSP_ORDERS,
                    true,
                    (offer, sight, cluster) -> !offer.getOutside(),
                    "Each unit's orders at each gate, its bids among them, and the rules that limited them."),
            new Feed<>(
                    "outcomes", Topics.ORDER_RESULTS, false, Feed::outcomes, "What each auction made of each order."),
            new Feed<>(
                    "activations",
                    Topics.ACTIVATIONS,
                    true,
                    Feed::activation,
                    "The instructions, one for each unit and step."),
            new Feed<>(
                    "answers",
                    Topics.ANSWER_RESULTS,
                    false,
                    (result, sight, cluster) -> sight.unit(result.getUnit()),
                    "How each activation stands with its provider. A later record replaces an earlier one."),
            new Feed<>(
                    "cuts",
                    Topics.CUTS,
                    true,
                    (cut, sight, cluster) -> sight.cut(SettlementMapping.cut(cut)),
                    "What re-checks took back, and why."),
            new Feed<>(
                    "settlements",
                    Topics.SETTLEMENTS,
                    false,
                    (paid, sight, cluster) -> sight.portfolio(paid.getPortfolio()),
                    "What each activated unit delivered and was paid. A higher version replaces a lower one."),
            new Feed<>(
                    "imbalances",
                    Topics.PORTFOLIO_IMBALANCES,
                    false,
                    (step, sight, cluster) -> sight.portfolio(step.getPortfolio()),
                    "Each portfolio's imbalance and charges. A higher version replaces a lower one."),
            new Feed<>("rejections", Topics.REJECTED, false, Feed::rejection, "Input that the sequencer refused."));

    /** A record that cannot be read is passed over, as on the pages. */
    Optional<Map<String, @Nullable Object>> read(Cluster cluster, ConsumerRecord<String, byte[]> record, Sight sight) {
        if (record.value() == null || (keyedByUnit && !sight.unit(Objects.requireNonNullElse(record.key(), "")))) {
            return Optional.empty();
        }
        try {
            A value = cluster.decode(topic, record.value());
            return sight.isWhole() || own.keeps(value, sight, cluster)
                    ? Optional.of(JsonRecords.plain((GenericRecord) value))
                    : Optional.empty();
        } catch (SerializationException | BadInputException foreign) {
            return Optional.empty();
        }
    }

    private static boolean outcomes(OrderResultsRecord batch, Sight sight, Cluster cluster) {
        Instant from = batch.getGate().getStart();
        Instant to = batch.getGate().getEnd();
        batch.put(
                "outcomes",
                batch.getOutcomes().stream()
                        .filter(outcome -> sight.order(outcome.getOrder(), from, to))
                        .toList());
        batch.getOutcomes()
                .forEach(outcome -> outcome.put("detail", sight.outcomeDetail(outcome.getDetail(), from, to)));
        return !batch.getOutcomes().isEmpty();
    }

    private static boolean activation(ActivationRecord record, Sight sight, Cluster cluster) {
        record.put("reason", sight.activationReason(record.getReason()));
        return sight.activation(ResultMapping.activation(record));
    }

    /** Its bytes say whose it was, since a unit that is refused has no owner and all orders share one key. */
    private static boolean rejection(RejectedRecord record, Sight sight, Cluster cluster) {
        record.put("reason", sight.refusal(record.getReason()));
        Optional<Topic<?>> topic = Topics.INPUTS.stream()
                .filter(input -> input.name().equals(record.getTopic()))
                .findFirst();
        if (topic.isEmpty() || record.getValue() == null) {
            return false;
        }
        Object sent = cluster.decode(topic.get(), Utils.toArray(record.getValue()));
        if (sent instanceof UnitRecord unit) {
            return sight.portfolio(unit.getPortfolio());
        } else if (sent instanceof OutsideOrdersRecord bids) {
            return !bids.getOrders().isEmpty() && bids.getOrders().stream().allMatch(bid -> sight.unit(bid.getUnit()));
        } else if (sent instanceof AnswerRecord answer) {
            return Activation.unitOf(answer.getActivation())
                    .or(() -> Sight.unitOfId(answer.getOrder()))
                    .filter(sight::unit)
                    .isPresent();
        }
        return sent instanceof UpdateRecord update
                && topic.get().equals(Topics.UNIT_PLANS)
                && sight.unit(update.getSubject());
    }
}
