package org.ballast.dashboard.api;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.ballast.dashboard.follow.Fleet;
import org.ballast.dashboard.follow.History;
import org.ballast.dashboard.summary.Frame;
import org.ballast.model.decision.Activation;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.order.Limit;
import org.ballast.model.order.Offer;
import org.ballast.model.position.UnitPositions;
import org.ballast.model.settings.Settings;
import org.jspecify.annotations.Nullable;

/**
 * One unit over a window, and what it offered at one gate.
 *
 * @param gates the auctions of the window
 * @param gate the one that {@code orders} and {@code limits} are for
 */
record UnitView(
        Fleet.Member unit,
        Window window,
        double stepMinutes,
        List<UnitPositions.Step> steps,
        List<Activation> activations,
        List<Choice> gates,
        @Nullable Choice gate,
        List<Limited> orders,
        List<Limit> limits) {
    /** Activations and positions are read for the whole window, so it has a limit of its own. */
    private static final int MOST_HOURS = 7 * 24;

    /** An auction. */
    record Choice(String id, BalancingProcess process, Instant start, Instant end) {
        Choice(Gate gate) {
            this(gate.frameId(), gate.process(), gate.start(), gate.end());
        }
    }

    /** An order, and the rules that cut it. */
    record Limited(OrderRow order, List<Limit> limits) {}

    static UnitView of(History history, RecordLookup lookup, Query query) {
        String name = query.required("name");
        Fleet.Member unit = history.fleet()
                .find(name)
                .orElseThrow(() -> new Query.NotFoundException(
                        "no order or position of a unit '" + name + "' has been published"));
        Settings settings = Api.settings(history);
        query.number("hours", 1, MOST_HOURS);
        List<Frame> frames = history.frames().all();
        Optional<Gate> named = query.text("gate")
                .map(id -> RecordLookup.entry(history, id).frame().gate());
        Window latest = Window.of(frames, query);
        Window window = named.filter(
                        gate -> !latest.holds(gate.start()) && query.text("to").isEmpty())
                .map(gate -> latest.around(gate.start()))
                .orElse(latest)
                .reaching(history.fleet().horizon());

        List<Gate> auctions = frames.stream()
                .map(Frame::gate)
                .filter(gate -> gate.process() != BalancingProcess.BM && window.holds(gate.start()))
                .toList();
        Optional<Gate> gate = named.filter(each -> each.process() != BalancingProcess.BM)
                .or(() -> auctions.stream()
                        .max(Comparator.comparing(Gate::isDecision).thenComparing(Comparator.naturalOrder())));
        Optional<Book> book = gate.map(each -> lookup.book(history, each.frameId()));
        long offset = book.map(each -> each.offers().get(name)).orElse(-1L);
        List<Limit> limits = lookup.offer(history, offset).map(Offer::limits).orElse(List.of());
        List<OrderRow> orders = book.stream()
                .flatMap(each -> each.orders().stream())
                .filter(order -> offset >= 0 && order.offset() == offset)
                .toList();
        return new UnitView(
                unit,
                window,
                settings.grid().minutes(),
                lookup.positions(history, name, window),
                lookup.activations(
                        history,
                        history.frames()
                                .activations(
                                        window.from(),
                                        window.to(),
                                        settings.mechanism().tail()),
                        name,
                        activation -> !activation.outside() && window.holds(activation.start())),
                auctions.stream().map(Choice::new).toList(),
                gate.map(Choice::new).orElse(null),
                orders.stream()
                        .map(order -> new Limited(order, OrderLimits.of(order, orders, limits)))
                        .toList(),
                limits);
    }
}
