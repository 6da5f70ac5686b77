package org.ballast.model.gate;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ballast.model.input.Fault;
import org.ballast.model.name.Labels;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Grid;

/** Finds timetables in which a process that is meant to come later takes the need before a market can bid for it. */
public final class Preemptions {

    /** No cycle is longer than two days, so this much of a period shows how they meet. */
    private static final Duration SAMPLE = Duration.ofDays(4);

    private Preemptions() {}

    /** A warning for each market and each process that gets ahead of it. The settings must have a period. */
    public static List<Fault> of(Settings settings) {
        Grid grid = settings.grid();
        Instant until = requireNonNull(settings.from()).plus(SAMPLE);
        var firstGates = new EnumMap<BalancingProcess, Map<Integer, Gate>>(BalancingProcess.class);
        new Timetable(settings)
                .gates()
                .takeWhile(gate -> gate.time().isBefore(until))
                .filter(Gate::isDecision)
                .forEach(gate -> IntStream.range(grid.floor(gate.start()), grid.ceil(gate.end()))
                        .forEach(step -> firstGates
                                .computeIfAbsent(gate.process(), process -> new TreeMap<>())
                                .putIfAbsent(step, gate)));
        var warnings = new ArrayList<Fault>();
        firstGates.forEach((market, own) -> firstGates.forEach((later, others) -> {
            if (later.compareTo(market) > 0
                    && (later == BalancingProcess.BM || settings.market(later).clear())) {
                List<Integer> shared =
                        own.keySet().stream().filter(others::containsKey).toList();
                List<Integer> taken = shared.stream()
                        .filter(step -> requireNonNull(others.get(step)).compareTo(requireNonNull(own.get(step))) < 0)
                        .toList();
                if (!taken.isEmpty()) {
                    warnings.add(warning(
                            grid.start(taken.get(0)),
                            requireNonNull(own.get(taken.get(0))),
                            requireNonNull(others.get(taken.get(0))),
                            taken.size() == shared.size()));
                }
            }
        }));
        return warnings;
    }

    private static Fault warning(Instant step, Gate market, Gate ahead, boolean always) {
        String name = Labels.of(market.process());
        String other = Labels.of(ahead.process());
        return new Fault(
                "timetable",
                other + " takes the need before " + name + " on " + (always ? "every step" : "some steps") + ", so "
                        + name + " gets no TSO orders there unless the need changes in between. For "
                        + step + ", " + other + " decides at " + ahead.time() + " and " + name + " at " + market.time()
                        + "; shorten "
                        + (ahead.process() == BalancingProcess.BM
                                ? "bm.frame or bm.lead"
                                : other + ".frame or " + other + ".tso_gate")
                        + ", or leave " + name + " out of 'processes'");
    }
}
