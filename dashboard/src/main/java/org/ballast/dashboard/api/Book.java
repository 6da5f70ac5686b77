package org.ballast.dashboard.api;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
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
import org.ballast.dashboard.owner.Sight;
import org.ballast.model.decision.Capacity;
import org.ballast.model.gate.Gate;
import org.ballast.model.order.Offer;
import org.ballast.model.order.OfferBook;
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

    /** A provider's part of it. What a TSO would pay is as secret as a rival's bid. */
    Book seenWith(Sight sight, Gate gate) {
        return new Book(
                orders.stream()
                        .filter(order -> order.party().equals("bsp") && sight.unit(order.unit()))
                        .map(order -> order.explained(sight.outcomeDetail(order.detail(), gate.start(), gate.end())))
                        .toList(),
                offers,
                capacities,
                Collections.emptySortedMap(),
                complete);
    }

    /** An auction may hold hundreds of thousands of orders, so equal texts and times are kept once. */
    private static final class Loader {
        private record Outcome(Double acceptedMw, String reason, String detail, double makeWhole) {}

        private final RangeReader reader;
        private final Cluster cluster;
        private final String frameId;
        private final Map<Topic<?>, Range> ranges;
        private final Map<String, String> texts = new HashMap<>();
        private final Map<Instant, Instant> times = new HashMap<>();
        private final Map<Outcome, Outcome> distinct = new HashMap<>();
        private final Map<String, Outcome> outcomes = new HashMap<>();
        private final Map<String, List<OrderRow>> byUnit = new HashMap<>();

        /** R4: only the offers that hold outside orders, which are few enough to keep whole. */
        private final OfferBook withOutsideOrders = new OfferBook();

        private final Map<String, Long> outsideOffsets = new HashMap<>();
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
            if (offer.getOutside() || !offer.getOutsideBids().isEmpty()) {
                withOutsideOrders.add(OrderMapping.offer(offer));
            }
            if (offer.getOutside()) {
                outsideOffsets.put(offer.getOwner(), offset);
            } else {
                byUnit.put(once(offer.getOwner()), rows(offer, offset));
                offers.put(once(offer.getOwner()), offset);
            }
        }

        private List<OrderRow> rows(OfferRecord offer, long offset) {
            return Stream.concat(offer.getOrders().stream(), offer.getOutsideBids().stream())
                    .map(order -> row(order, offset))
                    .toList();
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
            Stream<List<OrderRow>> outside = withOutsideOrders.standing().stream()
                    .filter(Offer::outside)
                    .map(offer -> rows(OrderMapping.record(offer), outsideOffsets.getOrDefault(offer.owner(), -1L)));
            return new Book(
                    Stream.of(Stream.of(needs), byUnit.values().stream(), outside)
                            .flatMap(lists -> lists)
                            .flatMap(List::stream)
                            .sorted(OrderRow.MERIT)
                            .toList(),
                    offers,
                    capacities,
                    notes,
                    missing <= 0);
        }
    }
}
