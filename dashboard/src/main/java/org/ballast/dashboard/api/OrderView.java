package org.ballast.dashboard.api;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.ballast.dashboard.follow.History;
import org.ballast.dashboard.summary.Frame;
import org.ballast.dashboard.summary.FrameSummary;
import org.ballast.model.decision.AuctionResult;
import org.ballast.model.decision.StepValue;
import org.ballast.model.order.Coupling;
import org.ballast.model.order.Limit;
import org.ballast.model.order.Offer;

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
    record Tie(String id, Coupling.Type type, int size, List<OrderRow> orders) {}

    static OrderView of(History history, RecordLookup lookup, Query query) {
        String frameId = query.required("gate");
        String id = query.required("id");
        Frame frame = RecordLookup.entry(history, frameId).frame();
        Book book = lookup.book(history, frameId);
        OrderRow order = book.orders().stream()
                .filter(row -> row.id().equals(id))
                .findFirst()
                .orElseThrow(() -> new Query.NotFoundException("gate '" + frameId + "' has no order '" + id + "'"));
        Optional<Offer> offer = lookup.offer(history, order.offset());
        List<OrderRow> siblings = book.orders().stream()
                .filter(row -> row.offset() == order.offset())
                .toList();
        AuctionResult auction = frame.auction();
        return new OrderView(
                frame.summary(),
                order,
                history.fleet().find(order.unit()).isPresent(),
                auction == null
                        ? List.of()
                        : auction.prices().stream()
                                .filter(price -> price.subject().equals(order.zone()) && order.covers(price.start()))
                                .toList(),
                offer.map(found -> OrderLimits.of(order, siblings, found.limits()))
                        .orElse(List.of()),
                offer.stream()
                        .flatMap(found -> found.couplings().stream())
                        .filter(coupling -> siblings.stream().anyMatch(row -> binds(coupling, row, order)))
                        .map(coupling -> tie(coupling, siblings))
                        .toList());
    }

    /** An exclusion lists one order for each block, and so binds the rest of that block too. */
    private static boolean binds(Coupling coupling, OrderRow listed, OrderRow order) {
        return (listed.id().equals(order.id())
                        || (coupling.type() == Coupling.Type.EXCLUSION && listed.inBlockOf(order)))
                && coupling.orders().contains(listed.id());
    }

    private static Tie tie(Coupling coupling, List<OrderRow> siblings) {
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
                        .toList());
    }
}
