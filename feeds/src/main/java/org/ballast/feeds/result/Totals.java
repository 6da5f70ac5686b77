package org.ballast.feeds.result;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.AuctionResult;
import org.ballast.model.decision.MechanismResult;
import org.ballast.model.decision.Solve;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.GateOutcome;
import org.ballast.model.need.Imbalance;
import org.ballast.model.need.Need;
import org.ballast.model.order.Order;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Durations;
import org.jspecify.annotations.Nullable;

/** Adds finished frames up. Frames come in order, so the sums are the same in every run. */
final class Totals {
    private static final class Tally {
        int frames;
        int uncleared;
        int timeLimited;
        long bspOrders;
        long tsoOrders;
        long acceptedOrders;
        double upMwh;
        double downMwh;
        double cost;
    }

    private record AreaStep(String area, Instant start) {}

    /** The energy that an area still lacks, or has too much of, after the last decision on a step. */
    private record Left(double shortMwh, double longMwh, String cause) {}

    private static final Comparator<AreaStep> ORDER =
            Comparator.comparing(AreaStep::start).thenComparing(AreaStep::area);

    private final Settings settings;
    private final Map<BalancingProcess, Tally> tallies = new EnumMap<>(BalancingProcess.class);
    private final SortedMap<AreaStep, Left> afterMarkets = new TreeMap<>(ORDER);
    private final SortedMap<AreaStep, Left> afterMechanism = new TreeMap<>(ORDER);

    Totals(Settings settings) {
        this.settings = settings;
        settings.processes().forEach(this::tally);
    }

    private Tally tally(BalancingProcess process) {
        return tallies.computeIfAbsent(process, key -> new Tally());
    }

    void order(BalancingProcess process, Order order, double acceptedMw) {
        Tally tally = tally(process);
        if (order.party() == Order.Party.TSO) {
            tally.tsoOrders++;
        } else {
            tally.bspOrders++;
            tally.acceptedOrders += acceptedMw > 0 ? 1 : 0;
        }
    }

    void activation(Activation activation) {
        Tally tally = tally(activation.process());
        double energy =
                activation.mw() * Durations.minutes(Duration.between(activation.start(), activation.end())) / 60;
        tally.upMwh += Math.max(0, energy);
        tally.downMwh += Math.max(0, -energy);
    }

    void market(Gate gate, Collection<Imbalance> imbalances, @Nullable AuctionResult result) {
        Tally tally = tally(gate.process());
        var served = new HashMap<AreaStep, Double>();
        if (result == null) {
            tally.frames++;
            tally.uncleared++;
        } else {
            solved(tally, result.solve(), result.cost());
            result.served().forEach(step -> served.put(new AreaStep(step.subject(), step.start()), step.value()));
        }
        for (Imbalance imbalance : imbalances) {
            for (Need need : imbalance.needs()) {
                var step = new AreaStep(imbalance.area(), need.start());
                double energy = (need.needMw() - served.getOrDefault(step, 0.0))
                        * settings.grid().hours();
                afterMarkets.put(step, new Left(Math.max(0, energy), Math.max(0, -energy), ""));
            }
        }
    }

    void mechanism(MechanismResult run) {
        solved(
                tally(BalancingProcess.BM),
                run.solve(),
                run.steps().stream()
                        .mapToDouble(step -> Amounts.money(step.cost()))
                        .sum());
        for (MechanismResult.Step step : run.steps()) {
            afterMechanism.put(
                    new AreaStep(run.area(), step.start()),
                    new Left(
                            Amounts.power(step.unservedMwh()),
                            Amounts.power(step.spilledMwh()),
                            run.solve().detail()));
        }
    }

    private static void solved(Tally tally, Solve solve, double cost) {
        tally.frames++;
        tally.timeLimited += solve.status() == Solve.Status.FEASIBLE ? 1 : 0;
        tally.cost += Amounts.money(cost);
    }

    Summary summary(List<GateOutcome> outcomes, int rejected, Map<String, Double> timings) {
        var processes = new ArrayList<Summary.ProcessTotals>();
        tallies.forEach((process, tally) -> processes.add(new Summary.ProcessTotals(
                process,
                tally.frames,
                tally.uncleared,
                count(outcomes, process, GateOutcome.Status.FAILED),
                count(outcomes, process, GateOutcome.Status.MISSED),
                tally.timeLimited,
                tally.bspOrders,
                tally.tsoOrders,
                tally.acceptedOrders,
                Amounts.power(tally.upMwh),
                Amounts.power(tally.downMwh),
                Amounts.money(tally.cost))));
        afterMarkets.keySet().removeAll(afterMechanism.keySet());
        return new Summary(
                settings.from(),
                settings.to(),
                processes,
                sum(afterMechanism, Left::shortMwh),
                sum(afterMechanism, Left::longMwh),
                causes(),
                sum(afterMarkets, Left::shortMwh),
                sum(afterMarkets, Left::longMwh),
                rejected,
                new TreeMap<>(timings));
    }

    /** The largest first. */
    private List<Summary.Shortfall> causes() {
        var causes = new LinkedHashMap<List<String>, Summary.Shortfall>();
        afterMechanism.forEach((step, left) -> {
            if (left.shortMwh + left.longMwh > 0) {
                causes.merge(
                        List.of(step.area, left.cause),
                        new Summary.Shortfall(step.area, step.start, left.shortMwh, left.longMwh, left.cause),
                        (first, next) -> new Summary.Shortfall(
                                first.area(),
                                first.firstStep(),
                                Amounts.power(first.unservedMwh() + next.unservedMwh()),
                                Amounts.power(first.spilledMwh() + next.spilledMwh()),
                                first.cause()));
            }
        });
        return causes.values().stream()
                .sorted(Comparator.comparingDouble(cause -> -cause.unservedMwh() - cause.spilledMwh()))
                .toList();
    }

    private static double sum(Map<AreaStep, Left> steps, ToDoubleFunction<Left> figure) {
        return Amounts.power(steps.values().stream().mapToDouble(figure).sum());
    }

    private static long count(List<GateOutcome> outcomes, BalancingProcess process, GateOutcome.Status status) {
        return outcomes.stream()
                .filter(outcome -> outcome.gate().process() == process && outcome.status() == status)
                .count();
    }
}
