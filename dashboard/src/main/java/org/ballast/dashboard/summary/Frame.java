package org.ballast.dashboard.summary;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.AuctionResult;
import org.ballast.model.decision.MechanismResult;
import org.ballast.model.decision.Solve;
import org.ballast.model.decision.StepValue;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.GateOutcome;
import org.ballast.model.need.Imbalance;
import org.ballast.model.settings.Settings;
import org.jspecify.annotations.Nullable;

/**
 * What is known of one auction or mechanism run, without anything that grows with the fleet. Its parts may come in any
 * order. One thread adds them while others read.
 */
public final class Frame {
    /** A zone on a step. */
    record Place(String zone, Instant start) implements Comparable<Place> {
        @Override
        public int compareTo(Place other) {
            return start.equals(other.start) ? zone.compareTo(other.zone) : start.compareTo(other.start);
        }
    }

    /** Activations summed in whole numbers, so that their order is free. The worth is unsigned kW times cents. */
    record Moved(long upKw, long downKw, long worth, long millis) {
        Moved plus(Moved other) {
            return new Moved(upKw + other.upKw, downKw + other.downKw, worth + other.worth, millis);
        }

        double meanPrice() {
            return Amounts.money(worth / 100.0 / (upKw + downKw));
        }
    }

    private final SortedMap<String, Imbalance> needs = new ConcurrentSkipListMap<>();
    private final SortedMap<String, MechanismResult> runs = new ConcurrentSkipListMap<>();
    private final SortedMap<Place, Moved> moved = new ConcurrentSkipListMap<>();
    private final SortedMap<Place, Costs> paid = new ConcurrentSkipListMap<>();
    private volatile @Nullable Gate gate;
    private volatile @Nullable AuctionResult auction;
    private volatile @Nullable GateOutcome bidding;
    private volatile @Nullable GateOutcome decision;

    public void add(Imbalance imbalance) {
        needs.put(imbalance.area(), imbalance);
        reach(imbalance.gate());
    }

    public void add(AuctionResult result) {
        auction = new AuctionResult(
                result.gate(),
                result.solve(),
                result.welfare(),
                result.cost(),
                result.matchedMwh(),
                result.prices(),
                result.flows(),
                List.of(),
                result.served(),
                List.of(),
                List.of());
        result.activations().forEach(this::add);
        reach(result.gate());
    }

    public void add(MechanismResult result) {
        runs.put(
                result.area(),
                new MechanismResult(result.gate(), result.area(), result.solve(), result.steps(), List.of()));
        result.activations().forEach(this::add);
        reach(result.gate());
    }

    public void add(Activation activation) {
        long kw = Amounts.kilowatts(activation.mw());
        var place = new Place(activation.zone(), activation.start());
        paid.merge(place, Costs.of(activation), Costs::plus);
        moved.merge(
                place,
                new Moved(
                        Math.max(kw, 0),
                        Math.max(-kw, 0),
                        Math.abs(kw) * Math.round(activation.price() * 100),
                        Duration.between(activation.start(), activation.end()).toMillis()),
                Moved::plus);
    }

    public void add(GateOutcome outcome) {
        if (outcome.gate().isDecision()) {
            decision = outcome;
        } else {
            bidding = outcome;
        }
        reach(outcome.gate());
    }

    private void reach(Gate reached) {
        if (gate == null || reached.isDecision()) {
            gate = reached;
        }
    }

    /** Whether any of its gates has been heard of. Only such a frame can be read. */
    public boolean isKnown() {
        return gate != null;
    }

    /** Its deciding gate or, until that closes, its BSP gate. */
    public Gate gate() {
        return requireNonNull(gate);
    }

    public @Nullable GateOutcome decision() {
        return decision;
    }

    public @Nullable AuctionResult auction() {
        return auction;
    }

    /** By area. */
    public Collection<Imbalance> needs() {
        return needs.values();
    }

    /** By area. */
    public Collection<MechanismResult> runs() {
        return runs.values();
    }

    /** The signed power that it activated in some zones on a step. */
    public double activatedMw(List<String> zones, Instant start) {
        return Amounts.megawatts(zones.stream()
                .flatMap(zone -> Stream.ofNullable(moved.get(new Place(zone, start))))
                .mapToLong(each -> each.upKw() - each.downKw())
                .sum());
    }

    SortedMap<Place, Moved> moved() {
        return moved;
    }

    SortedMap<Place, Costs> paid() {
        return paid;
    }

    /** The parts of its cost. They miss it by the rounding of prices, and by the lump sums that release 0.1.0 did not itemise. */
    public Costs costs(Settings settings) {
        FrameSummary summary = summary();
        return paid.values().stream()
                .reduce(
                        Costs.ofShortfall(Costs.shortfall(summary.unservedMwh(), summary.spilledMwh(), settings)),
                        Costs::plus);
    }

    /** Whether two runs gave this frame the same outcome, cost, prices, flows and volumes per zone and step. */
    public boolean decidedLike(Frame other) {
        return result().equals(other.result());
    }

    private List<Object> result() {
        FrameSummary summary = summary();
        AuctionResult cleared = auction;
        return List.of(
                Optional.ofNullable(summary.status()),
                List.of(summary.cost(), summary.unservedMwh(), summary.spilledMwh()),
                moved,
                cleared == null ? List.of() : List.of(cleared.prices(), cleared.flows()));
    }

    double mwh(ToLongFunction<Moved> kilowatts) {
        return moved.values().stream()
                        .mapToLong(each -> kilowatts.applyAsLong(each) * each.millis())
                        .sum()
                / 3.6e9;
    }

    public FrameSummary summary() {
        Gate at = gate();
        AuctionResult cleared = auction;
        List<MechanismResult.Step> steps =
                runs().stream().flatMap(run -> run.steps().stream()).toList();
        List<Solve> solves = cleared != null
                ? List.of(cleared.solve())
                : runs().stream().map(MechanismResult::solve).toList();
        List<Double> prices = cleared == null
                ? moved.values().stream()
                        .filter(each -> each.upKw() + each.downKw() > 0)
                        .map(Moved::meanPrice)
                        .sorted()
                        .toList()
                : cleared.prices().stream().map(StepValue::value).sorted().toList();
        GateOutcome worst = Stream.of(decision, bidding)
                .filter(outcome -> outcome != null && FrameSummary.isTrouble(outcome.status()))
                .findFirst()
                .orElse(decision);
        return new FrameSummary(
                at.frameId(),
                at.process(),
                at.time(),
                at.start(),
                at.end(),
                worst == null ? null : worst.status(),
                worst == null ? "" : (worst.gate().isDecision() ? "" : "BSP gate: ") + worst.detail(),
                solves.stream()
                        .map(Solve::status)
                        .max(Comparator.naturalOrder())
                        .orElse(null),
                Amounts.money(solves.stream().mapToDouble(Solve::gap).sum()),
                Amounts.power(mwh(Moved::upKw)),
                Amounts.power(mwh(Moved::downKw)),
                Amounts.money(
                        cleared != null
                                ? cleared.cost()
                                : steps.stream()
                                        .mapToDouble(step -> Amounts.money(step.cost()))
                                        .sum()),
                Amounts.power(steps.stream()
                        .mapToDouble(MechanismResult.Step::unservedMwh)
                        .sum()),
                Amounts.power(steps.stream()
                        .mapToDouble(MechanismResult.Step::spilledMwh)
                        .sum()),
                prices.isEmpty() ? null : prices.get(0),
                prices.isEmpty() ? null : prices.get(prices.size() - 1));
    }
}
