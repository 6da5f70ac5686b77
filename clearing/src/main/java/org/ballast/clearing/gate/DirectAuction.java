package org.ballast.clearing.gate;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ballast.clearing.auction.Book;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.AuctionResult;
import org.ballast.model.decision.OrderOutcome;
import org.ballast.model.decision.StepValue;
import org.ballast.model.gate.Gate;
import org.ballast.model.order.Direction;
import org.ballast.model.order.Order;
import org.ballast.model.time.Grid;

/**
 * X1, X2: clears a direct gate's book as an auction over whole steps, so that borders and lines bound the power that is instructed. Its
 * figures then start with the delivery, and a zone's price is that of the dearest order activated in it, or in any zone that no full border parts from it.
 */
final class DirectAuction {
    private final Book book;
    private final Gate gate;
    private final Grid grid;
    private final AuctionResult whole;
    private final List<Order> accepted;

    /** By zone, its prices in the auction over whole steps. */
    private final Map<String, List<Double>> cleared;

    private DirectAuction(Book book, Grid grid, AuctionResult whole) {
        this.book = book;
        this.gate = book.gate();
        this.grid = grid;
        this.whole = whole;
        cleared = whole.prices().stream()
                .collect(Collectors.groupingBy(
                        StepValue::subject, Collectors.mapping(StepValue::value, Collectors.toList())));
        Set<String> ids = whole.outcomes().stream()
                .filter(outcome -> outcome.acceptedMw() > 0)
                .map(OrderOutcome::order)
                .collect(Collectors.toSet());
        accepted = book.orders().stream()
                .filter(order -> order.party() == Order.Party.BSP && ids.contains(order.id()))
                .toList();
    }

    static AuctionResult clear(Book book, Grid grid, Function<Book, AuctionResult> auction) {
        Gate gate = book.gate();
        var wholeSteps = new Gate(
                gate.kind(),
                gate.process(),
                gate.time(),
                gate.frameStart(),
                grid.start(grid.floor(gate.start())),
                gate.end(),
                gate.execution());
        return new DirectAuction(
                        book,
                        grid,
                        auction.apply(
                                new Book(wholeSteps, book.orders(), book.couplings(), book.capacities(), book.grid())))
                .result();
    }

    private AuctionResult result() {
        String reason = "ordered at " + gate.time() + " for "
                + book.orders().stream()
                        .filter(order -> order.party() == Order.Party.TSO)
                        .sorted(Comparator.comparing(Order::zone))
                        .map(need -> (need.direction() == Direction.UP ? "a shortage of " : "a surplus of ")
                                + Amounts.text(need.maxMw()) + " MW in " + need.zone())
                        .collect(Collectors.joining(" and "));
        List<Activation> activations = whole.activations().stream()
                .map(each -> each.delivering(
                                start(each.start()),
                                each.mw(),
                                dearest(each.zone(), each.mw()).orElseThrow())
                        .paying(0, 0)
                        .madeFor(each.purpose(), reason))
                .toList();
        double delivered = (double) Duration.between(gate.start(), gate.end()).toMillis()
                / Duration.between(whole.gate().start(), gate.end()).toMillis();
        return new AuctionResult(
                gate,
                whole.solve(),
                Amounts.money(whole.welfare() * delivered),
                Amounts.money(activations.stream()
                        .mapToDouble(each -> each.mw() * grid.hours() * grid.shareFrom(each.start()) * each.price())
                        .sum()),
                Amounts.power(whole.matchedMwh() * delivered),
                prices(),
                fromDelivery(whole.flows()),
                fromDelivery(whole.balanceShifts()),
                fromDelivery(whole.served()),
                whole.outcomes().stream()
                        .map(each -> new OrderOutcome(each.order(), each.acceptedMw(), each.reason(), 0, each.detail()))
                        .toList(),
                activations);
    }

    /** For the zones that activate or import. */
    private List<StepValue> prices() {
        var ways = new TreeMap<String, Double>();
        whole.balanceShifts().forEach(shift -> ways.put(shift.subject(), -shift.value()));
        whole.activations().forEach(each -> ways.put(each.zone(), each.mw()));
        var prices = new ArrayList<StepValue>();
        ways.forEach((zone, way) -> dearest(zone, way)
                .ifPresent(price -> IntStream.range(grid.floor(gate.start()), grid.ceil(gate.end()))
                        .forEach(step -> prices.add(new StepValue(zone, gate.deliveryStart(grid, step), price)))));
        return prices;
    }

    /** Of the orders in the direction of a signed power: those of the zones that clear with this one or, if they have none, all. */
    private OptionalDouble dearest(String zone, double way) {
        int sign = way > 0 ? 1 : -1;
        List<Order> orders = accepted.stream()
                .filter(order -> order.direction().sign() == sign)
                .toList();
        List<Order> own = orders.stream()
                .filter(order -> Objects.equals(cleared.get(order.zone()), cleared.get(zone)))
                .toList();
        return (own.isEmpty() ? orders : own)
                .stream().mapToDouble(Order::price).reduce(sign > 0 ? Math::max : Math::min);
    }

    private List<StepValue> fromDelivery(List<StepValue> values) {
        return values.stream()
                .map(value -> new StepValue(value.subject(), start(value.start()), value.value()))
                .toList();
    }

    private Instant start(Instant step) {
        return gate.deliveryStart(grid, grid.floor(step));
    }
}
