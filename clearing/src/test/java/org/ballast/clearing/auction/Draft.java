package org.ballast.clearing.auction;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ballast.model.decision.AuctionResult;
import org.ballast.model.decision.Capacity;
import org.ballast.model.decision.OrderOutcome;
import org.ballast.model.decision.StepValue;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.Timetable;
import org.ballast.model.order.Coupling;
import org.ballast.model.order.Direction;
import org.ballast.model.order.Order;
import org.ballast.model.settings.Settings;

/** A book being written, for an RR frame of four 15-minute steps. Zones a, b and c are areas; a-b and b-c are borders. */
final class Draft {
    static final Instant FRAME = Instant.parse("2030-01-07T10:00:00Z");
    static final Settings SETTINGS = Settings.of(
            "areas.a=",
            "areas.b=",
            "areas.c=",
            "borders.ab.from=a",
            "borders.ab.to=b",
            "borders.bc.from=b",
            "borders.bc.to=c");
    static final Duration TIME = Duration.ofMinutes(1);
    static final double CAP = 10_000;

    final List<Order> orders = new ArrayList<>();
    final List<Coupling> couplings = new ArrayList<>();
    final List<Capacity> capacities = new ArrayList<>();
    private String zone = "a";
    private String unit = "";
    private int first;
    private int end = 1;
    private boolean outside;

    static Instant start(int step) {
        return FRAME.plus(Duration.ofMinutes(15L * step));
    }

    Draft in(String newZone) {
        zone = newZone;
        return this;
    }

    Draft on(int step) {
        return over(step, step + 1);
    }

    Draft over(int firstStep, int endStep) {
        first = firstStep;
        end = endStep;
        return this;
    }

    Draft of(String newUnit) {
        unit = newUnit;
        return this;
    }

    Draft outside(boolean fromOutside) {
        outside = fromOutside;
        return this;
    }

    Draft up(String id, double min, double max, double price) {
        return order(id, Order.Party.BSP, Direction.UP, min, max, price);
    }

    Draft down(String id, double min, double max, double price) {
        return order(id, Order.Party.BSP, Direction.DOWN, min, max, price);
    }

    /** A TSO's order: up if the MW are positive. */
    Draft need(String id, double mw, double price) {
        return order(id, Order.Party.TSO, mw > 0 ? Direction.UP : Direction.DOWN, 0, Math.abs(mw), price);
    }

    Draft need(String id, double mw) {
        return need(id, mw, Math.signum(mw) * CAP);
    }

    Draft order(String id, Order.Party party, Direction direction, double min, double max, double price) {
        orders.add(new Order(
                id,
                party,
                party == Order.Party.BSP ? unit : "",
                zone,
                direction,
                Order.Kind.PLAIN,
                "",
                0,
                start(first),
                start(end),
                min,
                max,
                price,
                Order.Status.OFFERED,
                outside));
        return this;
    }

    Draft withdrawn() {
        Order last = orders.remove(orders.size() - 1);
        orders.add(last.resized(last.minMw(), last.maxMw(), Order.Status.WITHDRAWN));
        return this;
    }

    Draft tie(Coupling.Type type, String... ids) {
        couplings.add(new Coupling("k" + couplings.size(), type, List.of(ids)));
        return this;
    }

    Draft border(String name, double min, double max) {
        IntStream.range(first, end).forEach(step -> capacities.add(new Capacity(name, start(step), min, max)));
        return this;
    }

    Book book() {
        return new Book(
                Timetable.marketGate(SETTINGS, Gate.Kind.TSO, BalancingProcess.RR, FRAME),
                orders,
                couplings,
                capacities);
    }

    Cleared clear() {
        return new Cleared(Auction.clear(book(), SETTINGS, TIME, null));
    }

    /** A result, with look-ups. */
    record Cleared(AuctionResult result) {
        OrderOutcome outcome(String id) {
            return result.outcomes().stream()
                    .filter(outcome -> outcome.order().equals(id))
                    .findFirst()
                    .orElseThrow();
        }

        List<Double> mw(String... ids) {
            return Stream.of(ids).map(id -> outcome(id).acceptedMw()).toList();
        }

        OrderOutcome.Reason reason(String id) {
            return outcome(id).reason();
        }

        /** A zone's prices, by step. */
        List<Double> prices(String zone) {
            return result.prices().stream()
                    .filter(price -> price.subject().equals(zone))
                    .map(StepValue::value)
                    .toList();
        }

        double flow(String border, int step) {
            return value(result.flows(), border, start(step));
        }
    }

    static double value(List<StepValue> values, String subject, Instant start) {
        return values.stream()
                .filter(value ->
                        value.subject().equals(subject) && value.start().equals(start))
                .mapToDouble(StepValue::value)
                .findFirst()
                .orElse(Double.NaN);
    }
}
