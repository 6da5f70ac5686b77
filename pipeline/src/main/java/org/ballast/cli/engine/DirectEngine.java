package org.ballast.cli.engine;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.ballast.bm.mechanism.Mechanism;
import org.ballast.bm.mechanism.Simulations;
import org.ballast.bsp.fleet.Fleet;
import org.ballast.bsp.fleet.FleetOutputs;
import org.ballast.bsp.fleet.Saved;
import org.ballast.clearing.auction.Auction;
import org.ballast.clearing.service.OrderBooks;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.model.decision.AuctionResult;
import org.ballast.model.decision.MechanismResult;
import org.ballast.model.decision.Outputs;
import org.ballast.model.decision.Rejection;
import org.ballast.model.decision.Solve;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.Timetable;
import org.ballast.model.input.Input;
import org.ballast.model.journal.Event;
import org.ballast.model.journal.JournalEntry;
import org.ballast.model.need.AreaShare;
import org.ballast.model.need.SimulatedCost;
import org.ballast.model.need.TsoOffer;
import org.ballast.model.order.Offer;
import org.ballast.model.position.UnitPositions;
import org.ballast.model.settings.Area;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.UnitState;
import org.ballast.schemas.topic.Topics;
import org.ballast.sequencer.admission.Admission;
import org.ballast.sequencer.gate.Outcomes;
import org.ballast.sequencer.source.InputHistory;
import org.ballast.tso.need.AreaTotals;
import org.ballast.tso.order.TsoOrders;
import org.jspecify.annotations.Nullable;

/** The same rules in one loop, with no broker: for long studies, and as the baseline for the cost of streaming. */
public final class DirectEngine {
    private final Settings settings;
    private final Outputs out;
    private final @Nullable Path modelFolder;
    private final Admission admission = new Admission(List.of());
    private final Fleet fleet = new Fleet(0, Saved.Store.NONE, List.of());
    private final Map<String, List<Offer>> offers = new HashMap<>();
    private final Map<String, List<UnitState>> states = new HashMap<>();
    private final List<AreaTotals> areas = new ArrayList<>();
    private long sequence;

    private final FleetOutputs published = new FleetOutputs() {
        @Override
        public void offer(Offer offer) {
            offers.computeIfAbsent(offer.gate().frameId(), unused -> new ArrayList<>())
                    .add(offer);
            out.offer(offer);
        }

        @Override
        public void unitState(Gate gate, String area, UnitState state) {
            states.computeIfAbsent(area, unused -> new ArrayList<>()).add(state);
        }

        @Override
        public void positions(UnitPositions positions) {
            out.positions(positions);
        }

        @Override
        public void share(AreaShare share) {
            areas.add(AreaTotals.of(List.of(share)).orElseThrow());
        }
    };

    private DirectEngine(Settings settings, Outputs out, @Nullable Path modelFolder) {
        this.settings = settings;
        this.out = out;
        this.modelFolder = modelFolder;
    }

    /** Runs a scenario to its end unless a stop is asked for, and says whether it got there. */
    public static boolean run(
            Scenario scenario,
            Outputs out,
            @Nullable Path modelFolder,
            BooleanSupplier stopAsked,
            Consumer<Instant> onProgress) {
        Settings settings = scenario.settings();
        var engine = new DirectEngine(settings, out, modelFolder);
        Deque<Input> inputs = scenario.inputs().stream()
                .filter(input -> InputHistory.counts(input, settings))
                .collect(Collectors.toCollection(ArrayDeque::new));
        engine.apply(Input.OUTSET, new Event.Configured(settings));
        for (Gate gate : new Timetable(settings).gates().toList()) {
            if (stopAsked.getAsBoolean()) {
                return false;
            }
            engine.admit(inputs, gate.time());
            engine.close(gate);
            onProgress.accept(gate.time());
        }
        engine.admit(inputs, Instant.MAX);
        return true;
    }

    private void admit(Deque<Input> inputs, Instant through) {
        while (!inputs.isEmpty() && !inputs.element().issuedAt().isAfter(through)) {
            Input input = inputs.remove();
            Admission.Verdict verdict = admission.judge(input, input.issuedAt(), settings);
            if (verdict.admitted() != null) {
                apply(input.issuedAt(), new Event.Admitted(verdict.admitted()));
            }
            verdict.refusals()
                    .forEach(reason -> out.rejected(
                            new Rejection(input.issuedAt(), Topics.of(input).name(), input.key(), reason)));
        }
    }

    private void apply(Instant time, Event event) {
        fleet.apply(new JournalEntry(sequence++, time, event), published);
    }

    private void close(Gate gate) {
        apply(gate.time(), new Event.Marker(gate, null, 1));
        SortedMap<String, Solve> solves = new TreeMap<>();
        if (gate.kind() == Gate.Kind.TSO) {
            auction(gate).ifPresent(solve -> solves.put("", solve));
        } else if (gate.kind() == Gate.Kind.MECHANISM) {
            for (MechanismResult result : byArea(area -> Mechanism.solve(
                    TsoOrders.imbalance(area.view(), settings),
                    units(area),
                    settings,
                    settings.mechanism().timeLimit(),
                    modelFolder))) {
                out.mechanism(result);
                Event.Activated.of(result.activations()).forEach(event -> apply(gate.time(), event));
                solves.put(result.area(), result.solve());
            }
        }
        areas.forEach(area -> out.imbalance(TsoOrders.imbalance(area.view(), settings)));
        out.outcome(Outcomes.of(gate, solves, Duration.ZERO, Duration.ZERO));
        areas.clear();
        states.clear();
    }

    private Optional<Solve> auction(Gate gate) {
        List<TsoOffer> needs = byArea(area -> TsoOrders.formulate(area.view(), simulate(area), settings));
        needs.forEach(out::tsoOffer);
        List<Offer> bids = Objects.requireNonNullElse(offers.remove(gate.frameId()), List.of());
        if (!settings.market(gate.process()).clear()) {
            return Optional.empty();
        }
        AuctionResult result = Auction.clear(
                OrderBooks.of(
                        bids,
                        needs,
                        areas.stream()
                                .flatMap(area -> area.capacities().stream())
                                .toList()),
                settings,
                settings.timeLimit(gate.process()),
                modelFolder);
        out.auction(result);
        Event.Activated.of(result.activations()).forEach(event -> apply(gate.time(), event));
        apply(gate.time(), new Event.Exchanged(result.flows(), result.balanceShifts()));
        return Optional.of(result.solve());
    }

    private List<SimulatedCost> simulate(AreaTotals totals) {
        Area area = settings.area(totals.view().area());
        return !area.simulates()
                ? List.of()
                : Simulations.run(
                        totals.view().gate(),
                        area,
                        TsoOrders.simulationsNeeded(totals.view(), settings),
                        units(totals),
                        settings,
                        settings.mechanism().timeLimit());
    }

    private List<UnitState> units(AreaTotals area) {
        return states.getOrDefault(area.view().area(), List.of());
    }

    private <R> List<R> byArea(Function<AreaTotals, R> work) {
        return areas.parallelStream().map(work).toList();
    }
}
