package org.ballast.dashboard.api;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.ballast.dashboard.follow.Frames;
import org.ballast.dashboard.follow.History;
import org.ballast.dashboard.owner.Sight;
import org.ballast.dashboard.summary.Costs;
import org.ballast.dashboard.summary.Frame;
import org.ballast.dashboard.summary.FrameSummary;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.AuctionResult;
import org.ballast.model.decision.Capacity;
import org.ballast.model.decision.MechanismResult;
import org.ballast.model.decision.Solve;
import org.ballast.model.decision.StepValue;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.GateOutcome;
import org.ballast.model.need.Need;
import org.ballast.model.order.Direction;
import org.ballast.model.settings.Border;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Grid;
import org.ballast.schemas.topic.Topics;
import org.jspecify.annotations.Nullable;

/**
 * One auction or mechanism run. Only an auction has orders.
 *
 * @param step the step that the curves are for
 * @param reasons how many orders ended for each reason
 * @param complete false if some of the auction's orders could not be read
 */
record GateView(
        FrameSummary gate,
        @Nullable String previous,
        @Nullable String next,
        @Nullable Timing timing,
        List<Solver> solves,
        double welfare,
        double matchedMwh,
        List<String> zones,
        List<Instant> steps,
        Instant step,
        MeritOrder up,
        MeritOrder down,
        List<AreaStep> needs,
        List<StepValue> prices,
        List<Flow> flows,
        SortedMap<String, String> notes,
        SortedMap<String, Long> reasons,
        boolean complete,
        Table.@Nullable Page<OrderRow> orders,
        Table.Page<Instruction> activations,
        Costs costs) {

    /** How a solve ended. The area is empty for an auction. */
    record Solver(String area, Solve.Status status, double gap, String detail) {
        Solver(String area, Solve solve, Sight sight) {
            this(area, solve.status(), solve.gap(), sight.words(solve.detail()));
        }
    }

    /** An area's need on a step and what became of it; NaN where this gate has no such figure. */
    record AreaStep(
            String area,
            Instant start,
            double needMw,
            double submittedMw,
            double coveredMw,
            double unservedMwh,
            double spilledMwh,
            double cost,
            int unitsWithoutPlan) {}

    /** A border's flow on a step, within the capacity that this auction had. */
    record Flow(String border, String from, String to, Instant start, double mw, double minFlow, double maxFlow) {}

    static GateView of(History history, RecordLookup lookup, Query query) {
        String id = query.required("id");
        Frames.Entry entry = RecordLookup.entry(history, id);
        Frame frame = entry.frame();
        Gate gate = frame.gate();
        Settings settings = Api.settings(history);
        Grid grid = settings.grid();
        boolean market = gate.process() != BalancingProcess.BM;
        Sight sight = query.sight();
        Book book = lookup.book(history, id, sight);
        List<Activation> activations = lookup.activations(
                history,
                Optional.ofNullable(entry.ranges().get(Topics.ACTIVATIONS)),
                null,
                each -> each.process() == gate.process()
                        && each.frameStart().equals(gate.frameStart())
                        && sight.activation(each));

        List<Instant> steps = IntStream.range(grid.floor(gate.start()), grid.ceil(gate.end()))
                .mapToObj(number -> gate.deliveryStart(grid, number))
                .toList();
        Instant step = query.time("step").filter(steps::contains).orElse(gate.start());
        Predicate<String> shown =
                query.text("zone").<Predicate<String>>map(zone -> zone::equals).orElse(zone -> true);
        List<OrderRow> drawn = book.orders().stream()
                .filter(order -> order.covers(step) && shown.test(order.zone()))
                .toList();
        List<Activation> moved = activations.stream()
                .filter(each -> each.start().equals(step) && shown.test(each.zone()))
                .toList();
        Function<Direction, MeritOrder> curves =
                direction -> market ? MeritOrder.of(drawn, direction) : MeritOrder.ofActivations(moved, direction);

        List<String> siblings = history.frames().all().stream()
                .map(Frame::gate)
                .filter(other -> other.process() == gate.process())
                .sorted(Comparator.comparing(Gate::frameStart))
                .map(Gate::frameId)
                .toList();
        int place = siblings.indexOf(id);
        AuctionResult auction = frame.auction();
        GateOutcome decision = frame.decision();
        return new GateView(
                sight.of(frame.summary()),
                place > 0 ? siblings.get(place - 1) : null,
                place + 1 < siblings.size() ? siblings.get(place + 1) : null,
                decision == null ? null : Timing.of(decision),
                auction != null
                        ? List.of(new Solver("", auction.solve(), sight))
                        : frame.runs().stream()
                                .map(run -> new Solver(run.area(), run.solve(), sight))
                                .toList(),
                auction == null ? Double.NaN : auction.welfare(),
                auction == null ? Double.NaN : auction.matchedMwh(),
                settings.zones(),
                steps,
                step,
                curves.apply(Direction.UP),
                curves.apply(Direction.DOWN),
                frame.needs().stream()
                        .flatMap(imbalance -> imbalance.needs().stream()
                                .map(need -> areaStep(frame, imbalance.area(), need, settings)))
                        .toList(),
                auction == null ? List.of() : auction.prices(),
                flows(settings, gate, book, auction),
                book.notes(),
                OrderRow.reasons(book.orders()),
                book.complete(),
                market ? OrderRow.TABLE.page(book.orders(), query) : null,
                Instruction.TABLE.page(
                        Instruction.of(
                                activations,
                                history.cuts()
                                        .on(
                                                grid.start(grid.floor(gate.start())),
                                                gate.end().plus(Window.reach(settings))),
                                history.answers(),
                                sight),
                        market ? query.table("activations") : query),
                frame.costs(settings));
    }

    private static AreaStep areaStep(Frame frame, String area, Need need, Settings settings) {
        AuctionResult auction = frame.auction();
        List<String> zones = settings.areas().stream()
                .filter(each -> each.name().equals(area))
                .flatMap(each -> each.zones().stream())
                .toList();
        MechanismResult.Step run = frame.runs().stream()
                .filter(each -> each.area().equals(area))
                .flatMap(each -> each.steps().stream())
                .filter(each -> each.start().equals(need.start()))
                .findFirst()
                .orElse(new MechanismResult.Step(need.start(), Double.NaN, Double.NaN, Double.NaN, Double.NaN));
        return new AreaStep(
                area,
                need.start(),
                need.needMw(),
                need.submittedMw(),
                auction != null
                        ? valueAt(auction.served(), area, need.start())
                        : frame.activatedMw(zones, need.start()),
                run.unservedMwh(),
                run.spilledMwh(),
                run.cost(),
                need.unitsWithoutPlan());
    }

    private static List<Flow> flows(Settings settings, Gate gate, Book book, @Nullable AuctionResult auction) {
        var flows = new ArrayList<Flow>();
        for (Border border : settings.borders()) {
            for (Capacity capacity : book.capacities()) {
                if (capacity.border().equals(border.name())) {
                    Instant start =
                            gate.deliveryStart(settings.grid(), settings.grid().floor(capacity.start()));
                    flows.add(new Flow(
                            border.name(),
                            border.from(),
                            border.to(),
                            start,
                            auction == null ? Double.NaN : valueAt(auction.flows(), border.name(), start),
                            capacity.minFlow(),
                            capacity.maxFlow()));
                }
            }
        }
        return flows;
    }

    private static double valueAt(List<StepValue> values, String subject, Instant start) {
        return values.stream()
                .filter(value ->
                        value.subject().equals(subject) && value.start().equals(start))
                .mapToDouble(StepValue::value)
                .sum();
    }
}
