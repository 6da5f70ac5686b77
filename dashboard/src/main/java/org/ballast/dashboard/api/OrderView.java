package org.ballast.dashboard.api;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.ballast.dashboard.follow.History;
import org.ballast.dashboard.summary.Frame;
import org.ballast.dashboard.summary.FrameSummary;
import org.ballast.dashboard.web.Refusal;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.AuctionResult;
import org.ballast.model.decision.StepValue;
import org.ballast.model.order.Coupling;
import org.ballast.model.order.Limit;
import org.ballast.model.order.Offer;
import org.jspecify.annotations.Nullable;

/**
 * One order, with all that explains its size and its outcome.
 *
 * @param knownUnit whether its unit has a page
 * @param prices the clearing prices of its zone on its steps
 * @param limits B14: the rules that cut it, in the order in which they did
 */
record OrderView(
        FrameSummary gate,
        OrderRow order,
        boolean knownUnit,
        List<StepValue> prices,
        List<Limit> limits,
        List<Tie> couplings) {
    private static final int MOST_TIED = 50;

    /** A coupling, with the first of its {@code size} orders: the accepted ones, unless their order has a meaning. */
    record Tie(String id, Coupling.Type type, int size, List<Tied> orders) {}

    /**
     * An order of a coupling. One order may stand there for its whole block.
     *
     * @param wholeBlock null if it is in none
     */
    record Tied(@JsonUnwrapped OrderRow order, @Nullable Block wholeBlock) {}

    /** All the orders of a block together. */
    record Block(Instant start, Instant end, double minMwh, double maxMwh, double acceptedMwh) {
        static Block of(List<OrderRow> orders) {
            ToDoubleFunction<ToDoubleFunction<OrderRow>> mwh = mw -> Amounts.power(orders.stream()
                    .mapToDouble(order -> mw.applyAsDouble(order)
                            * Duration.between(order.start(), order.end()).toMillis()
                            / 3.6e6)
                    .sum());
            return new Block(
                    Collections.min(orders.stream().map(OrderRow::start).toList()),
                    Collections.max(orders.stream().map(OrderRow::end).toList()),
                    mwh.applyAsDouble(OrderRow::minMw),
                    mwh.applyAsDouble(OrderRow::maxMw),
                    mwh.applyAsDouble(OrderRow::taken));
        }
    }

    static OrderView of(History history, RecordLookup lookup, Query query) {
        String frameId = query.required("gate");
        String id = query.required("id");
        Frame frame = RecordLookup.entry(history, frameId).frame();
        Book book = lookup.book(history, frameId, query.sight());
        OrderRow order = book.orders().stream()
                .filter(row -> row.id().equals(id))
                .findFirst()
                .orElseThrow(() -> new Refusal(404, "gate '" + frameId + "' has no order '" + id + "'"));
        Optional<Offer> offer = lookup.offer(history, order.offset());
        List<OrderRow> siblings = book.orders().stream()
                .filter(row -> row.offset() == order.offset())
                .toList();
        AuctionResult auction = frame.auction();
        return new OrderView(
                query.sight().of(frame.summary()),
                order,
                history.fleet().find(order.unit()).isPresent(),
                auction == null
                        ? List.of()
                        : auction.prices().stream()
                                .filter(price -> price.subject().equals(order.zone()) && order.covers(price.start()))
                                .toList(),
                offer.map(found -> OrderLimits.of(order, siblings, limits(found, order)))
                        .orElse(List.of()),
                offer.stream()
                        .flatMap(found -> found.couplings().stream())
                        .filter(coupling -> siblings.stream().anyMatch(row -> binds(coupling, row, order)))
                        .filter(coupling -> coupling.orders().stream()
                                .allMatch(tied -> query.sight()
                                        .order(
                                                tied,
                                                frame.gate().start(),
                                                frame.gate().end())))
                        .map(coupling -> tie(coupling, siblings))
                        .toList());
    }

    /** An outside offer holds the orders of many, and each of its limits begins with the id that it is about. */
    private static List<Limit> limits(Offer offer, OrderRow order) {
        return offer.limits().stream()
                .filter(limit -> !offer.outside() || limit.detail().startsWith(order.id() + " "))
                .toList();
    }

    /** An exclusion lists one order for each block, and so binds the rest of that block too. */
    private static boolean binds(Coupling coupling, OrderRow listed, OrderRow order) {
        return (listed.id().equals(order.id())
                        || (coupling.type() == Coupling.Type.EXCLUSION && listed.inBlockOf(order)))
                && coupling.orders().contains(listed.id());
    }

    static Tie tie(Coupling coupling, List<OrderRow> siblings) {
        Comparator<OrderRow> listed =
                Comparator.comparingInt(row -> coupling.orders().indexOf(row.id()));
        return new Tie(
                coupling.id(),
                coupling.type(),
                coupling.orders().size(),
                siblings.stream()
                        .filter(row -> coupling.orders().contains(row.id()))
                        .sorted(coupling.type() == Coupling.Type.EXCLUSION ? OrderRow.MERIT : listed)
                        .limit(MOST_TIED)
                        .map(row -> new Tied(
                                row,
                                row.block().isEmpty()
                                        ? null
                                        : Block.of(siblings.stream()
                                                .filter(row::inBlockOf)
                                                .toList())))
                        .toList());
    }
}
