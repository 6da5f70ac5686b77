package org.ballast.feeds.result;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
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
import org.ballast.model.order.Direction;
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

    private final Settings settings;
    private final Map<BalancingProcess, Tally> tallies = new EnumMap<>(BalancingProcess.class);
    private final Map<AreaStep, Long> uncoveredKw = new HashMap<>();
    private final MechanismTotals mechanism;

    Totals(Settings settings) {
        this.settings = settings;
        mechanism = new MechanismTotals(settings.mechanism());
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
            solved(tally, result.solve());
            tally.cost += Amounts.money(result.cost());
            result.served().forEach(step -> served.put(new AreaStep(step.subject(), step.start()), step.value()));
        }
        // What a direct activation leaves shows in the final imbalance.
        for (Imbalance imbalance : gate.kind() == Gate.Kind.DIRECT ? List.<Imbalance>of() : imbalances) {
            for (Need need : imbalance.needs()) {
                var step = new AreaStep(imbalance.area(), need.start());
                uncoveredKw.put(step, Amounts.kilowatts(need.needMw() - served.getOrDefault(step, 0.0)));
            }
        }
    }

    void mechanism(MechanismResult run) {
        Tally tally = tally(BalancingProcess.BM);
        solved(tally, run.solve());
        run.steps().forEach(step -> mechanism.add(run.area(), step, run.solve().detail()));
        tally.cost = mechanism.cost();
    }

    private static void solved(Tally tally, Solve solve) {
        tally.frames++;
        tally.timeLimited += solve.status() == Solve.Status.FEASIBLE ? 1 : 0;
    }

    Summary summary(
            List<GateOutcome> outcomes,
            int rejected,
            Map<String, Double> timings,
            Summary.Outcome outcome,
            double overloadMwh) {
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
        uncoveredKw.keySet().removeIf(step -> mechanism.covers(step.area, step.start));
        return new Summary(
                settings.from(),
                settings.to(),
                processes,
                mechanism.unservedMwh(),
                mechanism.spilledMwh(),
                mechanism.shortfallCost(),
                mechanism.shortfalls(),
                uncoveredMwh(Direction.UP),
                uncoveredMwh(Direction.DOWN),
                rejected,
                new TreeMap<>(timings),
                outcome,
                overloadMwh);
    }

    private double uncoveredMwh(Direction direction) {
        long kilowatts = uncoveredKw.values().stream()
                .mapToLong(need -> Math.max(0, direction.sign() * need))
                .sum();
        return Amounts.power(Amounts.megawatts(kilowatts) * settings.grid().hours());
    }

    private static long count(List<GateOutcome> outcomes, BalancingProcess process, GateOutcome.Status status) {
        return outcomes.stream()
                .filter(outcome -> outcome.gate().process() == process && outcome.status() == status)
                .count();
    }
}
