package org.ballast.dashboard.api;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import java.util.Optional;
import org.ballast.dashboard.follow.Fleet;
import org.ballast.dashboard.follow.History;
import org.ballast.dashboard.summary.Frame;
import org.ballast.dashboard.summary.Outages;
import org.ballast.dashboard.web.Refusal;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.Cut;
import org.ballast.model.gate.Gate;
import org.ballast.model.order.Limit;
import org.ballast.model.order.Offer;
import org.ballast.model.position.UnitPositions;
import org.ballast.model.settings.Settings;
import org.ballast.model.settlement.UnitSettlement;

/**
 * One unit over a window, and what it offered at one gate.
 *
 * @param auctions names the one that {@code orders} and {@code limits} are for
 */
record UnitView(
        Fleet.Member unit,
        Window window,
        double stepMinutes,
        List<UnitPositions.Step> steps,
        List<Instruction> activations,
        @JsonUnwrapped AuctionChoice auctions,
        List<Limited> orders,
        List<Limit> limits,
        List<Outages.Outage> outages,
        Table.Page<Cut> cuts,
        List<UnitSettlement> settlements) {

    /** An order, and the rules that cut it. */
    record Limited(OrderRow order, List<Limit> limits) {}

    static UnitView of(History history, RecordLookup lookup, Query query) {
        String name = query.required("name");
        Fleet.Member unit = history.fleet()
                .find(name)
                .filter(member -> query.sight().unit(name))
                .orElseThrow(
                        () -> new Refusal(404, "no order or position of a unit '" + name + "' has been published"));
        Settings settings = Api.settings(history);
        Window.requireShort(query);
        List<Frame> frames = history.frames().all();
        Optional<Gate> named = query.text("gate")
                .map(id -> RecordLookup.entry(history, id).frame().gate());
        Window latest = Window.of(frames, query);
        Window window = named.filter(
                        gate -> !latest.holds(gate.start()) && query.text("to").isEmpty())
                .map(gate -> latest.around(gate.start()))
                .orElse(latest)
                .reaching(history.fleet().horizon());

        var auctions = AuctionChoice.of(frames, window, named);
        Optional<AuctionChoice.Auction> gate = Optional.ofNullable(auctions.gate());
        Optional<Book> book = gate.map(each -> lookup.book(history, each.id(), query.sight()));
        long offset = book.map(each -> each.offers().get(name)).orElse(-1L);
        List<Limit> limits = lookup.offer(history, offset).map(Offer::limits).orElse(List.of());
        List<OrderRow> orders = book.stream()
                .flatMap(each -> each.orders().stream())
                .filter(order -> offset >= 0 && order.offset() == offset)
                .toList();
        List<Cut> cuts = history.cuts().on(window.from(), window.to()).stream()
                .filter(cut -> cut.subject().equals(name) && !cut.rule().equals("R3"))
                .toList();
        return new UnitView(
                unit,
                window,
                settings.grid().minutes(),
                lookup.positions(history, name, window),
                Instruction.of(
                        lookup.activations(history, window.from(), window.to(), name).stream()
                                .filter(Activation::movesUnit)
                                .toList(),
                        cuts,
                        history.answers(),
                        query.sight()),
                auctions,
                orders.stream()
                        .map(order -> new Limited(order, OrderLimits.of(order, orders, limits)))
                        .toList(),
                limits,
                history.outages().during(window.from(), window.to()).stream()
                        .filter(outage -> outage.unit().equals(name))
                        .toList(),
                Shocks.cuts(cuts, query),
                lookup.settlements(
                        history,
                        window,
                        name,
                        settled -> !settled.outside() && query.sight().portfolio(settled.portfolio())));
    }
}
