package org.ballast.dashboard.api;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ObjLongConsumer;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.ballast.avro.GateRecord;
import org.ballast.avro.OfferRecord;
import org.ballast.avro.OrderOutcomeRecord;
import org.ballast.avro.OrderRecord;
import org.ballast.avro.OrderResultsRecord;
import org.ballast.avro.TsoOfferRecord;
import org.ballast.dashboard.follow.History;
import org.ballast.dashboard.follow.Range;
import org.ballast.dashboard.follow.RangeReader;
import org.ballast.model.decision.Capacity;
import org.ballast.schemas.mapping.OrderMapping;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Topic;
import org.ballast.schemas.topic.Topics;

/**
 * The orders of one auction, read back from the topics.
 *
 * @param orders in merit order
 * @param offers where each unit's last offer lies on bsp-orders
 * @param notes by area: why its TSO bid otherwise than its strategy says
 * @param complete false if fewer offers were found than the auction counted
 */
record Book(
        List<OrderRow> orders,
        Map<String, Long> offers,
        List<Capacity> capacities,
        SortedMap<String, String> notes,
        boolean complete) {

    static Book read(RangeReader reader, Cluster cluster, String frameId, Map<Topic<?>, Range> ranges) {
        var loader = new Loader(reader, cluster, frameId, ranges);
        loader.each(
                Topics.ORDER_RESULTS,
                OrderResultsRecord::getGate,
                (results, offset) -> results.getOutcomes().forEach(loader::add));
        loader.each(Topics.BSP_ORDERS, OfferRecord::getGate, loader::add);
        loader.each(Topics.TSO_ORDERS, TsoOfferRecord::getGate, (offer, offset) -> loader.add(offer));
        return loader.book();
    }

    /** An auction may hold hundreds of thousands of orders, so equal texts and times are kept once. */
    private static final class Loader {
        private record Outcome(Double acceptedMw, String reason, String detail, double makeWhole) {}

        private record Owner(String name, boolean outside) {}

        private final RangeReader reader;
        private final Cluster cluster;
        private final String frameId;
        private final Map<Topic<?>, Range> ranges;
        private final Map<String, String> texts = new HashMap<>();
        private final Map<Instant, Instant> times = new HashMap<>();
        private final Map<Outcome, Outcome> distinct = new HashMap<>();
        private final Map<String, Outcome> outcomes = new HashMap<>();
        private final Map<Owner, List<OrderRow>> byOwner = new HashMap<>();
        private final List<OrderRow> needs = new ArrayList<>();
        private final Map<String, Long> offers = new HashMap<>();
        private final List<Capacity> capacities = new ArrayList<>();
        private final SortedMap<String, String> notes = new TreeMap<>();
        private long missing;

        Loader(RangeReader reader, Cluster cluster, String frameId, Map<Topic<?>, Range> ranges) {
            this.reader = reader;
            this.cluster = cluster;
            this.frameId = frameId;
            this.ranges = ranges;
        }

        <A extends SpecificRecord> void each(Topic<A> topic, Function<A, GateRecord> gate, ObjLongConsumer<A> action) {
            Range range = ranges.get(topic);
            if (range != null) {
                reader.read(cluster, topic, 0, range, null, (value, offset) -> {
                    if (History.frameId(gate.apply(value)).equals(frameId)) {
                        action.accept(value, offset);
                    }
                });
            }
        }

        void add(OrderOutcomeRecord record) {
            var outcome = new Outcome(
                    record.getAcceptedMw(), once(record.getReason()), record.getDetail(), record.getMakeWhole());
            outcomes.put(record.getOrder(), distinct.computeIfAbsent(outcome, Function.identity()));
        }

        /** B13: a later offer of an owner replaces its earlier one. */
        void add(OfferRecord offer, long offset) {
            missing--;
            byOwner.put(
                    new Owner(offer.getOwner(), offer.getOutside()),
                    offer.getOrders().stream().map(order -> row(order, offset)).toList());
            if (!offer.getOutside()) {
                offers.put(once(offer.getOwner()), offset);
            }
        }

        void add(TsoOfferRecord offer) {
            missing += offer.getBrief().getExpected();
            offer.getOrders().forEach(order -> needs.add(row(order, -1)));
            offer.getCapacities().forEach(capacity -> capacities.add(OrderMapping.capacity(capacity)));
            if (!offer.getNote().isEmpty()) {
                notes.put(offer.getArea(), offer.getNote());
            }
        }

        private OrderRow row(OrderRecord order, long offset) {
            Outcome outcome = outcomes.get(order.getId());
            return new OrderRow(
                    order.getId(),
                    once(order.getParty()),
                    once(order.getUnit()),
                    once(order.getZone()),
                    once(order.getDirection()),
                    once(order.getKind()),
                    once(order.getBlock()),
                    times.computeIfAbsent(order.getStart(), Function.identity()),
                    times.computeIfAbsent(order.getEnd(), Function.identity()),
                    order.getMinMw(),
                    order.getMaxMw(),
                    order.getPrice(),
                    once(order.getStatus()),
                    outcome == null ? null : outcome.acceptedMw(),
                    outcome == null ? null : outcome.reason(),
                    outcome == null ? "" : outcome.detail(),
                    outcome == null ? 0 : outcome.makeWhole(),
                    offset);
        }

        private String once(String text) {
            return texts.computeIfAbsent(text, Function.identity());
        }

        Book book() {
            return new Book(
                    Stream.concat(needs.stream(), byOwner.values().stream().flatMap(List::stream))
                            .sorted(OrderRow.MERIT)
                            .toList(),
                    offers,
                    capacities,
                    notes,
                    missing <= 0);
        }
    }
}
