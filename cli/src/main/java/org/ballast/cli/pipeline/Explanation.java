package org.ballast.cli.pipeline;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.ballast.feeds.result.ResultReader;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Activation;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.input.BadInputException;
import org.ballast.model.name.Labels;
import org.ballast.model.order.Direction;
import org.ballast.model.order.Limit;
import org.ballast.model.order.Order;
import org.ballast.model.time.Grid;

/** B14: one unit's orders, limits and activations on one step, in words. */
final class Explanation {
    private static final DateTimeFormatter CLOCK =
            DateTimeFormatter.ofPattern("HH:mm", Locale.ROOT).withZone(ZoneOffset.UTC);

    private record Frame(BalancingProcess process, Instant start) {}

    private final ResultReader results;
    private final String unit;
    private final Instant time;
    private final SortedMap<Frame, List<String>> lines =
            new TreeMap<>(Comparator.comparing(Frame::process).thenComparing(Frame::start));

    Explanation(ResultReader results, String unit, Instant time) {
        this.results = results;
        this.unit = unit;
        this.time = time;
    }

    String text() {
        var text = new StringBuilder(position());
        orders();
        results.limits(row -> {
            Limit limit = row.limit();
            if (concerns(row.unit(), limit.start(), limit.end())) {
                add(
                        row.process(),
                        row.frameStart(),
                        "limit  " + limit.rule() + " "
                                + what(limit.kind(), limit.direction(), limit.start(), limit.end()) + ": "
                                + mw(limit.fromMw()) + " to " + mw(limit.toMw()) + ", " + limit.detail());
            }
        });
        Grid grid = results.settings().grid();
        results.activations(row -> {
            if (concerns(row.unit(), grid.start(grid.floor(row.start())), row.end())) {
                add(
                        row.process(),
                        row.frameStart(),
                        "activated " + (row.mw() > 0 ? "up " : "down ") + mw(Math.abs(row.mw()))
                                + (grid.isBoundary(row.start()) ? "" : " from " + row.start()) + " at "
                                + Amounts.text(row.price())
                                + (row.purpose() == Activation.Purpose.BALANCE
                                        ? ""
                                        : ", purpose "
                                                + Labels.of(row.purpose()).replace('_', ' '))
                                + (row.reason().isEmpty() ? "" : ": " + row.reason()));
            }
        });
        lines.forEach((frame, said) -> text.append("\n\n")
                .append(Gate.frameId(frame.process, frame.start))
                .append("\n  ")
                .append(String.join("\n  ", said)));
        if (lines.isEmpty()) {
            text.append(
                    "\n\nIt placed no order and was not activated. Inflexible load and non-dispatchable units never move (D1).");
        }
        return text + OutcomeExplanation.of(results, unit, grid.start(grid.floor(time)));
    }

    private String position() {
        Instant step = results.settings().grid().start(results.settings().grid().floor(time));
        var units = new TreeSet<String>();
        var found = new ArrayList<ResultReader.PositionRow>();
        results.positions(row -> {
            units.add(row.unit());
            if (row.unit().equals(unit) && row.start().equals(step)) {
                found.add(row);
            }
        });
        if (!units.contains(unit)) {
            throw new BadInputException("--unit", Labels.unknown("unit", unit, units));
        } else if (found.isEmpty()) {
            throw new BadInputException("--at", "the results do not cover " + time);
        }
        ResultReader.PositionRow row = found.get(0);
        return unit + " on the step from " + step + ": base " + mw(row.baseMw()) + ", activated "
                + mw(row.activatedMw()) + ", position " + mw(row.positionMw())
                + (Double.isNaN(row.storedMwh()) ? "" : ", " + Amounts.text(row.storedMwh()) + " MWh stored")
                + ". Times are UTC.";
    }

    private void orders() {
        var own = new ArrayList<ResultReader.OrderRow>();
        results.orders(row -> {
            if (row.order().unit().equals(unit)) {
                own.add(row);
            }
        });
        List<ResultReader.OrderRow> due = own.stream()
                .filter(row -> concerns(unit, row.order().start(), row.order().end()))
                .toList();
        Set<String> ids = due.stream().map(row -> row.order().id()).collect(Collectors.toSet());
        var reasons = new HashMap<List<Object>, String>();
        results.outcomes(row -> {
            if (ids.contains(row.order())) {
                reasons.put(
                        List.of(row.process(), row.frameStart(), row.order()),
                        Labels.of(row.reason()).replace('_', ' ')
                                + (row.detail().isEmpty() ? "" : " (" + row.detail() + ")"));
            }
        });
        for (ResultReader.OrderRow row : due) {
            Order order = row.order();
            List<Order> block = own.stream()
                    .filter(other -> other.process() == row.process()
                            && other.frameStart().equals(row.frameStart()))
                    .map(ResultReader.OrderRow::order)
                    .filter(other -> order.block().isEmpty()
                            ? other.equals(order)
                            : other.block().equals(order.block()))
                    .toList();
            String fate = Double.isNaN(row.acceptedMw())
                    ? "not cleared"
                    : reasons.getOrDefault(List.of(row.process(), row.frameStart(), order.id()), "out of the money");
            add(
                    row.process(),
                    row.frameStart(),
                    "order  "
                            + what(
                                    order.kind(),
                                    order.direction(),
                                    Collections.min(block, Comparator.comparing(Order::start))
                                            .start(),
                                    Collections.max(block, Comparator.comparing(Order::end))
                                            .end())
                            + ": " + Amounts.text(order.minMw()) + " to " + mw(order.maxMw()) + " at "
                            + Amounts.text(order.price())
                            + ", " + fate + (row.acceptedMw() > 0 ? ": " + mw(row.acceptedMw()) : ""));
        }
    }

    private boolean concerns(String name, Instant start, Instant end) {
        return name.equals(unit) && !time.isBefore(start) && time.isBefore(end);
    }

    private void add(BalancingProcess process, Instant frameStart, String line) {
        lines.computeIfAbsent(new Frame(process, frameStart), unused -> new ArrayList<>())
                .add(line);
    }

    private static String what(Order.Kind kind, Direction direction, Instant start, Instant end) {
        return Labels.of(kind) + " " + Labels.of(direction) + " " + CLOCK.format(start) + "-" + CLOCK.format(end);
    }

    private static String mw(double power) {
        return Amounts.text(power) + " MW";
    }
}
